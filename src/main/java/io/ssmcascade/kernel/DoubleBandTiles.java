package io.ssmcascade.kernel;

import io.ssmcascade.machine.Platform;
import io.ssmcascade.machine.Warmup;

/** The tiles of a band that is kept by diagonals, in groups of rows. */
public final class DoubleBandTiles {
  /**
   * Y += A·X for the tile's own columns, and for {@code count} rows of A from {@code row} on. Both
   * are multiples of the tile's height.
   */
  interface Tile {
    void multiply(
        int count,
        int diagonals,
        double[] a,
        int row,
        double[] x,
        int xAt,
        int ldx,
        double[] y,
        int yAt,
        int ldy);
  }

  private static final int LANES = DoubleKernels.LANES;

  /**
   * The rows of the tallest tile, which therefore reads A in order. Its sums share the cost of
   * starting the loop over a few diagonals. Tuned against m = 1024.
   */
  public static final int GROUP = (Platform.BITS == 512 ? 4 : 8) * LANES;

  /** The shapes for four columns and for one, each in a tall and a short version. */
  private static final Slot[] SLOTS = {
    new Slot(2, 4), new Slot(1, 4), new Slot(GROUP / LANES, 1), new Slot(1, 1)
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
        int row,
        double[] x,
        int xAt,
        int ldx,
        double[] y,
        int yAt,
        int ldy) {
      for (int j = 0; j < columns; j++, xAt += ldx, yAt += ldy) {
        for (int i = 0; i < count; i += 2) {
          int at = start(row + i, diagonals);
          var first = y[yAt + i];
          var second = y[yAt + i + 1];
          for (int d = 0; d < diagonals; d++) {
            first = Scalar.mulAdd(a[at + d * GROUP], x[xAt + i + d], first);
            second = Scalar.mulAdd(a[at + d * GROUP + 1], x[xAt + i + d + 1], second);
          }
          y[yAt + i] = first;
          y[yAt + i + 1] = second;
        }
      }
    }
  }

  private DoubleBandTiles() {}

  /** Returns where a row's first entry is. Its others follow, {@link #GROUP} apart. */
  public static int start(int row, int diagonals) {
    return (row & -GROUP) * diagonals + (row & (GROUP - 1));
  }

  /** Returns how many of n columns the next call takes. */
  public static int width(int n) {
    return n >= SLOTS[0].columns ? SLOTS[0].columns : 1;
  }

  /** Y += A·X for whole vectors of rows, and for as many columns as {@link #width} gave. */
  public static void multiply(
      int rows,
      int diagonals,
      int width,
      double[] a,
      double[] x,
      int xAt,
      int ldx,
      double[] y,
      int yAt,
      int ldy) {
    for (int shape = width > 1 ? 0 : 2, row = 0; row < rows; shape++) {
      Slot slot = SLOTS[shape];
      int count = (rows - row) & -(slot.vectors * LANES);
      if (count > 0) {
        slot.forWork((long) count * diagonals * width)
            .multiply(count, diagonals, a, row, x, xAt + row, ldx, y, yAt + row, ldy);
        row += count;
      }
    }
  }
}
