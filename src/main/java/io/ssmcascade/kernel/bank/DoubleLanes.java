package io.ssmcascade.kernel.bank;

import io.ssmcascade.kernel.DoubleKernelHandle;
import io.ssmcascade.kernel.DoubleKernels;
import java.util.Arrays;
import java.util.List;

/**
 * Moves up to a vector of columns from their rows into successive vectors, and back. Rows are
 * {@code stride} apart, which may be negative. Columns are in rising order.
 */
public final class DoubleLanes {
  private static final int LANES = DoubleKernels.LANES;

  private DoubleLanes() {}

  /** Returns a handle for each tile of this package that this machine uses. */
  static List<DoubleKernelHandle<?>> tiles() {
    return List.of(
        DoubleCopyTiles.HANDLE,
        DoubleStepTiles.SINGLE,
        DoubleStepTiles.PAIR,
        DoubleAdvanceTiles.HANDLE,
        DoublePointTiles.PLAIN,
        DoublePointTiles.TURNED);
  }

  /** Returns whether the columns are one whole vector, which a tile can read where it lies. */
  public static boolean isVector(int[] columns) {
    return columns.length == LANES && columns[LANES - 1] == columns[0] + LANES - 1;
  }

  /** From n rows of u to x. Lanes that have no column get zeros. */
  public static void gather(
      int[] columns, int n, double[] u, int uAt, int stride, double[] x, int xAt) {
    if (isVector(columns)) {
      DoubleCopyTiles.run(n, u, uAt + columns[0], stride, x, xAt, LANES);
      return;
    }
    Arrays.fill(x, xAt, xAt + n * LANES, 0);
    for (int l = 0; l < n; l++) {
      for (int i = 0; i < columns.length; i++) {
        x[xAt + l * LANES + i] = u[uAt + l * stride + columns[i]];
      }
    }
  }

  /** From x to n rows of y. */
  public static void scatter(
      int[] columns, int n, double[] x, int xAt, double[] y, int yAt, int stride) {
    if (isVector(columns)) {
      DoubleCopyTiles.run(n, x, xAt, LANES, y, yAt + columns[0], stride);
      return;
    }
    for (int l = 0; l < n; l++) {
      for (int i = 0; i < columns.length; i++) {
        y[yAt + l * stride + columns[i]] = x[xAt + l * LANES + i];
      }
    }
  }
}
