package io.ssmcascade.kernel;

import io.ssmcascade.machine.Platform;
import io.ssmcascade.machine.Shape;
import io.ssmcascade.machine.Tuning;
import java.util.ArrayList;
import java.util.List;

/**
 * The tiles of a band whose diagonals are taken in pairs. Most loads of X straddle two cache lines,
 * and that limits a band's speed. So each load serves one diagonal of its own rows, and the
 * diagonal before it of the rows that are one further down.
 *
 * <p>A wide band is the sum of a few <i>parts</i>, each of neighbouring diagonals. A part is kept
 * as vectors of rows, each with all its diagonals. The first diagonal of each pair is rotated up by
 * one row, so the first row's entries are kept in the last.
 */
public final class DoublePairedBandTiles {
  /** Y += A·X for one part and the tile's own columns, less the first row's rotated entries. */
  interface Tile {
    void multiply(
        double[] a, int aAt, int rows, double[] x, int xAt, int ldx, double[] y, int yAt, int ldy);
  }

  private static final int LANES = DoubleKernels.LANES;

  /** With fewer, the loads that pairs save cost less than moving a sum down by a row. */
  private static final int FEWEST_DIAGONALS = 5;

  /** The most diagonals that C1 can compile for two columns. */
  private static final int MOST_DIAGONALS = 17;

  /** The same for four columns, whose twelve sums need more than 16 registers. */
  private static final int MOST_ON_FOUR = Platform.MANY_REGISTERS ? 10 : 0;

  /** Indexed by the diagonals, less the fewest. Each ends with the tile for one column. */
  private static final Handle[][] HANDLES = new Handle[MOST_DIAGONALS - FEWEST_DIAGONALS + 1][];

  static {
    for (int count = FEWEST_DIAGONALS; count <= MOST_DIAGONALS; count++) {
      int columns = count <= MOST_ON_FOUR ? Tuning.BAND_COLUMNS : 2;
      HANDLES[count - FEWEST_DIAGONALS] =
          new Handle[] {new Handle(columns, count), new Handle(1, count)};
    }
  }

  private DoublePairedBandTiles() {}

  /** Returns whether a band of so many diagonals takes these tiles. */
  public static boolean suit(int diagonals) {
    return Tuning.pairsDiagonals(LANES) && diagonals >= FEWEST_DIAGONALS;
  }

  static List<DoubleKernelHandle<?>> all() {
    List<DoubleKernelHandle<?>> all = new ArrayList<>();
    for (int i = 0; i < HANDLES.length && Tuning.pairsDiagonals(LANES); i++) {
      all.addAll(List.of(HANDLES[i]));
    }
    return all;
  }

  /** Returns how many of the diagonals that are left make the next part. Only the last is odd. */
  private static int part(int left) {
    int parts = (left + MOST_DIAGONALS - 2) / (MOST_DIAGONALS - 1);
    return left <= MOST_DIAGONALS ? left : (left / parts + 1) & -2;
  }

  /** Returns where a row's entry on diagonal d is kept. The rows are a whole number of vectors. */
  public static int index(int row, int d, int rows, int diagonals) {
    int first = 0;
    int count = part(diagonals);
    while (d >= first + count) {
      first += count;
      count = part(diagonals - first);
    }
    boolean rotated = (first + count - d) % 2 == 0;
    int kept = !rotated ? row : row > 0 ? row - 1 : rows - 1;
    return first * rows + start(kept, count) + (d - first) * LANES;
  }

  private static int start(int row, int count) {
    return (row & -LANES) * count + (row & (LANES - 1));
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
    for (int first = 0; first < diagonals && rows > 0; ) {
      int count = part(diagonals - first);
      int j = 0;
      for (Handle handle : HANDLES[count - FEWEST_DIAGONALS]) {
        for (int width = handle.shape.columns(); j + width <= n; j += width) {
          handle.run(a, first * rows, rows, x, xAt + first + j * ldx, ldx, y, yAt + j * ldy, ldy);
        }
      }
      first += count;
    }
  }

  private static final class Handle extends DoubleKernelHandle<Tile> implements Tile {
    Handle(int columns, int diagonals) {
      super(Tile.class, "DoublePairedBandCode", new Shape(1, columns, LANES, LANES, diagonals));
    }

    /** Runs the tile, and adds the terms that it leaves out. */
    void run(
        double[] a, int aAt, int rows, double[] x, int xAt, int ldx, double[] y, int yAt, int ldy) {
      int count = shape.depth();
      forWork((long) rows * count * shape.columns())
          .multiply(a, aAt, rows, x, xAt, ldx, y, yAt, ldy);
      int at = aAt + start(rows - 1, count);
      for (int j = 0; j < shape.columns(); j++, xAt += ldx, yAt += ldy) {
        var sum = y[yAt];
        for (int d = count % 2; d < count; d += 2) {
          sum = Scalar.mulAdd(a[at + d * LANES], x[xAt + d], sum);
        }
        y[yAt] = sum;
      }
    }

    @Override
    public Tile twin() {
      return this;
    }

    @Override
    public void exercise(Tile either, int size, double[] in, double[] out) {
      int rows = (1 + size / 3) * LANES;
      either.multiply(in, size, rows, in, 0, 1, out, 0, rows);
    }

    @Override
    @SuppressWarnings("cast") // The float copy needs it.
    public void multiply(
        double[] a, int aAt, int rows, double[] x, int xAt, int ldx, double[] y, int yAt, int ldy) {
      int count = shape.depth();
      for (int j = 0; j < shape.columns(); j++, xAt += ldx, yAt += ldy) {
        var carry = (double) 0.0;
        for (int i = 0; i < rows; i++) {
          int at = aAt + start(i, count);
          var own = count % 2 > 0 ? Scalar.mulAdd(a[at], x[xAt + i], y[yAt + i]) : y[yAt + i];
          var next = (double) 0.0;
          for (int d = count % 2 + 1; d < count; d += 2) {
            next = Scalar.mulAdd(a[at + (d - 1) * LANES], x[xAt + i + d], next);
            own = Scalar.mulAdd(a[at + d * LANES], x[xAt + i + d], own);
          }
          y[yAt + i] = own + carry;
          carry = next;
        }
      }
    }
  }
}
