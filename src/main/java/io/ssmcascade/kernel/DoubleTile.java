package io.ssmcascade.kernel;

/**
 * The micro-kernel: Y = [Y +] A·X for one packed panel of A.
 *
 * <p>Each output is one chain of multiply-adds in the order of A's columns. Its bits therefore do
 * not depend on the tile's shape, which makes streams and threads repeat the one-shot result.
 */
interface DoubleTile {
  /** Returns the columns of X that the tile takes at a time. */
  int width();

  /**
   * Multiplies {@code n} columns, a multiple of the tile's width. The panel holds {@code depth}
   * columns, each of the tile's height. The last vector of Y starts at row {@code last}, which may
   * be negative, and may overlap another. X and Y must not overlap.
   */
  void multiply(
      int depth,
      int n,
      double[] a,
      int aAt,
      double[] x,
      int xAt,
      int ldx,
      double[] y,
      int yAt,
      int ldy,
      int last,
      boolean add);
}
