package io.ssmcascade.kernel;

import io.ssmcascade.machine.Warmup;

/**
 * Finds an index at which an array's vectors do not straddle cache lines. Java aligns an array to 8
 * bytes and does not tell its address, but a store that straddles takes twice as long, so timing a
 * few hundred of them tells. A wrong guess costs only speed.
 */
final class DoubleAlignment {
  private static final int LANES = DoubleKernels.LANES;

  /** The values that each trial stores, several times over. */
  private static final int SPAN = 32 * LANES;

  /** The values that an array needs for a trial. */
  static final int FEWEST = SPAN + LANES;

  private static final int LAPS = 8;

  /** A thread may be interrupted in any trial, and the first one finds the cache cold. */
  private static final int ROUNDS = 3;

  private static final Warmup STORES =
      new Warmup() {
        @Override
        protected void exercise(boolean scalar, int size) {
          if (!scalar) {
            DoubleLoopsCode.fill(DoubleKernels.IDLE, DoubleKernels.SINK, size, SPAN, 1 + size / 8);
          }
        }
      };

  private DoubleAlignment() {}

  /** Returns whether {@link #of} can tell yet. */
  static boolean isReady() {
    return STORES.isCompiled(0);
  }

  /** Returns the best index below the lanes, and overwrites the first {@link #FEWEST} values. */
  static int of(double[] array) {
    int best = 0;
    long least = Long.MAX_VALUE;
    for (int round = 0; round < ROUNDS; round++) {
      for (int at = 0; at < LANES; at += Long.BYTES / Double.BYTES) {
        long start = System.nanoTime();
        DoubleLoopsCode.fill(DoubleKernels.IDLE, array, at, SPAN, LAPS);
        long nanos = System.nanoTime() - start;
        if (nanos < least) {
          least = nanos;
          best = at;
        }
      }
    }
    return best;
  }
}
