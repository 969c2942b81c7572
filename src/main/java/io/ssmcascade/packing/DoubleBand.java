package io.ssmcascade.packing;

import io.ssmcascade.kernel.DoubleBandTiles;
import io.ssmcascade.kernel.DoubleKernels;
import io.ssmcascade.kernel.Scalar;
import io.ssmcascade.machine.Tuning;

/**
 * A square band, kept by diagonals. Rows that lie wholly inside the matrix come in groups, each
 * with all its diagonals together; the few at either end are summed one by one.
 */
public final class DoubleBand {
  private static final int LANES = DoubleKernels.LANES;

  private final int m;
  private final int lower;
  private final int diagonals;

  /** The rows in whole vectors, from row {@code lower} on. */
  private final int inside;

  /** Their entries, and then those of the other rows, a row at a time. */
  private final double[] data;

  /** Packs a square matrix, rounding its entries to the element type. */
  public DoubleBand(Entries a) {
    m = a.rows();
    lower = a.lower();
    diagonals = lower + a.upper() + 1;
    inside = Math.max(0, m - Math.max(0, lower) - Math.max(0, a.upper())) / LANES * LANES;
    data = new double[(m + padding()) * diagonals];
    for (int i = 0; i < m; i++) {
      int row = i - top();
      boolean grouped = row >= 0 && row < inside;
      int at = grouped ? DoubleBandTiles.start(row, diagonals) : edge(i);
      for (int d = Math.max(0, lower - i); d < Math.min(diagonals, m + lower - i); d++) {
        DoubleRounding.store(
            a.get(i, i + d - lower), data, at + d * (grouped ? DoubleBandTiles.GROUP : 1));
      }
    }
    DoubleRounding.flush(data);
  }

  private int top() {
    return Math.max(0, lower);
  }

  private int edge(int row) {
    return ((row < top() ? inside + row : row) + padding()) * diagonals;
  }

  /** Returns the rows that the last group lacks. */
  private int padding() {
    return -inside & (DoubleBandTiles.GROUP - 1);
  }

  public long bytes() {
    return (long) data.length * Double.BYTES;
  }

  /** Returns the cost of one of many columns, in multiply-adds at the machine's peak. */
  public double cost() {
    return Tuning.bandCost(m, diagonals);
  }

  /** Y += A·X for n columns. */
  public void multiplyAdd(int n, double[] x, int xAt, int ldx, double[] y, int yAt, int ldy) {
    for (int j = 0; j < n; ) {
      int width = n - j >= DoubleBandTiles.WIDTH ? DoubleBandTiles.WIDTH : 1;
      DoubleBandTiles.multiply(
          data,
          diagonals,
          inside,
          width,
          x,
          xAt + j * ldx + top() - lower,
          ldx,
          y,
          yAt + j * ldy + top(),
          ldy);
      for (int end = j + width; j < end; j++) {
        edgeRows(0, top(), x, xAt + j * ldx, y, yAt + j * ldy);
        edgeRows(top() + inside, m, x, xAt + j * ldx, y, yAt + j * ldy);
      }
    }
  }

  private void edgeRows(int from, int to, double[] x, int xAt, double[] y, int yAt) {
    for (int i = from; i < to; i++) {
      var sum = y[yAt + i];
      for (int d = Math.max(0, lower - i), at = edge(i), end = Math.min(diagonals, m + lower - i);
          d < end;
          d++) {
        sum = Scalar.mulAdd(data[at + d], x[xAt + i + d - lower], sum);
      }
      y[yAt + i] = sum;
    }
  }
}
