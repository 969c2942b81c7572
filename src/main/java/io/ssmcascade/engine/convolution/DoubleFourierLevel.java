package io.ssmcascade.engine.convolution;

import io.ssmcascade.kernel.DoubleScratch;
import io.ssmcascade.kernel.fourier.DoubleBins;
import io.ssmcascade.kernel.fourier.DoubleSpectrum;
import io.ssmcascade.kernel.fourier.DoubleTransform;
import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.packing.DoubleRounding;
import java.util.Arrays;

/**
 * A level that works by Fourier transforms. Chunk j − k gives chunk j its product with the taps
 * from (k − 1)·size to (k + 1)·size, of which the upper half is wanted. Each chunk is transformed
 * once, and so is each sum.
 */
final class DoubleFourierLevel extends DoublePartitionLevel {
  /** Samples that go through each pass together, where that is a few chunks. */
  private static final int BATCH = 1 << 11;

  private static final int LANES = DoubleSpectrum.LANES;

  private final DoubleBins bins;
  private final double[] taps;

  /** The partitions of the taps. */
  private final int depth;

  /** The chunks in one of the level above, or 0 at the top. */
  private final int parts;

  /** A ring with the bins of the last chunks, which gets its room when the first chunk ends. */
  private double[] ring = new double[0];

  private final int slots;

  /** The slot for the next chunk. */
  private int next;

  /** The earlier chunks that count, up to the depth. */
  private int filled;

  private DoubleFourierLevel(int size, int parts, DoubleBins bins, double[] taps, int depth) {
    super(size, batch(size, parts), 0);
    this.parts = parts;
    this.bins = bins;
    this.taps = taps;
    this.depth = depth;
    slots = parts > 0 ? depth : depth + batch(size, 0) / size - 1;
  }

  static int batch(int size, int parts) {
    int most = Math.max(BATCH, 4 * size);
    return parts == 0 ? most : Math.min(most, parts * size);
  }

  /**
   * Transforms a column of taps, for a level with so many chunks in one of the next, or 0 if there
   * is none.
   */
  static DoublePartitionLevel of(BandMatrix column, int size, DoubleBins bins, int parts) {
    int depth = parts > 0 ? parts - 1 : (column.rows() + size - 2) / size;
    double[] taps =
        bins.ofTaps(
            depth,
            k -> {
              double[] block = new double[2 * size];
              for (int i = 1; i < block.length && k * size + i < column.rows(); i++) {
                DoubleRounding.store(column.get(k * size + i, 0), block, i);
              }
              return block;
            });
    return new DoubleFourierLevel(size, parts, bins, taps, depth);
  }

  @Override
  DoublePartitionLevel another() {
    return new DoubleFourierLevel(size, parts, bins, taps, depth);
  }

  @Override
  long bytes() {
    return (long) taps.length * Double.BYTES + bins.bytes();
  }

  @Override
  void clear() {
    super.clear();
    next = 0;
    filled = 0;
  }

  @Override
  void copyFrom(DoublePartitionLevel other) {
    super.copyFrom(other);
    DoubleFourierLevel from = (DoubleFourierLevel) other;
    ring = from.ring.clone();
    next = from.next;
    filled = from.filled;
  }

  @Override
  void finish(long number, int count, double[] in, int inAt, double[] out, DoubleScratch scratch) {
    // Skip the last chunk of each partition, since the next level adds what it gives.
    boolean ends = parts > 0 && ((number + count) & (parts - 1)) == 0;
    int n = ends ? count - 1 : count;
    if (n > 0) {
      convolve(n, in, inAt, out, scratch);
    }
    Arrays.fill(out, n * size, count * size, 0);
    next += next + n < slots ? n : n - slots;
    filled = ends ? 0 : Math.min(depth, filled + n);
  }

  private void convolve(int n, double[] in, int inAt, double[] out, DoubleScratch scratch) {
    DoubleTransform transform = bins.transform();
    if (ring.length == 0) {
      ring = new double[slots * bins.stride()];
    }
    double[] w = scratch.take(n * transform.size() + DoubleScratch.SLACK);
    try {
      int at = scratch.alignedStart((long) n * transform.size());
      transform.enterHalves(in, inAt, LANES, w, at, n);
      bins.forward(w, at, n, ring, 0, slots, next);
      bins.sum(ring, 0, slots, next, filled + 1, taps, depth, w, at, n);
      transform.inverse(w, at, n);
      transform.leaveHalves(w, at, n, out, 0, LANES);
    } finally {
      scratch.release();
    }
  }
}
