package io.ssmcascade.kernel.bank;

/**
 * Moves some columns of n rows into a block for each column, and back. Rows are {@code stride}
 * apart, which may be negative, and blocks are {@code ld} apart. It takes a few rows at a time, so
 * that every cache line is used up while it is in L1, whatever the stride.
 */
public final class DoubleColumns {
  private DoubleColumns() {}

  /** From the rows of u to the blocks of x. */
  public static void gather(
      int[] columns, int n, double[] u, int uAt, int stride, double[] x, int xAt, int ld) {
    int l = 0;
    for (; l <= n - 4; l += 4) {
      for (int i = 0; i < columns.length; i++) {
        int from = uAt + l * stride + columns[i];
        int to = xAt + i * ld + l;
        x[to] = u[from];
        x[to + 1] = u[from + stride];
        x[to + 2] = u[from + 2 * stride];
        x[to + 3] = u[from + 3 * stride];
      }
    }
    for (; l < n; l++) {
      for (int i = 0; i < columns.length; i++) {
        x[xAt + i * ld + l] = u[uAt + l * stride + columns[i]];
      }
    }
  }

  /** From the blocks of x to the rows of y. */
  public static void scatter(
      int[] columns, int n, double[] x, int xAt, int ld, double[] y, int yAt, int stride) {
    int l = 0;
    for (; l <= n - 4; l += 4) {
      for (int i = 0; i < columns.length; i++) {
        int from = xAt + i * ld + l;
        int to = yAt + l * stride + columns[i];
        y[to] = x[from];
        y[to + stride] = x[from + 1];
        y[to + 2 * stride] = x[from + 2];
        y[to + 3 * stride] = x[from + 3];
      }
    }
    for (; l < n; l++) {
      for (int i = 0; i < columns.length; i++) {
        y[yAt + l * stride + columns[i]] = x[xAt + i * ld + l];
      }
    }
  }
}
