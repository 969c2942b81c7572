package io.ssmcascade.engine.convolution;

import io.ssmcascade.kernel.DoubleKernels;
import io.ssmcascade.kernel.DoubleScratch;
import io.ssmcascade.stream.Outputs;
import java.util.Arrays;

/**
 * One tier of a convolution at work on a signal. It adds to each chunk's outputs what finished
 * chunks give, so it never waits for a sample.
 */
abstract class DoublePartitionLevel {
  private static final double[] ONE = {1};

  final int size;

  /** The samples that go through together, a power of two. */
  private final int batch;

  /** The inputs that are kept before the current chunk. */
  private final int kept;

  /** Those inputs, and the current chunk's. */
  private final double[] held;

  /** What the current chunk's outputs get. */
  private final double[] due;

  DoublePartitionLevel(int size, int batch, int kept) {
    this.size = size;
    this.batch = batch;
    this.kept = kept;
    held = new double[kept + size];
    due = new double[size];
  }

  /** Returns one with the same taps, which is yet to be cleared. */
  abstract DoublePartitionLevel another();

  /** Returns the size of its taps. */
  abstract long bytes();

  void clear() {
    Arrays.fill(held, 0);
    Arrays.fill(due, 0);
  }

  void copyFrom(DoublePartitionLevel other) {
    System.arraycopy(other.held, 0, held, 0, held.length);
    System.arraycopy(other.due, 0, due, 0, size);
  }

  /**
   * Takes chunks that have just been finished, and writes what the chunk after each one gets.
   *
   * @param number that of the first chunk
   * @param in holds the inputs that are kept, and then the chunks
   */
  abstract void finish(
      long number, int count, double[] in, double[] out, int outAt, DoubleScratch scratch);

  /** Takes n samples from the one of this number on, and sets their outputs or adds to them. */
  final void take(
      long sample,
      double[] u,
      int uAt,
      double[] y,
      int yAt,
      int n,
      boolean adds,
      Outputs wanted,
      DoubleScratch scratch) {
    int count;
    for (int done = 0; done < n; done += count) {
      int phase = (int) (sample + done) & (size - 1);
      count = Math.min(n - done, batch - ((int) (sample + done) & (batch - 1)));
      int chunks = (phase + count) / size;
      if (chunks == 0) {
        System.arraycopy(u, uAt + done, held, kept + phase, count);
        give(due, phase, y, yAt + done, wanted == Outputs.WANTED ? count : 0, adds);
        continue;
      }
      double[] in = scratch.take(kept + batch);
      double[] out = scratch.take(size + batch);
      try {
        System.arraycopy(held, 0, in, 0, kept + phase);
        System.arraycopy(u, uAt + done, in, kept + phase, count);
        System.arraycopy(due, phase, out, phase, size - phase);
        finish((sample + done) / size, chunks, in, out, size, scratch);
        give(out, phase, y, yAt + done, wanted == Outputs.WANTED ? count : 0, adds);
        System.arraycopy(out, chunks * size, due, 0, size);
        System.arraycopy(in, chunks * size, held, 0, kept + (phase + count) % size);
      } finally {
        scratch.release();
        scratch.release();
      }
    }
  }

  private static void give(double[] from, int at, double[] y, int yAt, int count, boolean adds) {
    if (adds) {
      DoubleKernels.add(count, from, at, ONE, y, yAt);
    } else if (count > 0) {
      System.arraycopy(from, at, y, yAt, count);
    }
  }
}
