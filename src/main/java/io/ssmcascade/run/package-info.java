/**
 * Takes a blueprint and signals, and gives outputs and states. It packs the matrices in the element
 * type, and makes no choices. It may use {@code plan} and the packages below that.
 */
@NullMarked
package io.ssmcascade.run;

import org.jspecify.annotations.NullMarked;
