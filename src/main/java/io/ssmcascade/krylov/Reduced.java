package io.ssmcascade.krylov;

import io.ssmcascade.model.StateSpace;
import io.ssmcascade.numerics.BandMatrix;

/**
 * A small system that stands for a large one.
 *
 * @param basis maps its states to the caller's
 * @param error a bound on the sum of the errors of each output's taps
 * @param rounding the estimate of what rounding in the projection adds to that
 */
public record Reduced(StateSpace system, BandMatrix basis, double error, double rounding) {}
