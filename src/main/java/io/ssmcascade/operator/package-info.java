/**
 * The low-level API: matrices, their products with column-major blocks, their powers, and the
 * cascade's passes, for callers with their own arrays.
 */
@NullMarked
package io.ssmcascade.operator;

import org.jspecify.annotations.NullMarked;
