package io.ssmcascade.engine.sparse;

import io.ssmcascade.initialstate.Stepper;
import io.ssmcascade.numerics.Norms;
import io.ssmcascade.numerics.Precision;
import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * The rounding estimate of a stepped model, from its first samples. docs/error-bound.md has the
 * reasoning.
 */
final class SteppedRounding {
  /** The largest of many rounding errors over a typical one, with a margin. */
  private static final double PEAK_FACTOR = 8;

  /** A signal times this has other roundings. */
  private static final double SCALE = 0.7;

  /** A peak that rose by less than this log while the lags doubled shows no steady rate. */
  private static final double RISE = 0.25;

  private static final int RANDOM_SAMPLES = 32;

  private SteppedRounding() {}

  static double of(SteppedModel model, Precision precision) {
    if (model.length() == 0) {
      return 0;
    }
    SplittableRandom random = new SplittableRandom(0);
    Stepper stepper = model.atRest();
    // Ports with the same column must not cancel.
    Arrays.setAll(stepper.input, j -> (random.nextBoolean() ? 1 : -1) * Math.sqrt(1 + j % 3));
    ImpulseProbe probe = new ImpulseProbe(stepper, model.length());
    int samples = (int) Math.min(SteppedModel.FEWEST_SAMPLES, model.length());
    probe.advanceTo(samples);
    double early = probe.total;
    probe.advanceTo(Long.highestOneBit(model.briefSamples()));
    double duration = (double) (probe.hasDiedOut() ? probe.taken : model.length());
    // This is how large inputs of size 1 can make the state, if the response falls no further.
    double reach = probe.total;
    if (!probe.isOver()) {
      reach += (duration - (double) probe.taken) * probe.size * growth(probe, duration);
    }
    double gain = stepper.input.length * (Norms.max(probe.sums[0]) + model.sight() * reach);
    double estimate = gain * (precision.ulp() + Math.ulp(1.0) * (PEAK_FACTOR + duration));
    if (early > 0) {
      // Roundings that repeat add up as the samples do, and not as their root.
      double repeats =
          Math.sqrt(samples) * Math.pow(Math.max(1, duration / samples), 1 + degree(model));
      estimate += PEAK_FACTOR * noise(model, samples, random) * repeats * reach / early;
    }
    return Double.isNaN(estimate) ? Double.POSITIVE_INFINITY : estimate;
  }

  /**
   * Returns the power of time as which an error in the state grows. It is 1 for the pressure of a
   * flow under the bilinear rule.
   */
  private static double degree(SteppedModel model) {
    ImpulseProbe probe = new ImpulseProbe(model.atRandom(), RANDOM_SAMPLES);
    probe.advanceTo(RANDOM_SAMPLES);
    if (probe.hasDiedOut()) {
      return 0;
    }
    int n = probe.stage();
    return Math.min(2, Math.rint(Math.log(probe.peaks[n] / probe.peaks[n - 1]) / Math.log(2)));
  }

  /** Returns how much further the peak of an impulse response is likely to rise. */
  private static double growth(ImpulseProbe probe, double length) {
    int n = probe.stage();
    double earlier = Math.log(probe.peaks[n - 1] / probe.peaks[n - 2]);
    double last = Math.log(probe.peaks[n] / probe.peaks[n - 1]);
    double further = length / (double) probe.taken;
    // Under a steady rate each rise is twice the one before, and under a power they are equal.
    if (earlier > RISE && last > 1.5 * earlier) {
      return Math.exp(2 * last * (further - 1));
    }
    return Math.pow(further, last / Math.log(2));
  }

  /**
   * Measures what rounding does to the outputs, as the difference between two runs whose inputs
   * differ by a factor. This shows what an ill-conditioned solve or an algebraic state magnifies.
   */
  private static double noise(SteppedModel model, int samples, SplittableRandom random) {
    Stepper one = model.atRest();
    Stepper other = model.atRest();
    double outputs = 0;
    for (int l = 1; l <= samples; l++) {
      for (int j = 0; j < one.input.length; j++) {
        // A constant and an alternating part drive the modes at both ends of the band.
        one.input[j] = l % 2 * random.nextDouble(0.5, 1);
        other.input[j] = SCALE * one.input[j];
      }
      one.step();
      other.step();
      for (int i = 0; i < one.output.length; i++) {
        outputs = Math.max(outputs, Math.abs(one.output[i] - other.output[i] / SCALE));
      }
    }
    return outputs;
  }
}
