package io.ssmcascade.engine.convolution;

import io.ssmcascade.kernel.DoubleKernels;
import io.ssmcascade.kernel.fourier.DoubleBins;
import io.ssmcascade.kernel.fourier.DoubleSpectrum;
import io.ssmcascade.machine.Prices;
import io.ssmcascade.machine.Tuning;

/**
 * The block sizes of an overlap-save convolution, and what a piece costs in each. A size is given
 * by its log. Blocks that are too short for all the taps hold only the first ones, and serve the
 * start of a signal, so that a short signal does not pay for a long block. Immutable.
 */
final class DoubleBlockSizes {
  static final int SMALLEST = Integer.numberOfTrailingZeros(DoubleSpectrum.SHORTEST) + 1;

  /** A block of 2^22 holds the most taps that a plan may have. */
  private static final int LARGEST = 22;

  /** What each doubling adds to a block's cost, once its arrays outgrow the second cache. */
  private static final double SPILL = 0.12;

  /** What each doubling adds beside that, once its points alone outgrow it. */
  private static final double POINTS_SPILL = 0.2;

  final int taps;

  /** The size that is cheapest for an endless signal. No longer block is used. */
  final int largest;

  private final int inputs;
  private final int outputs;
  private final boolean interleaved;

  /** The cost of one block of each size. */
  private final long[] costs = new long[LARGEST + 1];

  DoubleBlockSizes(int taps, int inputs, int outputs) {
    this.taps = taps;
    this.inputs = inputs;
    this.outputs = outputs;
    interleaved = inputs + outputs > 2;
    int best = LARGEST;
    for (int log = LARGEST; log >= SMALLEST; log--) {
      costs[log] = (long) blockCost(log);
      if (tapsIn(log) == taps && costs[log] * hop(best) <= costs[best] * hop(log)) {
        best = log;
      }
    }
    largest = best;
  }

  private double blockCost(int log) {
    Prices prices = Prices.CURRENT;
    int ports = inputs + outputs;
    double each =
        interleaved
            ? ports * DoubleBins.transformCost(1 << log)
                + (double) inputs * outputs * DoubleBins.productCost(1 << log)
            : 2 * DoubleSpectrum.transformCost(1 << log) + DoubleSpectrum.productCost();
    // The arrays of a block are its input, its output, its points, and twice as many of the taps'.
    double bytes = 1.0 * Double.BYTES * (1 << log);
    each *= 1 + SPILL * doublings(5 * bytes / Tuning.CACHE_BYTES);
    each *= 1 + POINTS_SPILL * doublings(bytes / Tuning.L2_BYTES);
    each += ports * (interleaved ? prices.gather() * DoubleKernels.LANES : prices.blockCopy() / 2);
    return Math.scalb(each, log) + ports * (log / 2.0) * prices.call() * DoubleKernels.LANES;
  }

  private static double doublings(double ratio) {
    return Math.max(0, Math.log(ratio) / Math.log(2));
  }

  /** Returns the taps that a block holds. */
  int tapsIn(int log) {
    int size = 1 << log;
    return taps - 1 <= size - size / 4 ? taps : size / 2;
  }

  /** Returns the outputs that a block gives. */
  int hop(int log) {
    return (1 << log) - tapsIn(log) + 1;
  }

  /** Returns the cost of a piece of n samples, in the planner's unit. */
  long cost(int log, long n) {
    return ((n - 1) / hop(log) + 1) * costs[log];
  }

  /** Returns the cheapest size for a piece of n samples, which follows so many others. */
  int cheapest(long n, long position) {
    long needed = Math.min(taps, position + n);
    int best = largest;
    for (int log = largest - 1; log >= SMALLEST && tapsIn(log) >= needed; log--) {
      if (cost(log, n) < cost(best, n)) {
        best = log;
      }
    }
    return best;
  }

  /** Returns the cost of a sample in pieces of this length, in a signal of at most that length. */
  double sampleCost(long piece, long maxLength) {
    long n = Math.min(piece, 64L << largest);
    return (double) cost(cheapest(n, Math.max(0, Math.min(taps, maxLength - n))), n) / (double) n;
  }
}
