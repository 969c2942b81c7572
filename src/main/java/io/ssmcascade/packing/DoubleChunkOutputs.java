package io.ssmcascade.packing;

/**
 * The two matrices that give a chunk's outputs: Y = expand·W + head·X. Each output is summed in
 * that order, so a chunk that comes in pieces gets the bits of a whole one.
 */
public interface DoubleChunkOutputs {
  /** Packs the two in whichever way is faster. The head is block Toeplitz, of this many parts. */
  static DoubleChunkOutputs of(Entries expand, Entries head, int parts) {
    return head.rows() == parts && head.columns() == parts && DoubleConvolution.suits(expand)
        ? new DoubleConvolution(expand, head)
        : new DoubleTwoProducts(new DoublePacked(expand), new DoublePacked(head));
  }

  /** Returns the values in a column of Y. */
  int rows();

  /** Returns the values in a column of W. */
  int carried();

  /** Returns the values in a column of X. */
  int columns();

  long bytes();

  /** Gives n whole chunks. Each block's columns are contiguous. */
  void multiply(int n, double[] w, int wAt, double[] x, int xAt, double[] y, int yAt);

  /** y = expand·w for one chunk, where only the rows in [from, to) need to be right. */
  void expand(int from, int to, double[] w, double[] y);

  /** Returns whether each output is one chain, so that its head's terms can be added in steps. */
  boolean isChained();

  /**
   * Adds the terms of the head's columns [from, to) to y, where only the rows in [top, bottom) need
   * to be right. Unless it is chained, they must be all of its columns.
   */
  void addHead(int from, int to, int top, int bottom, double[] x, double[] y);
}
