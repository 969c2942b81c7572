package io.ssmcascade.bound;

/**
 * The one place that shares out a tolerance. Each term of the bound has the name that it has in
 * docs/error-bound.md: reduction, tail, bases and powers. Amounts multiply max|u|.
 *
 * <p>Any shares that add up to at most 1 give a true bound, so they only trade speed.
 *
 * @param total the tolerance times a lower bound on the gain, or 0 without a tolerance
 * @param tail the bound on the lags that the window cuts off
 */
public record ErrorBudget(double total, double tail) {
  /** The budget of a plan that may leave out nothing. */
  public static final ErrorBudget NONE = new ErrorBudget(0, 0);

  /** The most of the tolerance that a reduction may take. */
  static final double REDUCTION_SHARE = 0.25;

  /** The tolerance left for a reduced system, whose gain may be larger by the reduction's error. */
  static final double AFTER_REDUCTION = (1 - REDUCTION_SHARE) / (1 + REDUCTION_SHARE);

  /** The most that the tail may take. One more stage squares it, so it seldom takes as much. */
  static final double TAIL_SHARE = 0.5;

  /** Of what the tail leaves. Bases are paid for on every sample, and powers once in a chunk. */
  private static final double BASES_SHARE = 0.75;

  /** Kept back, so that the rounding of the terms themselves cannot carry their sum over. */
  private static final double RESERVE = 0.01;

  /** Returns what the nested bases may leave out. */
  public double forBases() {
    return BASES_SHARE * (total - tail);
  }

  /** Returns what compressed powers may leave out in a plan that has nested bases. */
  public double forPowersBesideBases() {
    return (1 - BASES_SHARE - RESERVE) * (total - tail);
  }

  /** Returns what compressed powers may leave out in a plan that has none. */
  public double forPowersAlone() {
    return (1 - RESERVE) * (total - tail);
  }

  /** Returns the error bound, given what the other three terms did leave out. */
  public double bound(double reduction, double bases, double powers) {
    return reduction + tail + powers + bases;
  }
}
