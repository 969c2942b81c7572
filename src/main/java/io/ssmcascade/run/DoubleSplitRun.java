package io.ssmcascade.run;

import io.ssmcascade.kernel.DoubleScratch;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Interleaved channels, each through a run of its own, a stretch in cache at a time. */
final class DoubleSplitRun extends DoubleRun {
  /** Values of all channels in one stretch, which stay in L2 while each channel passes. */
  private static final int STRETCH = 1 << 14;

  /** A shorter stretch of one channel would not repay its call. */
  private static final int SHORTEST = 1 << 10;

  private final DoubleRun[] runs;

  DoubleSplitRun(Supplier<? extends DoubleRun> single, int channels) {
    super(channels, channels, Math.max(SHORTEST, Integer.highestOneBit(STRETCH / channels)));
    runs = Stream.generate(single).limit(channels).toArray(DoubleRun[]::new);
    for (DoubleRun run : runs) {
      delays.addAll(run.delays);
    }
  }

  @Override
  void clear(long length) {
    for (DoubleRun run : runs) {
      run.reset(length);
    }
  }

  @Override
  void step(
      double[] u, int uAt, double[] y, int yAt, int n, Outputs wanted, DoubleScratch scratch) {
    int channels = runs.length;
    double[] own = scratch.take(2 * n);
    try {
      for (int c = 0; c < channels; c++) {
        for (int l = 0, at = uAt + c; l < n; l++, at += channels) {
          own[l] = u[at];
        }
        runs[c].take(own, 0, own, n, n, wanted, scratch);
        for (int l = 0, at = yAt + c; wanted == Outputs.WANTED && l < n; l++, at += channels) {
          y[at] = own[n + l];
        }
      }
    } finally {
      scratch.release();
    }
  }
}
