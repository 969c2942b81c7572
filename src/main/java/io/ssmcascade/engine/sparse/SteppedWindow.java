package io.ssmcascade.engine.sparse;

import io.ssmcascade.initialstate.Stepper;
import io.ssmcascade.numerics.Cancellation;
import io.ssmcascade.numerics.Norms;
import java.util.Optional;

/**
 * Where a stepped model starts again, so that its memory is finite. The outputs of each period come
 * from a recurrence that started from zero one window before it.
 *
 * @param stages the log of the window
 * @param error a bound on each output's sum of |h| past the window
 */
record SteppedWindow(int stages, long period, double error) {
  /** A period has up to this many windows, so that two recurrences seldom run at once. */
  private static final int WINDOWS = 16;

  /** A signal has at least this many periods, unless they are single windows. */
  private static final int PERIODS = 8;

  /** A response dies out within about this many windows. */
  private static final int WINDOWS_TO_REST = 4;

  /** A search that promises a window may take this many brief probes, or a quarter of a signal. */
  private static final int BRIEF_PROBES = 32;

  /** What is left of a response is taken to rise by less than this, if a random state falls so. */
  private static final double MARGIN = 0x1p32;

  /** Returns the shortest window that meets a tolerance, if one is found soon enough to serve. */
  static Optional<SteppedWindow> of(SteppedModel model, double tolerance) {
    if (model.length() <= 2 * SteppedModel.FEWEST_SAMPLES) {
      return Optional.empty();
    }
    Stepper stepper = model.atRest();
    int inputs = stepper.input.length;
    double[][] tails = new double[Long.SIZE + 1][stepper.output.length];
    int stages = Integer.numberOfTrailingZeros(SteppedModel.FEWEST_SAMPLES);
    double beyond = 0;
    long longest = 0;
    for (int j = 0; j < inputs; j++) {
      stepper.clear();
      stepper.input[j] = 1;
      ImpulseProbe probe = new ImpulseProbe(stepper, model.length());
      while (!probe.isOver()) {
        if (!isWorthGoingOn(probe, model, inputs, tolerance)) {
          return Optional.empty();
        }
        Cancellation.check();
        probe.advance();
      }
      addTails(probe, tails);
      stages = Math.max(stages, stagesForStates(probe, tolerance));
      if (probe.taken < model.length()) {
        beyond += MARGIN * model.sight() * probe.size * (double) model.length();
        longest = Math.max(longest, probe.taken);
      }
    }
    while (!isWithin(tails[stages + 1], tails[0], tolerance / 2)) {
      if (++stages == Long.SIZE - 2) {
        return Optional.empty();
      }
    }
    long window = 1L << stages;
    long period = Math.min(WINDOWS, Math.max(1, model.length() / PERIODS / window));
    period = Long.highestOneBit(period) * window;
    boolean serves =
        period < model.length() - window
            && beyond <= tolerance / 4 * Norms.max(tails[0])
            && (beyond == 0 || allModesFall(model, longest));
    return serves
        ? Optional.of(new SteppedWindow(stages, period, Norms.max(tails[stages + 1]) + beyond))
        : Optional.empty();
  }

  /** Foresees the window from the rate at which the state fell while the lags last doubled. */
  private static boolean isWorthGoingOn(
      ImpulseProbe probe, SteppedModel model, int inputs, double tolerance) {
    if (probe.taken < Math.max(SteppedModel.FEWEST_SAMPLES, model.briefSamples() / 2 / inputs)) {
      return true;
    }
    double taken = (double) probe.taken;
    double length = (double) model.length();
    double rate = Math.log(probe.sizes[probe.stage() - 1] / probe.size) / (taken / 2);
    double window = taken + Math.log(probe.size / (tolerance * probe.peak)) / rate;
    double samples = Math.min(length, WINDOWS_TO_REST * Math.max(window, taken / WINDOWS));
    return rate > 0
        && window < length / 2
        && inputs * samples <= Math.max(BRIEF_PROBES * (double) model.briefSamples(), length / 4);
  }

  /** Row n + 1 of the tails has the lags from 2^n on, and row 0 has them all. */
  private static void addTails(ImpulseProbe probe, double[][] tails) {
    for (int i = 0; i < tails[0].length; i++) {
      double sum = 0;
      for (int n = probe.sums.length - 1; n >= 0; n--) {
        sum += probe.sums[n][i];
        tails[n][i] += sum;
      }
    }
  }

  /** A stream gives its state too, so that must also die out within the window. */
  private static int stagesForStates(ImpulseProbe probe, double tolerance) {
    int n = probe.stage();
    while (n >= 0 && Math.scalb(probe.sizes[n], n) <= tolerance * probe.total) {
      n--;
    }
    return Math.min(n + 1, Long.SIZE - 3);
  }

  private static boolean isWithin(double[] tails, double[] gains, double share) {
    for (int i = 0; i < tails.length; i++) {
      if (!(tails[i] <= share * gains[i] && Double.isFinite(gains[i]))) {
        return false;
      }
    }
    return true;
  }

  private static boolean allModesFall(SteppedModel model, long samples) {
    ImpulseProbe probe = new ImpulseProbe(model.atRandom(), samples);
    while (!probe.isOver() && !(probe.taken > 0 && probe.size < 1 / MARGIN)) {
      probe.advance();
    }
    return probe.size < 1 / MARGIN;
  }
}
