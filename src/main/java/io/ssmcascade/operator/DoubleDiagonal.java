package io.ssmcascade.operator;

import io.ssmcascade.kernel.DoubleDiagonalTiles;
import io.ssmcascade.kernel.DoubleKernels;
import io.ssmcascade.machine.Tuning;
import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.packing.DoublePacked;
import io.ssmcascade.packing.DoubleRounding;
import org.jspecify.annotations.Nullable;

/** A real diagonal, or 2 × 2 blocks that multiply (real, imaginary) pairs by complex numbers. */
final class DoubleDiagonal extends DoubleCheckedOperator {
  private final boolean real;

  /** A single 2 × 2 block has no zeros, so it takes the dense tiles of two lanes. */
  private final @Nullable DoublePacked full;

  private final double[] entries;

  DoubleDiagonal(BandMatrix matrix) {
    super(Form.DIAGONAL, matrix);
    int m = matrix.rows();
    real = matrix.lower() == 0 && matrix.upper() == 0;
    full = !real && m == 2 ? new DoublePacked(matrix) : null;
    entries = new double[real ? m : 2 * m];
    for (int i = 0; i < m; i++) {
      DoubleRounding.store(matrix.get(i, i), entries, i);
      if (!real && (i ^ 1) < m) {
        DoubleRounding.store(matrix.get(i, i ^ 1), entries, m + i);
      }
    }
    DoubleRounding.flush(entries);
  }

  @Override
  void apply(int n, double[] x, int xAt, int ldx, double[] y, int yAt, int ldy) {
    if (full != null) {
      full.multiply(n, x, xAt, ldx, y, yAt, ldy, true);
    } else if (rows() == 1 && ldx == 1 && ldy == 1) {
      DoubleKernels.add(n, x, xAt, entries, y, yAt);
    } else {
      (real ? DoubleDiagonalTiles.REAL : DoubleDiagonalTiles.PAIRS)
          .multiply(rows(), n, entries, x, xAt, ldx, y, yAt, ldy);
    }
  }

  @Override
  boolean runsInPlace() {
    return full == null || full.runsInPlace();
  }

  @Override
  public long bytes() {
    return (long) entries.length * Double.BYTES;
  }

  @Override
  public double cost() {
    return Tuning.diagonalCost(rows(), real ? 1 : 2, DoubleKernels.LANES);
  }
}
