/**
 * Takes a system and an accuracy, and gives the realization to run, its window, the error budget
 * and the rounding estimate. docs/error-bound.md derives them. It may use {@code realization} and
 * the packages below that.
 */
@NullMarked
package io.ssmcascade.bound;

import org.jspecify.annotations.NullMarked;
