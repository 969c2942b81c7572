package io.ssmcascade.kernel;

import io.ssmcascade.machine.InstructionSet;
import io.ssmcascade.machine.Shape;
import io.ssmcascade.machine.Tuning;
import java.util.ArrayList;
import java.util.List;

/** The tiles of a band whose diagonals are taken one at a time, in groups of rows. */
public final class DoubleBandTiles {
  /** Y += A·X for the tile's own columns. */
  interface Tile {
    /** Takes the rows [from, to), both multiples of the tile's height. */
    void multiply(
        double[] a,
        int diagonals,
        int from,
        int to,
        double[] x,
        int xAt,
        int ldx,
        double[] y,
        int yAt,
        int ldy);
  }

  private static final int LANES = DoubleKernels.LANES;
  private static final int TALLEST = InstructionSet.CURRENT.bandVectors();

  /** The rows of the tallest tile, which therefore reads A in order. */
  public static final int GROUP = TALLEST * LANES;

  private static final int WIDTH = Tuning.BAND_COLUMNS;

  /** The most diagonals that C1 can compile when they are written out. */
  private static final int MOST_UNROLLED = Tuning.UNROLLS_BANDS ? 4 : 0;

  // Each list has its tallest tile first, and ends with one of a vector for the rows left over.
  private static final Handle[] WIDE = {handle(2, WIDTH, 0), handle(1, WIDTH, 0)};
  private static final Handle[] SINGLE = {handle(TALLEST, 1, 0), handle(1, 1, 0)};
  private static final Handle[] SINGLE_TRIDIAGONAL = {handle(4, 1, 3), SINGLE[1]};

  /** Indexed by the diagonals that are written out, less one. */
  private static final Handle[][] UNROLLED = new Handle[MOST_UNROLLED][];

  static {
    for (int count = 1; count <= MOST_UNROLLED; count++) {
      UNROLLED[count - 1] = new Handle[] {handle(2, WIDTH, count), handle(1, WIDTH, count)};
    }
  }

  private DoubleBandTiles() {}

  private static Handle handle(int vectors, int columns, int diagonals) {
    return new Handle(new Shape(vectors, columns, LANES, GROUP, diagonals));
  }

  static List<DoubleKernelHandle<?>> all() {
    List<DoubleKernelHandle<?>> all = new ArrayList<>(List.of(SINGLE));
    all.add(SINGLE_TRIDIAGONAL[0]);
    all.addAll(List.of(WIDE));
    for (Handle[] handles : UNROLLED) {
      all.addAll(List.of(handles));
    }
    return all;
  }

  /** Returns where a row's entry on diagonal d is kept. */
  public static int index(int row, int d, int diagonals) {
    return (row & -GROUP) * diagonals + (row & (GROUP - 1)) + d * GROUP;
  }

  /** Y += A·X for whole vectors of rows. Row i's first entry meets {@code x[xAt + i]}. */
  public static void multiply(
      double[] a,
      int diagonals,
      int rows,
      int n,
      double[] x,
      int xAt,
      int ldx,
      double[] y,
      int yAt,
      int ldy) {
    Handle[] wide = diagonals <= MOST_UNROLLED ? UNROLLED[diagonals - 1] : WIDE;
    for (; n >= WIDTH; n -= WIDTH, xAt += WIDTH * ldx, yAt += WIDTH * ldy) {
      run(wide, a, diagonals, rows, x, xAt, ldx, y, yAt, ldy);
    }
    for (; n > 0; n--, xAt += ldx, yAt += ldy) {
      run(
          diagonals == 3 ? SINGLE_TRIDIAGONAL : SINGLE,
          a,
          diagonals,
          rows,
          x,
          xAt,
          ldx,
          y,
          yAt,
          ldy);
    }
  }

  private static void run(
      Handle[] handles,
      double[] a,
      int diagonals,
      int rows,
      double[] x,
      int xAt,
      int ldx,
      double[] y,
      int yAt,
      int ldy) {
    int row = 0;
    for (Handle handle : handles) {
      int end = rows & -handle.shape.height();
      if (end > row) {
        handle
            .forWork((long) (end - row) * diagonals * handle.shape.columns())
            .multiply(a, diagonals, row, end, x, xAt, ldx, y, yAt, ldy);
        row = end;
      }
    }
  }

  private static final class Handle extends DoubleKernelHandle<Tile> implements Tile {
    Handle(Shape shape) {
      super(Tile.class, isUnrolled(shape) ? "DoubleUnrolledBandCode" : "DoubleBandCode", shape);
    }

    private static boolean isUnrolled(Shape shape) {
      return shape.depth() > 0 && shape.columns() > 1;
    }

    @Override
    public Tile twin() {
      return this;
    }

    @Override
    public void exercise(Tile either, int size, double[] in, double[] out) {
      int rows = (1 + size / (shape.depth() > 0 ? 2 : 8)) * shape.height();
      int diagonals = shape.depth() > 0 ? shape.depth() : 1 + size / 2;
      either.multiply(in, diagonals, 0, rows, in, 0, 1, out, 0, rows);
    }

    @Override
    public void multiply(
        double[] a,
        int diagonals,
        int from,
        int to,
        double[] x,
        int xAt,
        int ldx,
        double[] y,
        int yAt,
        int ldy) {
      for (int j = 0; j < shape.columns(); j++, xAt += ldx, yAt += ldy) {
        for (int i = from; i < to; i += 2) {
          int at = index(i, 0, diagonals);
          var even = y[yAt + i];
          var odd = y[yAt + i + 1];
          for (int d = 0; d < diagonals; d++) {
            even = Scalar.mulAdd(a[at + d * GROUP], x[xAt + i + d], even);
            odd = Scalar.mulAdd(a[at + d * GROUP + 1], x[xAt + i + d + 1], odd);
          }
          y[yAt + i] = even;
          y[yAt + i + 1] = odd;
        }
      }
    }
  }
}
