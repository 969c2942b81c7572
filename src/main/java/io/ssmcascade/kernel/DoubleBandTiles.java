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

  /** C1 can compile this many multiply-adds of each vector of rows, and no more. */
  private static final int MOST_TERMS = 18;

  private static final int MOST_TERMS_WITH_LOOP = 12;

  /** The most diagonals that are written out, which then have two columns. */
  private static final int MOST_UNROLLED = MOST_TERMS / 2;

  /** A wider band has a loop that takes so many diagonals at a time, and the rest written out. */
  static final int STEPS = MOST_TERMS / WIDTH / 2;

  // Each list has its tallest tile first, and ends with a tile of one vector for the rows left
  // over.
  private static final Handle[] WIDE = {handle(2, WIDTH, 0), handle(1, WIDTH, 0)};
  private static final Handle[] SINGLE = {handle(TALLEST, 1, 0), handle(1, 1, 0)};
  private static final Handle[] SINGLE_TRIDIAGONAL = {handle(4, 1, 3), SINGLE[1]};

  /** Indexed by the diagonals that are written out, less one. */
  private static final Handle[][] UNROLLED = unrolled(MOST_UNROLLED, 0);

  private static final Handle[][] LOOPED = unrolled(STEPS, STEPS);

  private DoubleBandTiles() {}

  private static Handle handle(int vectors, int columns, int diagonals) {
    return new Handle(new Shape(vectors, columns, LANES, GROUP, diagonals));
  }

  private static Handle[][] unrolled(int most, int steps) {
    Handle[][] handles = new Handle[most][];
    for (int count = 1; count <= most; count++) {
      int terms = (count + steps) * WIDTH;
      int columns = terms <= MOST_TERMS ? WIDTH : 2;
      int vectors = steps == 0 || terms <= MOST_TERMS_WITH_LOOP ? 2 : 1;
      handles[count - 1] =
          new Handle[] {
            new Handle(new Shape(vectors, columns, LANES, GROUP, count, steps)),
            new Handle(new Shape(1, columns, LANES, GROUP, count, steps))
          };
    }
    return handles;
  }

  private static Handle[] wide(int diagonals) {
    if (!Tuning.UNROLLS_BANDS) {
      return WIDE;
    }
    return diagonals <= MOST_UNROLLED ? UNROLLED[diagonals - 1] : LOOPED[(diagonals - 1) % STEPS];
  }

  static List<DoubleKernelHandle<?>> all() {
    List<DoubleKernelHandle<?>> all = new ArrayList<>(List.of(SINGLE));
    all.add(SINGLE_TRIDIAGONAL[0]);
    for (int diagonals = Tuning.UNROLLS_BANDS ? MOST_UNROLLED + STEPS : 1;
        diagonals > 0;
        diagonals--) {
      all.addAll(List.of(wide(diagonals)));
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
    Handle[] wide = wide(diagonals);
    int width = wide[0].shape.columns();
    for (; n >= width; n -= width, xAt += width * ldx, yAt += width * ldy) {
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
      int rows = (1 + size / (shape.depth() > 0 && shape.chunk() == 0 ? 2 : 8)) * shape.height();
      int diagonals =
          shape.depth() > 0 ? shape.depth() + shape.chunk() * (1 + size % 4) : 1 + size / 2;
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
          int at = start(i, diagonals);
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
