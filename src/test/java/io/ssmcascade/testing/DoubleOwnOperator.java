package io.ssmcascade.testing;

import io.ssmcascade.operator.DoubleOperator;
import io.ssmcascade.operator.Matrix;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;

/** An operator as a user would write one. It counts the columns that it and its squares take. */
public final class DoubleOwnOperator implements DoubleOperator {
  private final Matrix matrix;
  private final boolean squares;
  private final AtomicLong products;

  public DoubleOwnOperator(Matrix matrix, boolean squares, AtomicLong products) {
    this.matrix = matrix;
    this.squares = squares;
    this.products = products;
  }

  @Override
  public int rows() {
    return matrix.rows();
  }

  @Override
  public int columns() {
    return matrix.columns();
  }

  @Override
  public void multiplyAdd(
      double[] x, int xOffset, int ldx, double[] y, int yOffset, int ldy, int count) {
    products.addAndGet(count);
    for (int j = 0; j < count; j++) {
      for (int i = 0; i < rows(); i++) {
        double sum = y[yOffset + i + j * ldy];
        for (int k = 0; k < columns(); k++) {
          sum += matrix.get(i, k) * x[xOffset + k + j * ldx];
        }
        y[yOffset + i + j * ldy] = (double) sum;
      }
    }
  }

  @Override
  public Optional<DoubleOperator> squared() {
    if (!squares) {
      return Optional.empty();
    }
    return Optional.of(
        new DoubleOwnOperator(
            Matrix.of(Plain.times(matrix.toRows(), matrix.toRows())), true, products));
  }
}
