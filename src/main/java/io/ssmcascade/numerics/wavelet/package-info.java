/**
 * Takes a matrix, and gives its wavelet transforms and its non-standard form. It may use {@code
 * numerics} and {@code kernel}.
 */
@NullMarked
package io.ssmcascade.numerics.wavelet;

import org.jspecify.annotations.NullMarked;
