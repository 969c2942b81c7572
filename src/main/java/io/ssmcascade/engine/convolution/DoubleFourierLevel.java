package io.ssmcascade.engine.convolution;

import io.ssmcascade.kernel.DoubleScratch;
import io.ssmcascade.kernel.fourier.DoubleSpectrum;
import io.ssmcascade.kernel.fourier.DoubleTransform;
import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.packing.DoubleRounding;
import java.util.Arrays;

/**
 * A Fourier tier. Chunk j − k gives chunk j its product with the taps from (k − 1)·size to (k +
 * 1)·size, of which the upper half is wanted. Each chunk is transformed once, and so is each sum.
 */
final class DoubleFourierLevel extends DoublePartitionLevel {

  /** Samples whose spectra stay in L1, where that is a few chunks. */
  private static final int BATCH = 1 << 9;

  private static final int LANES = DoubleSpectrum.LANES;

  private final DoubleTransform transform;
  private final DoubleSpectrum[] taps;

  /** The chunks in one of the tier above, or 0 at the top. */
  private final int parts;

  /** The spectra of the last chunks, which get their room when the first chunk ends. */
  private double[] spectra = new double[0];

  private int filled;

  private DoubleFourierLevel(
      int size, int parts, DoubleTransform transform, DoubleSpectrum[] taps) {
    super(size, batch(size, parts), 0);
    this.parts = parts;
    this.transform = transform;
    this.taps = taps;
  }

  static int batch(int size, int parts) {
    int most = Math.max(BATCH, 4 * size);
    return parts == 0 ? most : Math.min(most, parts * size);
  }

  /**
   * Transforms a column of taps, for a tier with so many chunks in one of the next, or 0 if there
   * is none.
   */
  static DoublePartitionLevel of(
      BandMatrix column, int size, DoubleTransform transform, int parts) {
    DoubleSpectrum[] taps =
        new DoubleSpectrum[parts > 0 ? parts - 1 : (column.rows() + size - 2) / size];
    for (int k = 0; k < taps.length; k++) {
      double[] block = new double[2 * size];
      for (int i = 1; i < block.length && k * size + i < column.rows(); i++) {
        DoubleRounding.store(column.get(k * size + i, 0), block, i);
      }
      taps[k] = new DoubleSpectrum(transform, block);
    }
    return new DoubleFourierLevel(size, parts, transform, taps);
  }

  @Override
  DoublePartitionLevel another() {
    return new DoubleFourierLevel(size, parts, transform, taps);
  }

  @Override
  long bytes() {
    return taps.length * taps[0].bytes() + transform.bytes();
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
    // Skip the last chunk of each partition, since the next level adds what it gives.
    boolean ends = parts > 0 && ((number + count) & (parts - 1)) == 0;
    int n = ends ? count - 1 : count;
    if (n > 0) {
      convolve(n, in, out, outAt, scratch);
    }
    Arrays.fill(out, outAt + n * size, outAt + count * size, 0);
    filled = ends ? 0 : filled + n;
  }

  private void convolve(int n, double[] in, double[] out, int outAt, DoubleScratch scratch) {
    makeRoom(n);
    int stride = transform.size();
    double[] sums = scratch.take(n * stride);
    try {
      transform.enterHalves(in, 0, LANES, spectra, filled * stride, n);
      transform.forward(spectra, filled * stride, n);
      for (int k = 0; k < Math.min(taps.length, filled + n); k++) {
        // The chunks before this one have no spectrum k chunks back.
        int first = Math.max(0, k - filled);
        taps[k].multiply(
            spectra, (filled + first - k) * stride, sums, first * stride, n - first, k > 0);
      }
      transform.inverse(sums, 0, n);
      transform.leaveHalves(sums, 0, n, out, outAt, LANES);
    } finally {
      scratch.release();
    }
  }

  /** The top level moves the spectra that it still needs to the front, once in as many chunks. */
  private void makeRoom(int n) {
    int stride = transform.size();
    int kept = taps.length - 1;
    int room = parts > 0 ? parts : kept + Math.max(kept, batch(size, 0) / size);
    if (spectra.length == 0) {
      spectra = new double[room * stride];
    }
    if (filled + n > room) {
      System.arraycopy(spectra, (filled - kept) * stride, spectra, 0, kept * stride);
      filled = kept;
    }
  }
}
