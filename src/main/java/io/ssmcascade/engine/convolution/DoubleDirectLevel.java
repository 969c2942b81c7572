package io.ssmcascade.engine.convolution;

import io.ssmcascade.kernel.DoubleScratch;
import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.packing.DoublePacked;

/** The level of a short filter: one product with the inputs before each chunk. */
final class DoubleDirectLevel extends DoublePartitionLevel {
  /** Samples that stay in L1. */
  private static final int BATCH = 1 << 10;

  private final DoublePacked matrix;

  private DoubleDirectLevel(DoublePacked matrix) {
    super(matrix.rows(), BATCH, matrix.columns());
    this.matrix = matrix;
  }

  /** Packs a column of taps for chunks of this size. */
  static DoublePartitionLevel of(BandMatrix taps, int size) {
    int past = Math.max(1, taps.rows() - 1);
    return new DoubleDirectLevel(
        new DoublePacked(
            BandMatrix.of(
                size, past, (i, j) -> past + i - j < taps.rows() ? taps.get(past + i - j, 0) : 0)));
  }

  @Override
  DoublePartitionLevel another() {
    return new DoubleDirectLevel(matrix);
  }

  @Override
  long bytes() {
    return matrix.bytes();
  }

  @Override
  void finish(long number, int count, double[] in, int inAt, double[] out, DoubleScratch scratch) {
    // The columns overlap, a chunk apart.
    matrix.multiply(count, in, inAt + size, size, out, 0, size, false);
  }
}
