package io.ssmcascade.bound;

import io.ssmcascade.numerics.Precision;
import io.ssmcascade.operator.Form;

/**
 * What a plan's request leaves open to the analysis.
 *
 * @param form the form of the powers, which a realization must be able to take
 * @param extendedPowers whether the caller asks for squaring in double-double
 */
public record Latitude(Precision precision, Form form, boolean extendedPowers) {}
