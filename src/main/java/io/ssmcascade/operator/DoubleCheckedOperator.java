package io.ssmcascade.operator;

import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.numerics.Check;

/** The base of the library's operators: it checks the arguments, and a subclass trusts them. */
abstract class DoubleCheckedOperator implements DoubleOperator {
  private final Form form;
  private final int rows;
  private final int columns;

  DoubleCheckedOperator(Form form, BandMatrix matrix) {
    this.form = form;
    this.rows = matrix.rows();
    this.columns = matrix.columns();
  }

  /** Y += A·X for n > 0 columns. */
  abstract void apply(int n, double[] x, int xAt, int ldx, double[] y, int yAt, int ldy);

  /**
   * Returns whether {@link #apply} can walk one block from right to left, by a negative stride,
   * with X some columns to the left of Y. It must read each column as X before it writes it as Y.
   */
  boolean runsInPlace() {
    return false;
  }

  @Override
  public final void multiplyAdd(
      double[] x, int xOffset, int ldx, double[] y, int yOffset, int ldy, int count) {
    checkBlocks(rows, columns, x, xOffset, ldx, y, yOffset, ldy, count);
    if (count > 0 && rows > 0 && columns > 0) {
      apply(count, x, xOffset, ldx, y, yOffset, ldy);
    }
  }

  /** Refuses blocks that do not fit their arrays or that overlap, and returns the end of Y's. */
  static long checkBlocks(
      int rows,
      int columns,
      double[] x,
      int xOffset,
      int ldx,
      double[] y,
      int yOffset,
      int ldy,
      int count) {
    Check.range("count", count, 0, Integer.MAX_VALUE);
    long xEnd = Check.block("x", Check.present("x", x).length, xOffset, columns, count, ldx);
    long yEnd = Check.block("y", Check.present("y", y).length, yOffset, rows, count, ldy);
    if (x == y && Math.max(xOffset, yOffset) < Math.min(xEnd, yEnd)) {
      int gap = Math.floorMod(yOffset - xOffset, ldx);
      if (ldx != ldy || gap < columns || gap > ldx - rows) {
        throw Check.bad("y", "a block apart from x, or interleaved with it", "one that overlaps x");
      }
    }
    return yEnd;
  }

  @Override
  public final int rows() {
    return rows;
  }

  @Override
  public final int columns() {
    return columns;
  }

  @Override
  public final Form form() {
    return form;
  }

  @Override
  public final String toString() {
    return form + " " + rows + " x " + columns + ", " + bytes() + " bytes";
  }
}
