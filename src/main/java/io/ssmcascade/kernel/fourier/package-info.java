/** The Fourier transform for convolutions, which needs no shuffle and reorders nothing. */
@NullMarked
package io.ssmcascade.kernel.fourier;

import org.jspecify.annotations.NullMarked;
