package io.ssmcascade;

import io.ssmcascade.model.StateSpace;
import io.ssmcascade.numerics.Cancellation;
import io.ssmcascade.numerics.Check;
import io.ssmcascade.realization.Splitting;
import io.ssmcascade.stream.DoubleWholeSignal;

/**
 * The bounded, non-causal response of a system with poles on both sides of the unit circle. Poles
 * inside act forwards in time and those outside backwards. The signal is taken to be zero beyond
 * its ends. Immutable.
 *
 * <p>The inverse of the symmetric filter [1 4 1] / 6 is such a system: b = [0 6] and a = [1 4 1].
 */
public final class DoubleTwoSided {
  private final DoubleCascade causal;
  private final DoubleCascade anticausal;

  private DoubleTwoSided(DoubleCascade causal, DoubleCascade anticausal) {
    this.causal = causal;
    this.anticausal = anticausal;
  }

  /**
   * Splits a system by its poles, and plans both parts.
   *
   * @param system a system of at most 400 states
   * @param tolerance the most error, as a share of the gain of the whole two-sided response
   * @return the plan
   * @throws IllegalArgumentException if a pole is on the unit circle
   */
  public static DoubleTwoSided of(StateSpace system, double tolerance) {
    Accuracy.tolerance(tolerance);
    Accuracy each = Accuracy.tolerance(tolerance / 2);
    Splitting parts = Cancellation.during(() -> Splitting.of(Check.present("system", system)));
    return new DoubleTwoSided(
        DoubleCascade.of(parts.causal(), each), DoubleCascade.of(parts.anticausal(), each));
  }

  /** {@return the bound for which the error is at most bound · max|u|, apart from rounding} */
  public double errorBound() {
    return causal.errorBound() + anticausal.errorBound();
  }

  /** {@return an estimate of what rounding adds to {@link #errorBound()}} */
  public double roundingEstimate() {
    return causal.roundingEstimate() + anticausal.roundingEstimate();
  }

  /**
   * Applies the system.
   *
   * @param u the input, p × L
   * @param y the output, q × L
   */
  public void apply(double[] u, double[] y) {
    int length = anticausal.check(u, y);
    causal.apply(u, y);
    new DoubleWholeSignal(anticausal.engine.start(length, 1))
        .backwards(u, y, length, DoubleWholeSignal.Into.ADD);
  }

  @Override
  public String toString() {
    return "forwards " + causal + "; backwards " + anticausal;
  }
}
