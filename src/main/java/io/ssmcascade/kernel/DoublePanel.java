package io.ssmcascade.kernel;

/**
 * A few vectors of a matrix's rows, over some of its columns: what one dense tile multiplies by. A
 * vector that would pass the matrix's top or bottom moves in and overlaps its neighbour, so no load
 * is masked. Both then give the same values.
 */
public final class DoublePanel {
  private static final double[] NONE = {};

  /** A packed panel's entries, a column at a time, from {@code base} on. */
  final double[] packed;

  final int base;

  /** A matrix that is not packed: entry (i, k) is {@code matrix[at + i + k * lda]}. */
  double[] matrix = NONE;

  int at;
  int lda;

  final int stride;

  /** The columns that are packed. */
  final int depth;

  /** The row where the first vector starts. The others follow it, except the last. */
  int row;

  /** The row where the last vector starts. At the matrix's top or bottom it overlaps another. */
  int lastRow;

  /**
   * Makes a packed panel, in a matrix of {@code rows} rows, whose entries will be in this array.
   */
  public DoublePanel(
      int rows, int row, int vectors, int lanes, int depth, double[] packed, int base) {
    this.packed = packed;
    this.base = base;
    this.depth = depth;
    stride = stride(vectors, lanes);
    place(rows, row, vectors, lanes);
  }

  /** Starts at a row, which may be before the matrix's first. */
  void place(int rows, int first, int vectors, int lanes) {
    row = first < 0 ? first + lanes : first;
    lastRow = first < 0 ? 0 : Math.min(first + (vectors - 1) * lanes, rows - lanes);
  }

  /** Returns the row where one of its vectors starts. */
  public int rowOf(int vector, int vectors, int lanes) {
    return vector == vectors - 1 ? lastRow : row + vector * lanes;
  }

  /**
   * Returns the distance between two columns of a packed panel. The third of three vectors is
   * stored after all columns of the other two, since JDK 17 checks the range at every step of a
   * stride of three.
   */
  static int stride(int vectors, int lanes) {
    return (vectors == 3 ? 2 : vectors) * lanes;
  }

  /** Returns where a vector of column k starts in the packed array. */
  public int indexOf(int vector, int k, int lanes) {
    return base
        + (vector * lanes == stride ? depth * stride + k * lanes : k * stride + vector * lanes);
  }

  /** Adds a convolution, whose entry (i, k) is {@code taps[first + i − k]}. */
  public DoublePanel withTaps(double[] taps, int first) {
    return lying(taps, first, -1);
  }

  /** Points the panel at a column-major matrix that is not packed. */
  DoublePanel lying(double[] a, int aAt, int distance) {
    matrix = a;
    at = aAt;
    lda = distance;
    return this;
  }

  /** Lets go of the caller's array. */
  void release() {
    matrix = NONE;
  }

  /** Returns a panel for a tile's exercise, which reads only this array. */
  static DoublePanel on(double[] values, int vectors, int lanes, int depth) {
    DoublePanel panel = new DoublePanel(vectors * lanes, 0, vectors, lanes, depth, values, 1);
    return panel.lying(values, 0, vectors * lanes);
  }
}
