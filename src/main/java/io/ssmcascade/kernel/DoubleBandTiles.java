package io.ssmcascade.kernel;

import io.ssmcascade.machine.InstructionSet;
import io.ssmcascade.machine.Shape;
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

  /** The columns of the widest tile. */
  public static final int WIDTH = 4;

  /** Each has a tall tile, and then one for the rows that are left. */
  private static final Handle[] WIDE = {slot(2, WIDTH, 0), slot(1, WIDTH, 0)};

  private static final Handle[] SINGLE = {slot(TALLEST, 1, 0), slot(1, 1, 0)};

  /** A loop of three turns costs more to start than to run, so a tridiagonal's is unrolled. */
  private static final Handle[] TRIDIAGONAL = {slot(4, 1, 3), SINGLE[1]};

  private DoubleBandTiles() {}

  private static Handle slot(int vectors, int columns, int diagonals) {
    return new Handle(new Shape(vectors, columns, LANES, GROUP, diagonals));
  }

  static List<DoubleKernelHandle<?>> all() {
    List<DoubleKernelHandle<?>> all = new ArrayList<>(List.of(WIDE));
    all.addAll(List.of(SINGLE));
    all.add(TRIDIAGONAL[0]);
    return all;
  }

  /** Returns where a row's first entry is. Its others follow, {@link #GROUP} apart. */
  public static int start(int row, int diagonals) {
    return (row & -GROUP) * diagonals + (row & (GROUP - 1));
  }

  /** Y += A·X for whole vectors of rows, and for n columns, which are 1 or {@link #WIDTH}. */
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
    int row = 0;
    for (Handle slot : n > 1 ? WIDE : diagonals == 3 ? TRIDIAGONAL : SINGLE) {
      int end = rows & -slot.shape.height();
      if (end > row) {
        slot.forWork((long) (end - row) * diagonals * n)
            .multiply(a, diagonals, row, end, x, xAt, ldx, y, yAt, ldy);
        row = end;
      }
    }
  }

  private static final class Handle extends DoubleKernelHandle<Tile> implements Tile {
    Handle(Shape shape) {
      super(Tile.class, "DoubleBandCode", shape);
    }

    @Override
    public Tile twin() {
      return this;
    }

    @Override
    public void exercise(Tile either, int size, double[] in, double[] out) {
      int rows = (1 + size / (shape.depth() > 0 ? 2 : 8)) * shape.height();
      either.multiply(
          in, shape.depth() > 0 ? shape.depth() : 1 + size / 2, 0, rows, in, 0, 1, out, 0, rows);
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
}
