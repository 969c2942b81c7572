package io.ssmcascade.stream;

import io.ssmcascade.kernel.DoubleScratch;
import io.ssmcascade.numerics.BandMatrix;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Interleaved channels, each through a run of its own, a stretch in cache at a time. */
public final class DoubleSplitRun extends DoubleRun {
  /** Values of all channels in one stretch, which stay in L2 while each channel passes. */
  private static final int STRETCH = 1 << 14;

  /** A shorter stretch of one channel would not repay its call. */
  private static final int SHORTEST = 1 << 10;

  private final DoubleRun[] runs;

  /** Takes a source of runs of one input and one output. */
  public DoubleSplitRun(Supplier<? extends DoubleRun> single, int channels) {
    super(channels, channels, Math.max(SHORTEST, Integer.highestOneBit(STRETCH / channels)));
    runs = Stream.generate(single).limit(channels).toArray(DoubleRun[]::new);
    for (DoubleRun run : runs) {
      include(run);
    }
  }

  /** Returns the run of one channel. */
  public DoubleRun channel(int channel) {
    return runs[channel];
  }

  @Override
  public void keepExpired() {
    for (DoubleRun run : runs) {
      run.keepExpired();
    }
  }

  @Override
  public boolean keepsExpired() {
    return runs[0].keepsExpired();
  }

  @Override
  protected void clear(long length) {
    for (DoubleRun run : runs) {
      run.reset(length);
    }
  }

  @Override
  protected void step(
      double[] u, int uAt, double[] y, int yAt, int n, Outputs wanted, DoubleScratch scratch) {
    int channels = runs.length;
    double[] own = scratch.take(2 * n);
    try {
      for (int c = 0; c < channels; c++) {
        // With a constant stride C2 drops the range checks, and stereo is the usual case.
        if (channels == 2) {
          split(u, uAt + c, 2, own, n);
        } else {
          split(u, uAt + c, channels, own, n);
        }
        runs[c].take(own, 0, own, n, n, wanted, scratch);
        int merged = wanted == Outputs.WANTED ? n : 0;
        if (channels == 2) {
          merge(own, y, yAt + c, 2, merged);
        } else {
          merge(own, y, yAt + c, channels, merged);
        }
      }
    } finally {
      scratch.release();
    }
  }

  @Override
  protected void copy(DoubleRun other) {
    for (int c = 0; c < runs.length; c++) {
      runs[c].copyFrom(((DoubleSplitRun) other).runs[c]);
    }
  }

  @Override
  public BandMatrix state(int channel) {
    return runs[channel].state(0);
  }

  private static void split(double[] u, int at, int stride, double[] own, int n) {
    for (int l = 0; l < n; l++) {
      own[l] = u[at + l * stride];
    }
  }

  /** The outputs follow the n inputs. */
  private static void merge(double[] own, double[] y, int at, int stride, int n) {
    for (int l = 0; l < n; l++) {
      y[at + l * stride] = own[n + l];
    }
  }
}
