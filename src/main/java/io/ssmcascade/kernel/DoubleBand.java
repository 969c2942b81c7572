package io.ssmcascade.kernel;

import io.ssmcascade.machine.Tuning;
import io.ssmcascade.machine.Warmup;

/**
 * A square band, kept by diagonals. Rows that lie wholly inside the matrix come in groups of one
 * vector, each with all its diagonals together; the few at either end are summed one by one.
 */
public final class DoubleBand {
  /** Y += A·X for {@code count} rows, a multiple of the tile's height, and for its own columns. */
  interface Tile {
    void multiply(
        int count,
        int diagonals,
        double[] a,
        int aAt,
        double[] x,
        int xAt,
        int ldx,
        double[] y,
        int yAt,
        int ldy);
  }

  private static final int LANES = DoubleKernels.LANES;

  /** The shapes for four columns and for one, each in a tall and a short version. */
  private static final Slot[] SLOTS = {
    new Slot(2, 4), new Slot(1, 4), new Slot(4, 1), new Slot(1, 1)
  };

  private static final class Slot extends Warmup implements Tile {
    private final int vectors;
    private final int columns;
    private Tile tile = this;

    Slot(int vectors, int columns) {
      this.vectors = vectors;
      this.columns = columns;
    }

    Tile forWork(long work) {
      return isCompiled(work) ? vector() : this;
    }

    private Tile vector() {
      if (tile == this) {
        tile = (Tile) DoubleBandTileShapes.of(vectors + "x" + columns);
      }
      return tile;
    }

    @Override
    protected void exercise(boolean scalar, int size) {
      int count = (1 + size / 8) * vectors * LANES;
      (scalar ? this : vector())
          .multiply(
              count,
              1 + size / 2,
              DoubleKernels.IDLE,
              0,
              DoubleKernels.IDLE,
              0,
              1,
              DoubleKernels.SINK,
              0,
              count);
    }

    /** The scalar twin. */
    @Override
    public void multiply(
        int count,
        int diagonals,
        double[] a,
        int aAt,
        double[] x,
        int xAt,
        int ldx,
        double[] y,
        int yAt,
        int ldy) {
      for (int j = 0; j < columns; j++, xAt += ldx, yAt += ldy) {
        for (int i = 0; i < count; i += 2) {
          int at = aAt + i / LANES * diagonals * LANES + i % LANES;
          var first = y[yAt + i];
          var second = y[yAt + i + 1];
          for (int d = 0; d < diagonals; d++) {
            first = Scalar.mulAdd(a[at + d * LANES], x[xAt + i + d], first);
            second = Scalar.mulAdd(a[at + d * LANES + 1], x[xAt + i + d + 1], second);
          }
          y[yAt + i] = first;
          y[yAt + i + 1] = second;
        }
      }
    }
  }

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
    data = new double[m * diagonals];
    for (int i = 0; i < m; i++) {
      int row = i - top();
      boolean grouped = row >= 0 && row < inside;
      int at = grouped ? row / LANES * diagonals * LANES + row % LANES : edge(i);
      for (int d = Math.max(0, lower - i); d < Math.min(diagonals, m + lower - i); d++) {
        DoubleRounding.store(a.get(i, i + d - lower), data, at + d * (grouped ? LANES : 1));
      }
    }
    DoubleRounding.flush(data);
  }

  private int top() {
    return Math.max(0, lower);
  }

  private int edge(int row) {
    return (row < top() ? inside + row : row) * diagonals;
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
      int shape = n - j >= SLOTS[0].columns ? 0 : 2;
      int tall = inside - inside % (SLOTS[shape].vectors * LANES);
      rows(SLOTS[shape], 0, tall, x, xAt + j * ldx, ldx, y, yAt + j * ldy, ldy);
      rows(SLOTS[shape + 1], tall, inside, x, xAt + j * ldx, ldx, y, yAt + j * ldy, ldy);
      for (int end = j + SLOTS[shape].columns; j < end; j++) {
        edgeRows(0, top(), x, xAt + j * ldx, y, yAt + j * ldy);
        edgeRows(top() + inside, m, x, xAt + j * ldx, y, yAt + j * ldy);
      }
    }
  }

  private void rows(
      Slot slot, int from, int to, double[] x, int xAt, int ldx, double[] y, int yAt, int ldy) {
    if (from < to) {
      slot.forWork((long) (to - from) * diagonals * slot.columns)
          .multiply(
              to - from,
              diagonals,
              data,
              from * diagonals,
              x,
              xAt + top() - lower + from,
              ldx,
              y,
              yAt + top() + from,
              ldy);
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
