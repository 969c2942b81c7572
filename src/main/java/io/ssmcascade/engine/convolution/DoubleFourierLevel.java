package io.ssmcascade.engine.convolution;

import io.ssmcascade.kernel.DoubleScratch;
import io.ssmcascade.kernel.filter.DoubleFourierTiles;
import io.ssmcascade.kernel.filter.DoubleSpectrumTiles;
import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.packing.DoubleRounding;
import java.util.Arrays;

/**
 * A Fourier tier. Chunk j − k gives chunk j its product with the taps from (k − 1)·size to (k +
 * 1)·size, of which the upper half is wanted. Each chunk is transformed once, and so is each sum.
 */
final class DoubleFourierLevel extends DoublePartitionLevel {
  /** Spectra of zeros before the first, which a tile may read. */
  private static final int BEFORE = DoubleSpectrumTiles.COLUMNS - 1;

  /** Samples whose spectra stay in L1, where that is a few chunks. */
  private static final int BATCH = 1 << 9;

  private final DoubleFourierTiles transform;
  private final DoubleSpectrumTiles products;
  private final double[] taps;
  private final int depth;

  /** The chunks in one of the tier above, or 0 at the top. */
  private final int parts;

  /** The spectra of the last chunks, which get their room when the first chunk ends. */
  private double[] spectra = new double[0];

  private int filled;

  private DoubleFourierLevel(int size, int parts, DoubleFourierTiles transform, double[] taps) {
    super(size, batch(size, parts), 0);
    this.parts = parts;
    this.transform = transform;
    this.taps = taps;
    products = DoubleSpectrumTiles.of(size);
    depth = taps.length / transform.stride();
  }

  private static int batch(int size, int parts) {
    int most = Math.max(BATCH, 4 * size);
    return parts == 0 ? most : Math.min(most, parts * size);
  }

  /**
   * Transforms a column of taps, for a tier with so many chunks in one of the next, or 0 if there
   * is none.
   */
  static DoublePartitionLevel of(
      BandMatrix column, int size, DoubleFourierTiles transform, int parts) {
    int depth = parts > 0 ? parts - 1 : (column.rows() + size - 2) / size;
    int stride = transform.stride();
    double[] taps = new double[depth * stride];
    for (int k = 0; k < depth; k++) {
      for (int i = 1; i < 2 * size && k * size + i < column.rows(); i++) {
        DoubleRounding.store(
            column.get(k * size + i, 0) / size,
            taps,
            k * stride + i / size * stride / 2 + i % size);
      }
    }
    transform.forwards(taps, 0, depth);
    DoubleRounding.flush(taps);
    return new DoubleFourierLevel(size, parts, transform, taps);
  }

  @Override
  DoublePartitionLevel another() {
    return new DoubleFourierLevel(size, parts, transform, taps);
  }

  @Override
  long bytes() {
    return (long) taps.length * Double.BYTES;
  }

  @Override
  void clear() {
    super.clear();
    filled = 0;
  }

  @Override
  void copyFrom(DoublePartitionLevel other) {
    super.copyFrom(other);
    spectra = ((DoubleFourierLevel) other).spectra.clone();
    filled = ((DoubleFourierLevel) other).filled;
  }

  @Override
  void finish(long number, int count, double[] in, double[] out, int outAt, DoubleScratch scratch) {
    int stride = transform.stride();
    // What the last chunk of a part of the tier above gives is that tier's to add.
    boolean ends = parts > 0 && ((number + count) & (parts - 1)) == 0;
    int n = ends ? count - 1 : count;
    makeRoom(n);
    int at = (BEFORE + filled) * stride;
    double[] sums = scratch.take(count * stride);
    try {
      for (int j = 0; j < n; j++) {
        System.arraycopy(in, j * size, spectra, at + j * stride, size);
        Arrays.fill(spectra, at + j * stride + size, at + (j + 1) * stride, 0);
      }
      transform.forwards(spectra, at, n);
      products.multiply(n, filled, depth, taps, spectra, at, sums);
      transform.backwards(sums, 0, n);
      for (int j = 0; j < n; j++) {
        System.arraycopy(sums, j * stride + stride / 2, out, outAt + j * size, size);
      }
    } finally {
      scratch.release();
    }
    Arrays.fill(out, outAt + n * size, outAt + count * size, 0);
    filled = ends ? 0 : filled + n;
  }

  /** The top tier moves the spectra that it still needs to the front, once in as many chunks. */
  private void makeRoom(int n) {
    int stride = transform.stride();
    int room = parts > 0 ? parts : depth + Math.max(depth, 2 * batch(size, 0) / size);
    if (spectra.length == 0) {
      spectra = new double[(BEFORE + room) * stride];
    }
    if (filled + n > room) {
      System.arraycopy(
          spectra, (BEFORE + filled - depth) * stride, spectra, BEFORE * stride, depth * stride);
      filled = depth;
    }
  }
}
