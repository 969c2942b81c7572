package io.ssmcascade.planner;

import io.ssmcascade.stream.DoubleEngine;

/**
 * The engine that the planner chose for a problem.
 *
 * @param cost of a sample, as in {@link DoubleOffer}
 */
public record DoubleSolution(DoubleEngine engine, double cost, Choice choice) {}
