package io.ssmcascade.packing;

import io.ssmcascade.kernel.DoubleBandTiles;
import io.ssmcascade.kernel.DoubleKernels;
import io.ssmcascade.kernel.DoublePairedBandTiles;
import io.ssmcascade.machine.Tuning;
import java.util.ArrayList;
import java.util.List;

/**
 * A square band, kept by diagonals. The few rows at either end, where a diagonal leaves the matrix,
 * are small dense blocks. The main diagonal need not be in the band, as in a delay line.
 */
public final class DoubleBand {
  private static final int LANES = DoubleKernels.LANES;

  /** A dense block, with the row and the column of its first entry. */
  private record Corner(DoublePacked packed, int row, int column) {}

  /** A block of a matrix, as a matrix. */
  private record Block(Entries whole, int row, int column, int rows, int columns)
      implements Entries {
    @Override
    public int lower() {
      return rows - 1;
    }

    @Override
    public int upper() {
      return columns - 1;
    }

    @Override
    public double get(int i, int j) {
      return whole.get(row + i, column + j);
    }
  }

  private final int m;
  private final int lower;
  private final int diagonals;
  private final boolean paired;

  /** The first row that is kept by diagonals. */
  private final int top;

  /** How many rows are kept by diagonals, which is a whole number of vectors. */
  private final int inside;

  private final double[] data;
  private final Corner[] corners;

  /** Packs a square matrix, rounding its entries to the element type. */
  public DoubleBand(Entries a) {
    m = a.rows();
    lower = a.lower();
    diagonals = lower + a.upper() + 1;
    // The rows [first, end) have an entry, and those in [firstFull, endFull) have all diagonals.
    int first = Math.max(0, -a.upper());
    int end = Math.min(m, m + lower);
    int firstFull = Math.max(0, lower);
    int endFull = Math.min(m, m - a.upper());
    top = first + roundUp(firstFull - first, LANES);
    int rows = (endFull - top) & -LANES;
    if (top + rows < end && end - (top + rows) < LANES) {
      // A corner lower than a vector would need narrow vectors.
      rows -= LANES;
    }
    inside = Math.max(0, rows);

    paired = DoublePairedBandTiles.suit(diagonals);
    data = new double[roundUp(inside, paired ? LANES : DoubleBandTiles.GROUP) * diagonals];
    for (int i = 0; i < inside; i++) {
      for (int d = 0; d < diagonals; d++) {
        int at =
            paired
                ? DoublePairedBandTiles.index(i, d, inside, diagonals)
                : DoubleBandTiles.index(i, d, diagonals);
        DoubleRounding.store(a.get(top + i, top + i + d - lower), data, at);
      }
    }
    DoubleRounding.flush(data);

    List<Corner> ends = new ArrayList<>();
    if (inside == 0) {
      addCorner(ends, a, first, end);
    } else {
      addCorner(ends, a, first, top);
      addCorner(ends, a, top + inside, end);
    }
    corners = ends.toArray(new Corner[0]);
  }

  private static int roundUp(int count, int powerOfTwo) {
    return (count + powerOfTwo - 1) & -powerOfTwo;
  }

  /** Packs the rows [from, to), if there are any, over the columns that their band reaches. */
  private static void addCorner(List<Corner> corners, Entries a, int from, int to) {
    if (from < to) {
      int column = Math.max(0, from - a.lower());
      int columns = Math.min(a.columns(), to + a.upper()) - column;
      corners.add(
          new Corner(
              new DoublePacked(new Block(a, from, column, to - from, columns)), from, column));
    }
  }

  public long bytes() {
    long bytes = (long) data.length * Double.BYTES;
    for (Corner corner : corners) {
      bytes += corner.packed.bytes();
    }
    return bytes;
  }

  /** Returns the cost of one of many columns, in multiply-adds at the machine's peak. */
  public double cost() {
    return Tuning.bandCost(m, diagonals);
  }

  /** Y += A·X for n columns. */
  public void multiplyAdd(int n, double[] x, int xAt, int ldx, double[] y, int yAt, int ldy) {
    for (int j = 0; j < n; j += Tuning.BLOCK_COLUMNS) {
      int count = Math.min(Tuning.BLOCK_COLUMNS, n - j);
      int from = xAt + j * ldx;
      int to = yAt + j * ldy;
      int first = from + top - lower;
      if (paired) {
        DoublePairedBandTiles.multiply(
            data, diagonals, inside, count, x, first, ldx, y, to + top, ldy);
      } else {
        DoubleBandTiles.multiply(data, diagonals, inside, count, x, first, ldx, y, to + top, ldy);
      }
      for (Corner corner : corners) {
        corner.packed.multiply(count, x, from + corner.column, ldx, y, to + corner.row, ldy, true);
      }
    }
  }
}
