package io.ssmcascade.kernel;

import io.ssmcascade.machine.Platform;
import io.ssmcascade.machine.Shape;
import java.util.List;

/** Y += A·X for a diagonal. Entry (i, i) is a[i], and with pairs entry (i, i xor 1) is a[m + i]. */
public final class DoubleDiagonalTiles extends DoubleKernelHandle<DoubleDiagonalTiles.Tile> {
  /** For at least a vector of rows, which with pairs are an even number. */
  interface Tile {
    /** Goes down one column, whose rows are whole vectors. */
    void column(int rows, double[] a, double[] x, int xAt, double[] y, int yAt);

    void multiply(
        int rows, int n, double[] a, double[] x, int xAt, int ldx, double[] y, int yAt, int ldy);
  }

  /** The tiles for a real diagonal. */
  public static final DoubleDiagonalTiles REAL = new DoubleDiagonalTiles(false);

  /** The tiles for 2 × 2 blocks. */
  public static final DoubleDiagonalTiles PAIRS = new DoubleDiagonalTiles(true);

  private static final int LANES = DoubleKernels.LANES;

  /** Values of X that pass each part of the diagonal together, and stay in L1. */
  private static final int BLOCK = 8192 / Double.BYTES;

  /** Fewer columns do not repay holding the diagonal in registers. */
  private static final int FEWEST_COLUMNS = 4;

  private final boolean pairs;

  private final Tile twin =
      new Tile() {
        @Override
        public void column(int rows, double[] a, double[] x, int xAt, double[] y, int yAt) {
          scalar(0, rows, 1, a, x, xAt, 0, y, yAt, 0);
        }

        @Override
        public void multiply(
            int rows,
            int n,
            double[] a,
            double[] x,
            int xAt,
            int ldx,
            double[] y,
            int yAt,
            int ldy) {
          scalar(0, rows, n, a, x, xAt, ldx, y, yAt, ldy);
        }
      };

  private DoubleDiagonalTiles(boolean pairs) {
    super(Tile.class, "DoubleDiagonalCode", new Shape(2, 1, DoubleKernels.LANES, 0, pairs ? 2 : 1));
    this.pairs = pairs;
  }

  static List<DoubleKernelHandle<?>> inUse() {
    return Platform.SHUFFLES ? List.of(REAL, PAIRS) : List.of(REAL);
  }

  @Override
  public Tile twin() {
    return twin;
  }

  @Override
  public void exercise(Tile either, int size, double[] in, double[] out) {
    int rows = LANES + 2 * size;
    either.multiply(rows, 1 + size / 4, in, in, 0, rows, out, 0, rows);
    // C2 unrolls a loop by the iterations that it has seen, so this column is tall.
    either.column(LANES * (1 + 8 * size), in, in, 0, out, 0);
  }

  /** Multiplies n columns of m rows. */
  public void multiply(
      int m, int n, double[] a, double[] x, int xAt, int ldx, double[] y, int yAt, int ldy) {
    if (m < LANES || (pairs && !Platform.SHUFFLES) || !isCompiled(2L * m * n)) {
      scalar(0, m, n, a, x, xAt, ldx, y, yAt, ldy);
      return;
    }
    int body = pairs ? m & -2 : m;
    if (n < FEWEST_COLUMNS || m >= BLOCK / FEWEST_COLUMNS) {
      body &= -LANES;
      for (int j = 0; j < n; j++) {
        tile().column(body, a, x, xAt + j * ldx, y, yAt + j * ldy);
      }
    } else {
      for (int j = 0, step = BLOCK / m; j < n; j += step) {
        tile()
            .multiply(body, Math.min(step, n - j), a, x, xAt + j * ldx, ldx, y, yAt + j * ldy, ldy);
      }
    }
    if (body < m) {
      scalar(body, m, n, a, x, xAt, ldx, y, yAt, ldy);
    }
  }

  private void scalar(
      int from,
      int m,
      int n,
      double[] a,
      double[] x,
      int xAt,
      int ldx,
      double[] y,
      int yAt,
      int ldy) {
    for (int j = 0; j < n; j++, xAt += ldx, yAt += ldy) {
      for (int i = from; i < m; i++) {
        var sum = Scalar.mulAdd(a[i], x[xAt + i], y[yAt + i]);
        y[yAt + i] =
            pairs && (i ^ 1) < m ? Scalar.mulAdd(a[a.length / 2 + i], x[xAt + (i ^ 1)], sum) : sum;
      }
    }
  }
}
