package io.ssmcascade.operator;

import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.packing.DoublePacked;

/** Every entry, in panels that skip blocks of zeros. */
final class DoubleDense extends DoubleCheckedOperator {
  private final DoublePacked packed;

  DoubleDense(BandMatrix matrix) {
    super(Form.DENSE, matrix);
    packed = DoublePacked.forLongBlocks(matrix);
  }

  @Override
  void apply(int n, double[] x, int xAt, int ldx, double[] y, int yAt, int ldy) {
    packed.multiply(n, x, xAt, ldx, y, yAt, ldy, true);
  }

  @Override
  boolean runsInPlace() {
    return packed.runsInPlace();
  }

  @Override
  public void multiplyInto(
      double[] x, int xOffset, int ldx, double[] y, int yOffset, int ldy, int count) {
    checkBlocks(rows(), columns(), x, xOffset, ldx, y, yOffset, ldy, count);
    packed.multiply(count, x, xOffset, ldx, y, yOffset, ldy, false);
  }

  @Override
  public long bytes() {
    return packed.bytes();
  }

  @Override
  public double cost() {
    return packed.cost();
  }
}
