/**
 * Takes a signal's length and a caller's executor, and gives slices of equal cost, run in parallel.
 * It may use {@code plan}.
 */
@NullMarked
package io.ssmcascade.threads;

import org.jspecify.annotations.NullMarked;
