/**
 * Takes matrices, and gives their products, norms and powers, in double or double-double for both
 * element types. It may use {@code kernel} and {@code machine}.
 */
@NullMarked
package io.ssmcascade.numerics;

import org.jspecify.annotations.NullMarked;
