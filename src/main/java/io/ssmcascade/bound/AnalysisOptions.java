package io.ssmcascade.bound;

import io.ssmcascade.numerics.Precision;
import io.ssmcascade.operator.Form;

/**
 * What a plan's request leaves open to the analysis.
 *
 * @param form the form of the powers, which a realization must be able to take
 * @param extendedPowers whether the caller asks for squaring in double-double
 */
public record AnalysisOptions(Precision precision, Form form, boolean extendedPowers, Order order) {
  /** Leaves the analysis free to choose any basis of the whole system. */
  static final AnalysisOptions WHOLE_IN_DOUBLE =
      new AnalysisOptions(Precision.DOUBLE, Form.AUTO, false, Order.WHOLE);

  /** How many states a plan runs. */
  public enum Order {
    /** Those that inputs reach within the tolerance. */
    LEAST,
    /** All of them, as a forced schedule has. */
    WHOLE
  }
}
