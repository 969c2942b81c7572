package io.ssmcascade.operator;

import io.ssmcascade.kernel.DoubleKernels;
import io.ssmcascade.machine.Tuning;
import io.ssmcascade.numerics.Grid;
import io.ssmcascade.packing.DoubleBand;
import io.ssmcascade.packing.DoubleRounding;
import org.jspecify.annotations.Nullable;

/** A real diagonal, or 2 × 2 blocks that multiply (real, imaginary) pairs by complex numbers. */
final class DoubleDiagonal extends DoubleCheckedOperator {
  private final @Nullable DoubleBand real;
  private final double[] pairs;

  DoubleDiagonal(Grid matrix) {
    super(Form.DIAGONAL, matrix);
    int m = matrix.rows();
    real = matrix.lower() == 0 && matrix.upper() == 0 ? new DoubleBand(matrix) : null;
    pairs = new double[real == null ? 2 * m : 0];
    for (int i = 0; real == null && i < m; i++) {
      DoubleRounding.store(matrix.get(i, i), pairs, i);
      if ((i ^ 1) < m) {
        DoubleRounding.store(matrix.get(i, i ^ 1), pairs, m + i);
      }
    }
    DoubleRounding.flush(pairs);
  }

  @Override
  void apply(int n, double[] x, int xAt, int ldx, double[] y, int yAt, int ldy) {
    if (real != null) {
      real.multiplyAdd(n, x, xAt, ldx, y, yAt, ldy);
      return;
    }
    for (int j = 0; j < n; j++) {
      DoubleKernels.pairs(rows(), pairs, x, xAt + j * ldx, y, yAt + j * ldy);
    }
  }

  @Override
  public long bytes() {
    return real != null ? real.bytes() : (long) pairs.length * Double.BYTES;
  }

  /** Blocks go a column at a time, and cost as much as a band of three diagonals. */
  @Override
  public double cost() {
    return Tuning.bandCost(rows(), real != null ? 1 : 3);
  }
}
