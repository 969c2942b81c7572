/**
 * Takes arrays and ints, and gives arrays: the loops, each in a vector form and a scalar twin.
 * Callers check arguments; nothing here does. It may use {@code machine}.
 */
@NullMarked
package io.ssmcascade.kernel;

import org.jspecify.annotations.NullMarked;
