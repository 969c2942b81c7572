package io.ssmcascade.engine.recurrence;

import io.ssmcascade.kernel.DoubleKernels;
import io.ssmcascade.numerics.BandMatrix;

/** Sections at work on interleaved channels, in double for either element type. */
abstract class Lanes {
  final int channels;

  /** No step crosses a multiple of this many samples. */
  final int block;

  /** Room for floats as doubles. */
  private double[] wide = new double[0];

  Lanes(int channels, int block) {
    this.channels = channels;
    this.block = block;
  }

  /** Puts the channels in the lanes if they fill a vector, and otherwise their chunks. */
  static Lanes of(Restarts plan, int channels) {
    return channels >= DoubleKernels.LANES
        ? new ChannelsInLanes(plan, channels)
        : new ChunksInLanes(plan, channels);
  }

  abstract void clear();

  abstract void copyFrom(Lanes other);

  abstract BandMatrix state(int channel);

  /** Takes n samples from the one of this number on. Without {@code reads}, y is left alone. */
  abstract void step(long sample, double[] u, int uAt, double[] y, int yAt, int n, boolean reads);

  final void step(long sample, float[] u, int uAt, float[] y, int yAt, int n, boolean reads) {
    int count = n * channels;
    wide = wide.length < 2 * count ? new double[2 * block * channels] : wide;
    for (int i = 0; i < count; i++) {
      wide[i] = u[uAt + i];
    }
    step(sample, wide, 0, wide, count, n, reads);
    for (int i = 0; reads && i < count; i++) {
      y[yAt + i] = (float) wide[count + i];
    }
  }
}
