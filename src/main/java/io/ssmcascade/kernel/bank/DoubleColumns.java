package io.ssmcascade.kernel.bank;

import io.ssmcascade.kernel.filter.DoubleTransposeTiles;

/**
 * Moves some columns of n rows into a block for each column, and back. Columns are in rising order.
 * Rows are {@code stride} apart, which may be negative, and blocks are {@code ld} apart. It takes a
 * few rows at a time, so that every cache line is used up while it is in cache, whatever the
 * stride.
 */
public final class DoubleColumns {
  /** The rows that all the columns pass before the next ones are read. */
  private static final int ROWS = 64;

  private DoubleColumns() {}

  /** From the rows of u to the blocks of x. */
  public static void gather(
      int[] columns, int n, double[] u, int uAt, int stride, double[] x, int xAt, int ld) {
    for (int i = 0, count; i < columns.length; i += count) {
      count = neighbours(columns, i);
      for (int l = 0; l < n; l += ROWS) {
        DoubleTransposeTiles.FROM_ROWS.turn(
            count,
            Math.min(ROWS, n - l),
            u,
            uAt + l * stride + columns[i],
            stride,
            x,
            xAt + i * ld + l,
            ld);
      }
    }
  }

  /** From the blocks of x to the rows of y. */
  public static void scatter(
      int[] columns, int n, double[] x, int xAt, int ld, double[] y, int yAt, int stride) {
    for (int i = 0, count; i < columns.length; i += count) {
      count = neighbours(columns, i);
      for (int l = 0; l < n; l += ROWS) {
        DoubleTransposeTiles.TO_ROWS.turn(
            count,
            Math.min(ROWS, n - l),
            x,
            xAt + i * ld + l,
            ld,
            y,
            yAt + l * stride + columns[i],
            stride);
      }
    }
  }

  /** Returns how many columns from this one on lie side by side. */
  private static int neighbours(int[] columns, int first) {
    int count = 1;
    while (first + count < columns.length && columns[first + count] == columns[first] + count) {
      count++;
    }
    return count;
  }
}
