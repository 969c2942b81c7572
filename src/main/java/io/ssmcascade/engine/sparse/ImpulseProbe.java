package io.ssmcascade.engine.sparse;

import io.ssmcascade.initialstate.Stepper;
import java.util.Arrays;

/** A recurrence on its way through an impulse response, with the sizes that it has had. */
final class ImpulseProbe {
  /** A state below this share of its peak has died out. */
  private static final double NEGLIGIBLE = 0x1p-128;

  /** The state is looked at this often while the lags double. */
  private static final int LOOKS = 8;

  private final Stepper stepper;
  private final long length;

  /** Row n has each output's sum of |h| over the lags from 2^(n−1) to below 2^n. */
  final double[][] sums;

  /** The size of the state after 2^n samples, and its peak until then. */
  final double[] sizes = new double[Long.SIZE];

  final double[] peaks = new double[Long.SIZE];

  long taken;
  double size;
  double peak;

  /** About the sum of the state's sizes over all samples so far. */
  double total;

  /** Takes a recurrence whose input holds the impulse, and the most samples to follow. */
  ImpulseProbe(Stepper stepper, long length) {
    this.stepper = stepper;
    this.length = length;
    sums = new double[Long.SIZE][stepper.output.length];
  }

  /** Returns whether no later sample matters. */
  boolean isOver() {
    return taken >= length || hasDiedOut();
  }

  boolean hasDiedOut() {
    return taken > 0 && size <= NEGLIGIBLE * peak && Double.isFinite(peak);
  }

  /** Returns the log of the last power of two that it has passed. */
  int stage() {
    return Long.SIZE - 1 - Long.numberOfLeadingZeros(taken);
  }

  /** Goes on to a power of two, or until it is over. */
  void advanceTo(long samples) {
    while (taken < samples && !isOver()) {
      advance();
    }
  }

  /** Goes on to the next power of two, or until it is over. */
  void advance() {
    do {
      long count = Math.min(length - taken, Math.max(1, Long.highestOneBit(taken) / LOOKS));
      for (long end = taken + count; taken < end; taken++) {
        stepper.step();
        Arrays.fill(stepper.input, 0);
        double[] sum = sums[stage() + 1];
        for (int i = 0; i < sum.length; i++) {
          sum[i] += Math.abs(stepper.output[i]);
        }
      }
      double before = size;
      size = stepper.size();
      peak = Math.max(peak, size);
      total += (double) count * Math.max(before, size);
    } while (Long.bitCount(taken) > 1 && !isOver());
    if (Long.bitCount(taken) == 1) {
      sizes[stage()] = size;
      peaks[stage()] = peak;
    }
  }
}
