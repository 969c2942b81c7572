package io.ssmcascade.operator;

import io.ssmcascade.kernel.DoubleScratch;
import io.ssmcascade.machine.Tuning;
import io.ssmcascade.numerics.BandMatrix;

/** A diagonal, real or complex, plus what is left of the matrix at the rank that it needs. */
final class DoubleDiagonalPlusLowRank extends DoubleCheckedOperator {
  private final DoubleDiagonal diagonal;
  private final DoubleFactors rest;

  DoubleDiagonalPlusLowRank(BandMatrix matrix, BandMatrix diagonalPart, double tolerance) {
    super(Form.DPLR, matrix);
    diagonal = new DoubleDiagonal(diagonalPart);
    rest = new DoubleFactors(matrix.plus(-1, diagonalPart), tolerance);
  }

  @Override
  void apply(int n, double[] x, int xAt, int ldx, double[] y, int yAt, int ldy) {
    int step = Tuning.columnsInCache(2L * rows() * Double.BYTES, bytes());
    DoubleScratch scratch = DoubleScratch.get();
    double[] work = scratch.take(rank() * Math.min(n, step));
    try {
      for (int j = 0; j < n; j += step) {
        int count = Math.min(step, n - j);
        diagonal.apply(count, x, xAt + j * ldx, ldx, y, yAt + j * ldy, ldy);
        rest.apply(count, x, xAt + j * ldx, ldx, y, yAt + j * ldy, ldy, work);
      }
    } finally {
      scratch.release();
    }
  }

  @Override
  public int rank() {
    return rest.rank();
  }

  @Override
  public long bytes() {
    return diagonal.bytes() + rest.bytes();
  }

  @Override
  public double error() {
    return rest.error();
  }

  @Override
  public double cost() {
    return diagonal.cost() + rest.cost();
  }
}
