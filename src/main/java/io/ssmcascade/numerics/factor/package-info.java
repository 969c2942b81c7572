/**
 * Takes matrices, and gives their decompositions, solutions and exponentials. It may use {@code
 * numerics} and {@code kernel}.
 */
@NullMarked
package io.ssmcascade.numerics.factor;

import org.jspecify.annotations.NullMarked;
