/**
 * Takes a system, and gives an equivalent one that is well conditioned, evenly scaled and no larger
 * than it need be, with the maps for its states and with its powers. It may use {@code model} and
 * the packages below that.
 */
@NullMarked
package io.ssmcascade.realization;

import org.jspecify.annotations.NullMarked;
