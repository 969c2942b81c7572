package io.ssmcascade.kernel.bank;

/**
 * Moves some columns of n rows into a block for each column, and back. Columns are in rising order.
 * Rows are {@code stride} apart, which may be negative, and blocks are {@code ld} apart. It takes a
 * few rows at a time, so that every cache line is used up while it is in L1, whatever the stride.
 */
public final class DoubleColumns {
  private DoubleColumns() {}

  /** From the rows of u to the blocks of x. */
  public static void gather(
      int[] columns, int n, double[] u, int uAt, int stride, double[] x, int xAt, int ld) {
    int squares = squares(columns);
    DoubleSquareTiles.Tile tile = DoubleSquareTiles.forValues(4L * squares * n);
    for (int l = 0; l < n; l += 4) {
      int rows = Math.min(4, n - l);
      int moved = 0;
      if (rows == 4 && squares > 0) {
        tile.transpose(
            squares, u, uAt + l * stride + columns[0], stride, 4, x, xAt + l, ld, 4 * ld);
        moved = 4 * squares;
      }
      for (int i = moved; i < columns.length; i++) {
        for (int k = l; k < l + rows; k++) {
          x[xAt + i * ld + k] = u[uAt + k * stride + columns[i]];
        }
      }
    }
  }

  /** From the blocks of x to the rows of y. */
  public static void scatter(
      int[] columns, int n, double[] x, int xAt, int ld, double[] y, int yAt, int stride) {
    int squares = squares(columns);
    DoubleSquareTiles.Tile tile = DoubleSquareTiles.forValues(4L * squares * n);
    for (int l = 0; l < n; l += 4) {
      int rows = Math.min(4, n - l);
      int moved = 0;
      if (rows == 4 && squares > 0) {
        tile.transpose(
            squares, x, xAt + l, ld, 4 * ld, y, yAt + l * stride + columns[0], stride, 4);
        moved = 4 * squares;
      }
      for (int i = moved; i < columns.length; i++) {
        for (int k = l; k < l + rows; k++) {
          y[yAt + k * stride + columns[i]] = x[xAt + i * ld + k];
        }
      }
    }
  }

  /** Returns how many fours of neighbours the columns start with. */
  private static int squares(int[] columns) {
    int neighbours = 0;
    while (neighbours < columns.length && columns[neighbours] == columns[0] + neighbours) {
      neighbours++;
    }
    return neighbours / 4;
  }
}
