package io.ssmcascade.operator;

import io.ssmcascade.kernel.DoubleKernels;
import io.ssmcascade.kernel.DoublePacked;
import io.ssmcascade.kernel.DoubleRounding;
import io.ssmcascade.numerics.Grid;
import io.ssmcascade.numerics.Trimmed;
import org.jspecify.annotations.Nullable;

/** A band: by diagonals while it is narrow, and in the dense kernel's panels once it is wide. */
final class DoubleBanded extends DoubleCheckedOperator {
  /** The widest band kept by diagonals. At m = 1024, wider ones are as fast in panels. */
  private static final int NARROW = 9;

  /** A diagonal needs two loads for each multiply-add, where a tile needs under half of one. */
  static final int DIAGONAL_COST = 5;

  private final int lower;
  private final int upper;
  private final double error;
  private final double[] diagonals;
  private final @Nullable DoublePacked packed;

  DoubleBanded(Trimmed trimmed) {
    super(Form.BANDED, trimmed.band());
    Grid band = trimmed.band();
    int m = band.rows();
    lower = band.lower();
    upper = band.upper();
    error = trimmed.error();
    boolean narrow = lower + upper < NARROW && m == band.columns();
    packed = narrow ? null : new DoublePacked(band);
    diagonals = new double[narrow ? (lower + upper + 1) * m : 0];
    for (int j = 0; narrow && j < m; j++) {
      for (int i = band.first(j); i < band.end(j); i++) {
        DoubleRounding.store(band.get(i, j), diagonals, (j - i + lower) * m + i);
      }
    }
    DoubleRounding.flush(diagonals);
  }

  @Override
  void apply(int n, double[] x, int xAt, int ldx, double[] y, int yAt, int ldy) {
    if (packed != null) {
      packed.multiply(n, x, xAt, ldx, y, yAt, ldy, true);
      return;
    }
    for (int j = 0; j < n; j++) {
      DoubleKernels.active()
          .band(rows(), lower, upper, diagonals, x, xAt + j * ldx, y, yAt + j * ldy);
    }
  }

  @Override
  public long bytes() {
    return packed != null ? packed.bytes() : (long) diagonals.length * Double.BYTES;
  }

  @Override
  public double error() {
    return error;
  }

  @Override
  public double cost() {
    return packed != null ? packed.cost() : DIAGONAL_COST * (lower + upper + 2.0) * (rows() + 32);
  }
}
