package io.ssmcascade.kernel;

/**
 * The micro-kernel: Y = [Y +] A·X for one panel of A, a few vectors high.
 *
 * <p>Each output is one chain of multiply-adds in the order of A's columns. Its bits therefore do
 * not depend on the tile's shape, or on whether a scalar twin stands in for it, which makes cold
 * JVMs, streams and threads repeat the one-shot result.
 */
interface DoubleTile {
  /**
   * Multiplies {@code n} columns, a multiple of the tile's width. The last vector of Y starts at
   * row {@code last}, which may be negative, and may overlap another. X and Y must not overlap.
   *
   * <p>The panel has {@code depth} columns, {@code lda} apart. A packed one holds its vectors one
   * after another, and a strided one holds its rows where Y does. A packed one that is split has
   * all columns of its last vector together, and {@code lda} is then how far after {@code aAt} they
   * start.
   */
  void multiply(
      int depth,
      int n,
      double[] a,
      int aAt,
      int lda,
      double[] x,
      int xAt,
      int ldx,
      double[] y,
      int yAt,
      int ldy,
      int last,
      boolean add);
}
