package io.ssmcascade.operator;

import io.ssmcascade.kernel.DoubleKernels;
import io.ssmcascade.kernel.DoublePrefetch;
import io.ssmcascade.kernel.DoubleScratch;
import io.ssmcascade.machine.Tuning;
import io.ssmcascade.numerics.Check;

/**
 * One-off products on the caller's own column-major arrays, as BLAS's gemm and gemv. Nothing is
 * packed, and nothing is allocated once warm. For many calls with one matrix, a {@link
 * DoubleOperator} is faster. Y must not overlap A or X.
 */
public final class DoubleProducts {
  /** Columns of A that pass a block of X and Y together. */
  private static final int DEPTH = 128;

  /** From this many columns on, it pays to copy Aᵀ a panel at a time, and to use the tiles. */
  private static final int MANY = 12;

  private static final int PANEL_ROWS = 4 * DoubleKernels.LANES;

  private enum Kind {
    SET,
    ADD,
    SET_TRANSPOSED,
    ADD_TRANSPOSED
  }

  private DoubleProducts() {}

  /**
   * Computes Y = A·X, whatever Y held.
   *
   * @param rows A's rows
   * @param columns A's columns
   * @param a holds entry (i, j) of A at {@code aOffset + i + j * lda}
   * @param aOffset the index of A's first entry
   * @param lda the distance between A's columns
   * @param x holds X, which has {@code columns} rows
   * @param xOffset the index of X's first entry
   * @param ldx the distance between X's columns
   * @param y holds Y, which has {@code rows} rows
   * @param yOffset the index of Y's first entry
   * @param ldy the distance between Y's columns
   * @param count the number of columns in X and in Y
   */
  public static void multiply(
      int rows,
      int columns,
      double[] a,
      int aOffset,
      int lda,
      double[] x,
      int xOffset,
      int ldx,
      double[] y,
      int yOffset,
      int ldy,
      int count) {
    product(Kind.SET, rows, columns, a, aOffset, lda, x, xOffset, ldx, y, yOffset, ldy, count);
  }

  /**
   * Computes Y += A·X.
   *
   * @param rows A's rows
   * @param columns A's columns
   * @param a holds entry (i, j) of A at {@code aOffset + i + j * lda}
   * @param aOffset the index of A's first entry
   * @param lda the distance between A's columns
   * @param x holds X, which has {@code columns} rows
   * @param xOffset the index of X's first entry
   * @param ldx the distance between X's columns
   * @param y holds Y, which has {@code rows} rows
   * @param yOffset the index of Y's first entry
   * @param ldy the distance between Y's columns
   * @param count the number of columns in X and in Y
   */
  public static void multiplyAdd(
      int rows,
      int columns,
      double[] a,
      int aOffset,
      int lda,
      double[] x,
      int xOffset,
      int ldx,
      double[] y,
      int yOffset,
      int ldy,
      int count) {
    product(Kind.ADD, rows, columns, a, aOffset, lda, x, xOffset, ldx, y, yOffset, ldy, count);
  }

  /**
   * Computes Y = Aᵀ·X, whatever Y held.
   *
   * @param rows A's rows
   * @param columns A's columns
   * @param a holds entry (i, j) of A at {@code aOffset + i + j * lda}
   * @param aOffset the index of A's first entry
   * @param lda the distance between A's columns
   * @param x holds X, which has {@code rows} rows
   * @param xOffset the index of X's first entry
   * @param ldx the distance between X's columns
   * @param y holds Y, which has {@code columns} rows
   * @param yOffset the index of Y's first entry
   * @param ldy the distance between Y's columns
   * @param count the number of columns in X and in Y
   */
  public static void multiplyTransposed(
      int rows,
      int columns,
      double[] a,
      int aOffset,
      int lda,
      double[] x,
      int xOffset,
      int ldx,
      double[] y,
      int yOffset,
      int ldy,
      int count) {
    product(
        Kind.SET_TRANSPOSED,
        rows,
        columns,
        a,
        aOffset,
        lda,
        x,
        xOffset,
        ldx,
        y,
        yOffset,
        ldy,
        count);
  }

