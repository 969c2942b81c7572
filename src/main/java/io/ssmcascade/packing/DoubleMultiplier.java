package io.ssmcascade.packing;

/** A constant matrix that multiplies column-major blocks. */
public interface DoubleMultiplier {
  int rows();

  int columns();

  long bytes();

  /** Y = A·X, or Y += A·X, for n columns. */
  void multiply(int n, double[] x, int xAt, int ldx, double[] y, int yAt, int ldy, boolean add);

  /** As {@link #multiply} for one column, where only the rows in [from, to) need to be right. */
  void multiplyRows(int from, int to, double[] x, int xAt, double[] y, boolean add);

  /**
   * Returns whether each output is one chain, so that {@link #addColumns} can build it in steps.
   */
  boolean isChained();

  /**
   * Adds the terms of the columns [from, to) to y, where the rows above {@code row} do not matter.
   */
  void addColumns(int from, int to, int row, double[] x, double[] y);
}
