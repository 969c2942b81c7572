/** Long filters: those that are run by their taps, in Fourier tiers, and combs. */
@NullMarked
package io.ssmcascade.engine.convolution;

import org.jspecify.annotations.NullMarked;
