package io.ssmcascade.kernel;

import io.ssmcascade.machine.Platform;
import io.ssmcascade.machine.Warmup;
import java.util.Arrays;

/** The tiles whose lanes are channels, which together take any number from half a vector on. */
public final class DoubleAcrossTiles {
  /**
   * Y = [Y +] E·W + H·X on each channel, for n chunks and some groups of rows. A value's channels
   * are contiguous, and the last vector of them starts at {@code last}. Each group has E's columns
   * and then H's, one after another in {@code a}.
   */
  interface Tile {
    void multiply(
        int n,
        double[] a,
        int[] groups,
        double[] w,
        int wAt,
        int ldw,
        double[] x,
        int xAt,
        int ldx,
        double[] y,
        int yAt,
        int ldy,
        int channels,
        int last,
        boolean add);
  }

  /** The places in {@code groups} of their first entry, their first row, and E's columns. */
  public static final int START = 0;

  public static final int ROW = 1;
  public static final int CARRIED = 2;

  /** From this place on come H's columns for each group. */
  public static final int DEPTHS = 3;

  private static final int LANES = DoubleKernels.LANES;

  /** The fewest channels. */
  public static final int HALF = Platform.NARROW_VECTORS ? Math.max(2, LANES / 2) : LANES;

  /** The widest tile, in vectors. Four rows of its sums must fit the registers. */
  private static final int MOST_VECTORS = Platform.MANY_REGISTERS ? 4 : 2;

  /** By whole or half vectors, by their number less one, and by the log of a group's rows. */
  private static final Slot[][][] SLOTS = new Slot[2][MOST_VECTORS][4];

  private static final class Slot extends Warmup implements Tile {
    private final int lanes;
    private final int vectors;
    private final int rows;
    private Tile tile = this;

    Slot(int lanes, int vectors, int rows) {
      this.lanes = lanes;
      this.vectors = vectors;
      this.rows = rows;
    }

    private Tile vector() {
      if (tile == this) {
        tile =
            (Tile) DoubleAcrossTileShapes.of(vectors + "x" + rows + (lanes < LANES ? "Half" : ""));
      }
      return tile;
    }

    @Override
    protected void exercise(boolean scalar, int size) {
      int[] groups = {0, 0, size % 3 * 2, size / 4, size / 2};
      double[] idle = DoubleKernels.IDLE;
      int channels = vectors * lanes;
      (scalar ? this : vector())
          .multiply(
              size % 8 == 7 ? 2 : 1,
              idle,
              groups,
              idle,
              0,
              0,
              idle,
              0,
              0,
              DoubleKernels.SINK,
              0,
              0,
              channels,
              channels - lanes,
              size % 2 == 1);
    }

    /** The scalar twin. */
    @Override
    public void multiply(
        int n,
        double[] a,
        int[] groups,
        double[] w,
        int wAt,
        int ldw,
        double[] x,
        int xAt,
        int ldx,
        double[] y,
        int yAt,
        int ldy,
        int channels,
        int last,
        boolean add) {
      int count = last + lanes;
      int carried = groups[CARRIED];
      for (; n > 0; n--, wAt += ldw, xAt += ldx, yAt += ldy) {
        for (int group = DEPTHS, at = groups[START], to = yAt + groups[ROW] * channels;
            group < groups.length;
            group++) {
          for (int row = 0; row < rows; row++, to += channels) {
            if (!add) {
              Arrays.fill(y, to, to + count, 0);
            }
            addRow(count, carried, a, at + row, w, wAt, channels, y, to);
            addRow(count, groups[group], a, at + carried * rows + row, x, xAt, channels, y, to);
          }
          at += (carried + groups[group]) * rows;
        }
      }
    }

    /** Four channels at a time. Those past the last repeat it, and store the same value again. */
    private void addRow(
        int count,
        int depth,
        double[] a,
        int aAt,
        double[] x,
        int xAt,
        int channels,
        double[] y,
        int yAt) {
      for (int c0 = 0; depth > 0 && c0 < count; c0 += 4) {
        int c1 = Math.min(c0 + 1, count - 1);
        int c2 = Math.min(c0 + 2, count - 1);
        int c3 = Math.min(c0 + 3, count - 1);
        var s0 = y[yAt + c0];
        var s1 = y[yAt + c1];
        var s2 = y[yAt + c2];
        var s3 = y[yAt + c3];
        for (int k = 0, at = xAt; k < depth; k++, at += channels) {
          var entry = a[aAt + k * rows];
          s0 = Scalar.mulAdd(x[at + c0], entry, s0);
          s1 = Scalar.mulAdd(x[at + c1], entry, s1);
          s2 = Scalar.mulAdd(x[at + c2], entry, s2);
          s3 = Scalar.mulAdd(x[at + c3], entry, s3);
        }
        y[yAt + c0] = s0;
        y[yAt + c1] = s1;
        y[yAt + c2] = s2;
        y[yAt + c3] = s3;
      }
    }
  }

  static {
    for (int half = 0; half < 2; half++) {
      for (int v = 0; v < MOST_VECTORS; v++) {
        for (int log = 0; log < SLOTS[half][v].length; log++) {
          SLOTS[half][v][log] = new Slot(half == 0 ? LANES : HALF, v + 1, 1 << log);
        }
      }
    }
  }

  private DoubleAcrossTiles() {}

  /** Returns the most rows in a group, which make at least eight chains where they fit. */
  public static int groupRows(int channels) {
    return channels == LANES || channels == HALF ? 8 : 4;
  }

  /** As {@link Tile}, on all the channels, for groups of this many rows. */
  public static void multiply(
      int n,
      int rows,
      double[] a,
      int[] groups,
      double[] w,
      int wAt,
      int ldw,
      double[] x,
      int xAt,
      int ldx,
      double[] y,
      int yAt,
      int ldy,
      int channels,
      boolean add) {
    int half = channels < LANES ? 1 : 0;
    int lanes = channels < LANES ? HALF : LANES;
    for (int c = 0, left = half == 1 ? (channels > HALF ? 2 : 1) : (channels + LANES - 1) / LANES;
        left > 0; ) {
      // Overlapping vectors must share a tile, so none is left alone at the end.
      int vectors = left == MOST_VECTORS + 1 ? left - 2 : Math.min(left, MOST_VECTORS);
      int last = Math.min((vectors - 1) * lanes, channels - c - lanes);
      Slot slot = SLOTS[half][vectors - 1][Integer.numberOfTrailingZeros(rows)];
      Tile tile = slot.isCompiled((long) n * a.length * vectors * lanes) ? slot.vector() : slot;
      tile.multiply(
          n, a, groups, w, wAt + c, ldw, x, xAt + c, ldx, y, yAt + c, ldy, channels, last, add);
      c += vectors * lanes;
      left -= vectors;
    }
  }
}