  /**
   * Computes Y += Aᵀ·X.
   *
   * @param rows A's rows
   * @param columns A's columns
   * @param a holds entry (i, j) of A at {@code aOffset + i + j * lda}
   * @param aOffset the index of A's first entry
   * @param lda the distance between A's columns
   * @param x holds X, which has {@code rows} rows
   * @param xOffset the index of X's first entry
   * @param ldx the distance between X's columns
   * @param y holds Y, which has {@code columns} rows
   * @param yOffset the index of Y's first entry
   * @param ldy the distance between Y's columns
   * @param count the number of columns in X and in Y
   */
  public static void multiplyAddTransposed(
      int rows,
      int columns,
      double[] a,
      int aOffset,
      int lda,
      double[] x,
      int xOffset,
      int ldx,
      double[] y,
      int yOffset,
      int ldy,
      int count) {
    product(
        Kind.ADD_TRANSPOSED,
        rows,
        columns,
        a,
        aOffset,
        lda,
        x,
        xOffset,
        ldx,
        y,
        yOffset,
        ldy,
        count);
  }

  private static void product(
      Kind kind,
      int rows,
      int columns,
      double[] a,
      int aOffset,
      int lda,
      double[] x,
      int xOffset,
      int ldx,
      double[] y,
      int yOffset,
      int ldy,
      int count) {
    boolean transposed = kind == Kind.SET_TRANSPOSED || kind == Kind.ADD_TRANSPOSED;
    boolean add = kind == Kind.ADD || kind == Kind.ADD_TRANSPOSED;
    int height = transposed ? columns : rows;
    int depth = transposed ? rows : columns;
    Check.range("rows", rows, 0, Integer.MAX_VALUE);
    Check.range("columns", columns, 0, Integer.MAX_VALUE);
    long aEnd = Check.block("a", Check.present("a", a).length, aOffset, rows, columns, lda);
    long yEnd =
        DoubleCheckedOperator.checkBlocks(height, depth, x, xOffset, ldx, y, yOffset, ldy, count);
    if (a == y && Math.max(aOffset, yOffset) < Math.min(aEnd, yEnd)) {
      throw Check.bad("y", "a block apart from a", "one that overlaps a");
    }
    if (transposed && (count < MANY || depth == 0)) {
      DoubleKernels.multiplyTransposed(
          height, depth, count, a, aOffset, lda, x, xOffset, ldx, y, yOffset, ldy, add);
      return;
    }
    boolean prefetches =
        Tuning.prefetches((long) height * depth, (long) height + depth, Double.BYTES, count);
    for (int j = 0; j < count; j += Tuning.BLOCK_COLUMNS) {
      int n = Math.min(Tuning.BLOCK_COLUMNS, count - j);
      if (prefetches) {
        DoublePrefetch.columns(
            n, depth, x, xOffset + j * ldx, ldx, height, y, yOffset + j * ldy, ldy);
      }
      for (int k = 0; k == 0 || k < depth; k += DEPTH) {
        int part = Math.min(DEPTH, depth - k);
        int xAt = xOffset + k + j * ldx;
        int yAt = yOffset + j * ldy;
        if (transposed) {
          byPanels(height, part, n, a, aOffset + k, lda, x, xAt, ldx, y, yAt, ldy, add || k > 0);
        } else {
          DoubleKernels.multiply(
              height, part, n, a, aOffset + k * lda, lda, x, xAt, ldx, y, yAt, ldy, add || k > 0);
        }
      }
    }
  }

  private static void byPanels(
      int rows,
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
      boolean add) {
    DoubleScratch scratch = DoubleScratch.get();
    double[] panel = scratch.take(PANEL_ROWS * DEPTH);
    try {
      for (int row = 0; row < rows; row += PANEL_ROWS) {
        int height = Math.min(PANEL_ROWS, rows - row);
        for (int i = 0; i < height; i++) {
          for (int k = 0; k < depth; k++) {
            panel[i + k * height] = a[aAt + k + (row + i) * lda];
          }
        }
        DoubleKernels.multiply(
            height, depth, n, panel, 0, height, x, xAt, ldx, y, yAt + row, ldy, add);
      }
    } finally {
      scratch.release();
    }
  }
}
