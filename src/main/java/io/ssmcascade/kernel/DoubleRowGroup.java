package io.ssmcascade.kernel;

/** The rows of a matrix [E H] that one row tile gives at once. */
public final class DoubleRowGroup {
  /** Its first row. */
  final int top;

  /** Its rows, a power of two. */
  final int rows;

  /** E's columns. */
  final int carried;

  /** The columns of both, without H's trailing zeros. */
  final int depth;

  /** The entries, a column at a time. */
  final double[] entries;

  /** Takes the entries of the first {@code depth} columns, a column at a time. */
  public DoubleRowGroup(int top, int rows, int carried, double[] entries, int depth) {
    this.top = top;
    this.rows = rows;
    this.carried = carried;
    this.entries = entries;
    this.depth = depth;
  }

  /** Returns the columns that it reads. */
  public int depth() {
    return depth;
  }
}
