package io.ssmcascade.engine.bank;

import io.ssmcascade.bound.Goal;
import io.ssmcascade.engine.bank.Modes.Mode;
import io.ssmcascade.model.StateSpace;
import io.ssmcascade.numerics.Limits;
import io.ssmcascade.numerics.Precision;
import java.util.Optional;

/**
 * The plan of a diagonal channel in a bank that is not strict. Its memory, its error bound and its
 * rounding estimate have closed forms, so it takes no product of matrices.
 *
 * <p>A recurrence keeps each rounding error, that of its poles too, for as long as it keeps an
 * input. In float that is too long for a slow mode. Such a channel is <em>anchored</em>: its state
 * is also kept in double, and replaces the rounded one at a fixed period.
 */
public final class ModalPlan implements Response {
  /** The period of a channel that needs no anchor. */
  static final int UNANCHORED = Integer.MAX_VALUE;

  /** With a shorter period, the channel's own plan is faster. */
  private static final int SHORTEST_PERIOD = 8;

  /** The units in the last place that a transform or an output's sum costs. */
  private static final int FIXED_ULPS = 8;

  /** A mode may grow by this share over a whole signal, which lets in a rounded rotation. */
  private static final double MOST_GROWTH = 1e-3;

  /** A state keeps nothing of an input after this many lifetimes, since e^−42 is below 2^−60. */
  private static final int LIFETIMES = 42;

  final Modes modes;

  /** The most samples between anchors: a power of two, or {@link #UNANCHORED}. */
  final int period;

  /** The samples after which no state keeps anything of an input. */
  final long stateMemory;

  private final long memory;
  private final double errorBound;
  private final double roundingEstimate;

  private ModalPlan(
      Modes modes, Goal goal, double tail, int period, double lifetime, double rounding) {
    this.modes = modes;
    this.period = period;
    stateMemory = (long) Math.ceil(LIFETIMES * (lifetime + 1));
    roundingEstimate = rounding;
    memory = Math.max(1, Math.min(goal.maxLength(), tapsFor(tail)));
    errorBound = goal instanceof Goal.Within && memory < goal.maxLength() ? tailFrom(memory) : 0;
  }

  /**
   * Returns the plan, or nothing for a system that needs a plan of its own: one that is not
   * diagonal, grows, has an exact window, or whose modes cancel.
   */
  public static Optional<ModalPlan> of(StateSpace system, Goal goal, Precision precision) {
    return goal.isWindowed()
        ? Optional.empty()
        : Modes.of(system).flatMap(modes -> of(modes, goal, precision));
  }

  private static Optional<ModalPlan> of(Modes modes, Goal goal, Precision precision) {
    double lags = (double) Math.max(0, goal.maxLength() - 1);
    double lifetime = 0;
    for (Mode mode : modes.list()) {
      if ((mode.pole().abs() - 1) * Math.max(1, lags) > MOST_GROWTH) {
        return Optional.empty();
      }
      lifetime = Math.max(lifetime, FrequencyProbe.lifetime(mode, Math.max(1, lags)));
    }
    FrequencyProbe probe = FrequencyProbe.of(modes, lags);
    double gain = probe.peak();
    double terms = Math.max(gain, probe.terms());
    double range = Math.min(1e100, Math.sqrt(precision.largest()));
    boolean isSilent =
        modes.direct() == 0 && modes.list().stream().allMatch(mode -> mode.w().abs() == 0);
    if (!(isSilent || (gain > 1 / range && terms < range))
        || LIFETIMES * lifetime > Math.scalb(1.0, Limits.STAGES)) {
      return Optional.empty();
    }
    double limit = precision == Precision.FLOAT ? 2e-5 : 1e-10;
    double cancellation = isSilent ? 1 : terms / gain;
    double fixed = FIXED_ULPS + Math.sqrt(modes.list().size());
    for (int period = UNANCHORED;
        period >= SHORTEST_PERIOD;
        period = Math.min(period / 2, BankTuning.LONGEST_PERIOD)) {
      double share =
          precision.ulp() * (Math.min(period, lifetime) + fixed) + modes.skew() * lifetime;
      if (period != UNANCHORED) {
        share += Math.ulp(1.0) * lifetime;
      }
      if (share * cancellation <= limit) {
        double tolerance =
            goal instanceof Goal.Within within ? within.tolerance() : precision.ulp() / 8;
        // Half of the tolerance leaves room for the probe's own error.
        return Optional.of(
            new ModalPlan(modes, goal, tolerance / 2 * gain, period, lifetime, share * terms));
      }
    }
    return Optional.empty();
  }

  /** Returns the taps after which every mode has decayed by the factor that their sum needs. */
  private long tapsFor(double tail) {
    double decay = Math.max(1, tailFrom(1) / tail);
    double taps = 1;
    for (Mode mode : modes.list()) {
      double radius = mode.pole().abs();
      if (mode.w().abs() > 0) {
        if (radius >= 1) {
          return Long.MAX_VALUE;
        }
        taps = Math.max(taps, 2 + Math.log(decay) / -Math.log(radius));
      }
    }
    return (long) taps;
  }

  /** Returns Σ |w|·|λ|^(first − 1) / (1 − |λ|), which bounds the sum of |h| from that lag on. */
  private double tailFrom(long first) {
    double sum = 0;
    for (Mode mode : modes.list()) {
      double radius = mode.pole().abs();
      double size = mode.w().abs();
      if (size > 0) {
        sum += size * Math.pow(radius, (double) (first - 1)) / (1 - radius);
      }
    }
    return sum;
  }

  @Override
  public long memory() {
    return memory;
  }

  @Override
  public double[] taps(int count) {
    return modes.taps(count);
  }

  /** Returns a bound on the sum of |h| over the taps that are left out. */
  public double errorBound() {
    return errorBound;
  }

  /** Returns an estimate of what rounding adds, for inputs of size 1. */
  public double roundingEstimate() {
    return roundingEstimate;
  }
}
