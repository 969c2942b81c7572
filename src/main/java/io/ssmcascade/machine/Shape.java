package io.ssmcascade.machine;

/**
 * A register tile, as numbers. Each is a constant in the tile's code.
 *
 * @param vectors the vectors that it loads in one step
 * @param columns the sums that each of those vectors enters
 * @param lanes the elements in one vector
 * @param stride the distance between the vectors of two steps, or 0 if any will do
 * @param depth the steps, or 0 if any number will do. A fixed one also fixes the blocks' strides
 * @param chunk the samples in a chunk, for a Toeplitz tile, or 0
 */
public record Shape(int vectors, int columns, int lanes, int stride, int depth, int chunk) {
  /** Returns the shape of a tile that is not for chunks. */
  public Shape(int vectors, int columns, int lanes, int stride, int depth) {
    this(vectors, columns, lanes, stride, depth, 0);
  }

  /** Returns how many of n columns the tile can take. */
  public int share(int n) {
    // A division would take as long as a small tile.
    return (columns & (columns - 1)) == 0 ? n & -columns : n < columns ? 0 : n - n % columns;
  }

  /** Returns the elements in one step's vectors. */
  public int height() {
    return vectors * lanes;
  }

  /**
   * Returns whether a fixed depth also fixes Y's layout: the tile gives all of a contiguous block's
   * rows.
   */
  public boolean isWhole() {
    return depth > 0 && (vectors == 1 || depth == height());
  }
}
