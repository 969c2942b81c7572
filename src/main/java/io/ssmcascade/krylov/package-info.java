/**
 * Large sparse systems: their reduction by a rational Krylov space, and plain stepping where that
 * fails.
 */
@NullMarked
package io.ssmcascade.krylov;

import org.jspecify.annotations.NullMarked;
