/**
 * The low-level API: matrices, their products with column-major blocks, their powers, and the
 * cascade's passes, for callers with their own arrays. Entries go in, and operators come out. It
 * may use {@code numerics} and the packages below that.
 */
@NullMarked
package io.ssmcascade.operator;

import org.jspecify.annotations.NullMarked;
