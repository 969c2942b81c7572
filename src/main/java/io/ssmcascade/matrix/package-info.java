/** The way between the exported {@code Matrix} and the internal types that hold its entries. */
@NullMarked
package io.ssmcascade.matrix;

import org.jspecify.annotations.NullMarked;
