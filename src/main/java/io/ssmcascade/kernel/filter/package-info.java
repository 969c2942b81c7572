/** The tiles of filters: sections in parallel, transposes for them, and Fourier transforms. */
@NullMarked
package io.ssmcascade.kernel.filter;

import org.jspecify.annotations.NullMarked;
