package io.ssmcascade.engine.convolution;

import io.ssmcascade.kernel.DoubleKernels;
import io.ssmcascade.kernel.DoubleScratch;
import io.ssmcascade.stream.Outputs;
import java.util.Arrays;

/**
 * One level of a convolution at work on a signal. It adds to each chunk's outputs what finished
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
      long number, int count, double[] in, int inAt, double[] out, DoubleScratch scratch);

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
    int shift = Integer.numberOfTrailingZeros(size);
    int count;
    for (int done = 0; done < n; done += count) {
      int phase = (int) (sample + done) & (size - 1);
      count = Math.min(n - done, batch - ((int) (sample + done) & (batch - 1)));
      int chunks = (phase + count) >> shift;
      boolean gives = wanted == Outputs.WANTED;
      int first = Math.min(count, size - phase);
      if (gives) {
        give(due, phase, y, yAt + done, first, adds);
      }
      if (chunks == 0) {
        System.arraycopy(u, uAt + done, held, kept + phase, count);
        continue;
      }
      double[] copy = scratch.take(kept + batch);
      double[] out = scratch.take(batch);
      try {
        // The inputs are read where they lie, unless some came in an earlier call.
        double[] in = u;
        int inAt = uAt + done - (kept + phase);
        if (inAt < uAt) {
          System.arraycopy(held, 0, copy, 0, kept + phase);
          System.arraycopy(u, uAt + done, copy, kept + phase, count);
          in = copy;
          inAt = 0;
        }
        finish((sample + done) >> shift, chunks, in, inAt, out, scratch);
        if (gives) {
          give(out, 0, y, yAt + done + first, count - first, adds);
        }
        System.arraycopy(out, (chunks - 1) * size, due, 0, size);
        System.arraycopy(in, inAt + chunks * size, held, 0, kept + ((phase + count) & (size - 1)));
      } finally {
        scratch.release();
        scratch.release();
      }
    }
  }

  private static void give(double[] from, int at, double[] y, int yAt, int count, boolean adds) {
    if (adds) {
      DoubleKernels.add(count, from, at, ONE, y, yAt);
    } else {
      System.arraycopy(from, at, y, yAt, count);
    }
  }
}
