package io.ssmcascade.packing;

/** A constant matrix that multiplies column-major blocks. */
public interface DoubleMultiplier {
  int rows();

  int columns();

  long bytes();

  /** Returns whether every value of X enters a product, if only with a zero. */
  boolean readsAll();

  /** Y = A·X, or Y += A·X, for n columns. */
  void multiply(int n, double[] x, int xAt, int ldx, double[] y, int yAt, int ldy, boolean add);
}
