package io.ssmcascade.operator;

import io.ssmcascade.kernel.DoubleKernels;
import io.ssmcascade.kernel.DoubleRounding;
import io.ssmcascade.numerics.Grid;

/** A real diagonal, or 2 × 2 blocks that multiply (real, imaginary) pairs by complex numbers. */
final class DoubleDiagonal extends DoubleCheckedOperator {
  private final boolean paired;
  private final double[] entries;

  DoubleDiagonal(Grid matrix) {
    super(Form.DIAGONAL, matrix);
    int m = matrix.rows();
    paired = matrix.lower() + matrix.upper() > 0;
    entries = new double[paired ? 2 * m : m];
    for (int i = 0; i < m; i++) {
      DoubleRounding.store(matrix.get(i, i), entries, i);
      if (paired && (i ^ 1) < m) {
        DoubleRounding.store(matrix.get(i, i ^ 1), entries, m + i);
      }
    }
    DoubleRounding.flush(entries);
  }

  @Override
  void apply(int n, double[] x, int xAt, int ldx, double[] y, int yAt, int ldy) {
    DoubleKernels kernels = DoubleKernels.active();
    for (int j = 0; j < n; j++) {
      if (paired) {
        kernels.pairs(rows(), entries, x, xAt + j * ldx, y, yAt + j * ldy);
      } else {
        kernels.band(rows(), 0, 0, entries, x, xAt + j * ldx, y, yAt + j * ldy);
      }
    }
  }

  @Override
  public long bytes() {
    return (long) entries.length * Double.BYTES;
  }

  @Override
  public double cost() {
    return DoubleBanded.DIAGONAL_COST * (paired ? 3.0 : 2.0) * (rows() + 32);
  }
}
