package io.ssmcascade.kernel;

import io.ssmcascade.machine.InstructionSet;
import io.ssmcascade.machine.Shape;
import io.ssmcascade.machine.Tuning;
import java.util.ArrayList;
import java.util.List;

/** The tiles of a band that is kept by diagonals, in groups of rows. */
public final class DoubleBandTiles {
  /** Y += A·X for the tile's own columns. */
  interface Tile {
    /**
     * Takes the rows [from, to), both multiples of the tile's height. An unrolled tile takes as
     * many diagonals as its shape's depth, from {@code first} on. Any other takes them all.
     */
    void multiply(
        double[] a,
        int diagonals,
        int first,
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

  /**
   * The columns of the widest tile. Columns that are a power of two apart meet in one set of the
   * cache, whose eight ways cannot hold four of X, four of Y, and A.
   */
  private static final int WIDTH = Tuning.UNROLLS_BANDS ? 2 : 4;

  /** The most diagonals of an unrolled tile. C1 cannot compile many more. */
  private static final int MOST_UNROLLED = 9;

  // Each list has its tallest tile first, and ends with a tile of one vector for the rows left
  // over.
  private static final Handle[] WIDE = {handle(2, WIDTH, 0), handle(1, WIDTH, 0)};
  private static final Handle[] SINGLE = {handle(TALLEST, 1, 0), handle(1, 1, 0)};
  private static final Handle[] SINGLE_TRIDIAGONAL = {handle(4, 1, 3), SINGLE[1]};

  /** Indexed by the number of diagonals, less one. */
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
    for (Handle[] handles : Tuning.UNROLLS_BANDS ? UNROLLED : new Handle[][] {WIDE}) {
      all.addAll(List.of(handles));
    }
    return all;
  }

  /** Returns where a row's first entry is. Its others follow, {@link #GROUP} apart. */
  public static int start(int row, int diagonals) {
    return (row & -GROUP) * diagonals + (row & (GROUP - 1));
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
    for (; n >= WIDTH; n -= WIDTH, xAt += WIDTH * ldx, yAt += WIDTH * ldy) {
      if (Tuning.UNROLLS_BANDS) {
        // The diagonals go in as few parts as will do, of nearly equal sizes.
        int first = 0;
        for (int parts = (diagonals - 1) / MOST_UNROLLED + 1; parts > 0; parts--) {
          int count = (diagonals - first) / parts;
          run(UNROLLED[count - 1], a, diagonals, first, rows, x, xAt, ldx, y, yAt, ldy);
          first += count;
        }
      } else {
        run(WIDE, a, diagonals, 0, rows, x, xAt, ldx, y, yAt, ldy);
      }
    }
    for (; n > 0; n--, xAt += ldx, yAt += ldy) {
      run(
          diagonals == 3 ? SINGLE_TRIDIAGONAL : SINGLE,
          a,
          diagonals,
          0,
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
      int first,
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
            .forWork((long) (end - row) * handle.taken(diagonals) * handle.shape.columns())
            .multiply(a, diagonals, first, row, end, x, xAt, ldx, y, yAt, ldy);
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

    /** Returns how many of a band's diagonals one call takes. */
    int taken(int diagonals) {
      return shape.depth() > 0 ? shape.depth() : diagonals;
    }

    @Override
    public Tile twin() {
      return this;
    }

    @Override
    public void exercise(Tile either, int size, double[] in, double[] out) {
      int rows = (1 + size / (shape.depth() > 0 ? 2 : 8)) * shape.height();
      int first = isUnrolled(shape) ? size % 2 : 0;
      either.multiply(in, first + taken(1 + size / 2), first, 0, rows, in, 0, 1, out, 0, rows);
    }

    @Override
    public void multiply(
        double[] a,
        int diagonals,
        int first,
        int from,
        int to,
        double[] x,
        int xAt,
        int ldx,
        double[] y,
        int yAt,
        int ldy) {
      int end = first + taken(diagonals);
      for (int j = 0; j < shape.columns(); j++, xAt += ldx, yAt += ldy) {
        for (int i = from; i < to; i += 2) {
          int at = start(i, diagonals);
          var even = y[yAt + i];
          var odd = y[yAt + i + 1];
          for (int d = first; d < end; d++) {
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
