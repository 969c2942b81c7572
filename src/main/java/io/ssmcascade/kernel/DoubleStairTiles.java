package io.ssmcascade.kernel;

import io.ssmcascade.machine.Platform;
import io.ssmcascade.machine.Warmup;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;

/** The staircase tiles for chunks of one size, widest first, which together take any number. */
public final class DoubleStairTiles {
  /**
   * Y = E·W + H·X for n chunks of {@code size} samples, on one panel of rows from {@code row} on,
   * which go to {@code yAt}. E has {@code order} columns, and is packed by panels. Entry (i, k) of
   * H is {@code taps[ZEROS + i − k]}. Each output is one chain, over E's columns and then H's.
   */
  interface Tile {
    void multiply(
        int n,
        int size,
        int row,
        int order,
        double[] e,
        double[] taps,
        double[] w,
        int wAt,
        double[] x,
        int xAt,
        double[] y,
        int yAt);
  }

  private static final int LANES = DoubleKernels.LANES;

  /** The highest tile, in vectors. Its sums must fit the registers. */
  private static final int MOST_VECTORS = Platform.MANY_REGISTERS ? 4 : 2;

  /** The zeros before the first tap. */
  public static final int ZEROS = MOST_VECTORS * LANES;

  private static final Map<String, Slot> SLOTS = new ConcurrentHashMap<>();

  private static final class Slot extends Warmup implements Tile {
    private final String shape;
    private final int height;
    private final int width;

    /** The only size that it takes, or 0. */
    private final int fixed;

    private Tile tile = this;

    Slot(String shape, int vectors, int width, int fixed) {
      this.shape = shape;
      this.width = width;
      this.fixed = fixed;
      height = vectors * LANES;
    }

    static Slot of(int vectors, int width, int size) {
      String shape = vectors + "x" + width + (size > 0 ? "Of" + size / LANES : "");
      Slot slot = new Slot(shape, vectors, width, size);
      return Objects.requireNonNullElse(SLOTS.putIfAbsent(shape, slot), slot);
    }

    private Tile vector() {
      if (tile == this) {
        tile = (Tile) DoubleStairTileShapes.of(shape);
      }
      return tile;
    }

    @Override
    protected void exercise(boolean scalar, int size) {
      int samples = fixed > 0 ? fixed : 2 * height;
      int row = samples > height && size % 4 == 1 ? height : 0;
      double[] idle = DoubleKernels.IDLE;
      (scalar ? this : vector())
          .multiply(
              width * (size % 8 == 7 ? 2 : 1),
              samples,
              row,
              size / 2,
              idle,
              idle,
              idle,
              0,
              idle,
              0,
              DoubleKernels.SINK,
              0);
    }

    /** The twin is two plain products, of which the second also adds the triangle's zeros. */
    @Override
    public void multiply(
        int n,
        int size,
        int row,
        int order,
        double[] e,
        double[] taps,
        double[] w,
        int wAt,
        double[] x,
        int xAt,
        double[] y,
        int yAt) {
      DoubleKernels.multiply(
          height, order, n, e, row * order, height, w, wAt, order, y, yAt, size, false);
      DoubleKernels.multiply(
          height, row + height, n, taps, ZEROS + row, -1, x, xAt, size, y, yAt, size, true);
    }
  }

  private final int size;
  private final Slot[] slots;

  /** Takes a size that is a power of two, and at least a vector. */
  public DoubleStairTiles(int size) {
    this.size = size;
    int vectors = Math.min(MOST_VECTORS, size / LANES);
    boolean fixed = vectors > 1 && size <= (Platform.MANY_REGISTERS ? 8 : 16) * LANES;
    // With more sums C1 runs out of registers, and the tile may then never reach C2.
    int width = vectors == 4 ? 3 : fixed && Platform.MANY_REGISTERS ? 6 : 4;
    slots =
        new Slot[] {
          Slot.of(vectors, width, fixed ? size : 0), Slot.of(vectors, 2, 0), Slot.of(vectors, 1, 0)
        };
  }

  /** Returns the rows of a panel. */
  public int height() {
    return slots[0].height;
  }

  /** As {@link Tile}, for all the rows of any number of chunks. */
  public void multiply(
      int n,
      int order,
      double[] e,
      double[] taps,
      double[] w,
      int wAt,
      double[] x,
      int xAt,
      double[] y,
      int yAt) {
    for (int i = 0; n > 0; i++) {
      Slot slot = slots[i];
      int count = n < slot.width ? 0 : n - n % slot.width;
      if (count > 0) {
        Tile tile = slot.isCompiled((long) count * size * order) ? slot.vector() : slot;
        for (int row = 0; row < size; row += slot.height) {
          tile.multiply(count, size, row, order, e, taps, w, wAt, x, xAt, y, yAt + row);
        }
        n -= count;
        wAt += count * order;
        xAt += count * size;
        yAt += count * size;
      }
    }
  }
}
