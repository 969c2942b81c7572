package io.ssmcascade;

import io.ssmcascade.model.StateSpace;
import io.ssmcascade.numerics.Check;
import io.ssmcascade.numerics.Limits;
import io.ssmcascade.operator.Matrix;
import io.ssmcascade.stream.DoubleRun;
import io.ssmcascade.stream.DoubleWholeSignal;

/**
 * A plan applied forwards and then backwards, each from a steady state, as SciPy's {@code
 * sosfiltfilt} and {@code filtfilt} do. The backward pass is the adjoint, which conjugates a
 * complex filter. Immutable.
 *
 * <p>A plan with a greatest length must allow for the padding at both ends.
 */
public final class DoubleZeroPhase {
  private final DoubleCascade plan;
  private final Padding padding;
  private final int length;

  private DoubleZeroPhase(DoubleCascade plan, Padding padding, int length) {
    this.plan = plan;
    this.padding = padding;
    this.length = length;
  }

  /**
   * {@return the filter with odd padding of 3·(order + 1) samples, which is SciPy's default}
   *
   * @param plan of a system with as many outputs as inputs, whose order is its states for each
   *     input
   */
  public static DoubleZeroPhase of(DoubleCascade plan) {
    StateSpace system = Check.present("plan", plan).system();
    return of(plan, Padding.ODD, 3 * (system.states() / system.inputs() + 1));
  }

  /**
   * {@return the filter with a chosen padding}
   *
   * @param plan of a system with as many outputs as inputs
   * @param padding how the signal is extended
   * @param length the samples added at each end, or 0 for none
   */
  public static DoubleZeroPhase of(DoubleCascade plan, Padding padding, int length) {
    StateSpace system = Check.present("plan", plan).system();
    if (system.inputs() != system.outputs()) {
      throw Check.bad("system", "one input and one output, or as many of each", system);
    }
    Check.range("padding", length, 0, Integer.MAX_VALUE);
    return new DoubleZeroPhase(plan, Check.present("padding", padding), length);
  }

  /**
   * Filters one signal.
   *
   * @param u the input, p × L, which is longer than odd or even padding
   * @param y the output, of the same layout and length
   */
  public void apply(double[] u, double[] y) {
    apply(u, y, plan.check(u, y), 1);
  }

  /**
   * Filters interleaved channels, through a system of one input and one output.
   *
   * @param u the input: channel c of sample l is {@code u[l * channels + c]}
   * @param y the output, of the same layout and length
   * @param channels 1 to 65,536
   */
  public void applyChannels(double[] u, double[] y, int channels) {
    apply(u, y, plan.frames(u, y, channels), channels);
  }

  private void apply(double[] u, double[] y, int samples, int channels) {
    if (samples <= (padding == Padding.CONSTANT ? 0 : length)) {
      throw Check.bad("length of u", "more than the padding of " + length + " samples", samples);
    }
    long padded = samples + 2L * length;
    long most = Math.min(plan.maxLength(), samples + 2L * (Limits.HISTORY / (u.length / samples)));
    if (padded > most) {
      throw Check.bad(
          "length of u with its padding", "at most " + most + " samples for this plan", padded);
    }
    Matrix gain = plan.steadyGain();
    DoubleRun forwards = plan.engine.start(padded, channels);
    DoubleCascade adjoint = plan.adjoint();
    DoubleRun backwards = adjoint == plan ? forwards : adjoint.engine.start(padded, channels);
    new DoubleWholeSignal(forwards)
        .bothWays(new DoubleWholeSignal(backwards), u, y, length, padding::beyond, gain);
  }
}
