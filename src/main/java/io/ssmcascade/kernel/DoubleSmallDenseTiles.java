package io.ssmcascade.kernel;

import io.ssmcascade.machine.Platform;
import io.ssmcascade.machine.Shape;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The tile for one panel of a small square matrix, where X and Y are contiguous. Its shape's stride
 * is the matrix's order. Each order needs its own compilation, which only long blocks repay.
 */
public final class DoubleSmallDenseTiles extends DoubleKernelHandle<DoubleDenseTiles.Tile> {
  private static final int FEWEST_COLUMNS = 24;

  /** From 32 steps on, addresses and range checks are a small part of the general tile's work. */
  private static final int LARGEST_ORDER = 31;

  /** Indexed by the order, and then by the depth and the height. */
  private static final @Nullable DoubleSmallDenseTiles[] @Nullable [] KNOWN =
      new DoubleSmallDenseTiles[LARGEST_ORDER + 1][];

  private final DoubleDenseTiles.Tile twin;

  private DoubleSmallDenseTiles(int order, int vectors, int depth) {
    super(
        DoubleDenseTiles.Tile.class,
        "DoubleSmallDenseCode",
        new Shape(vectors, vectors == 2 ? 6 : 3, lanes(order), order, depth));
    twin = DoubleDenseTiles.of(true, lanes(order), vectors).twin();
  }

  private static int lanes(int order) {
    return Math.min(DoubleKernels.LANES, Integer.highestOneBit(order));
  }

  /** Returns the tile for a packed panel of this height and depth, if there is one. */
  public static synchronized @Nullable DoubleSmallDenseTiles of(int order, int vectors, int depth) {
    if (Platform.BITS == 0 || !Platform.FMA) {
      return null;
    }
    // A power of two that is one panel already has a dense tile with constant strides.
    boolean fixed = Integer.bitCount(order) == 1 && order == vectors * lanes(order);
    if (fixed || order > LARGEST_ORDER || vectors < 2 || vectors > 3 || depth < 4) {
      return null;
    }
    @Nullable DoubleSmallDenseTiles[] ofOrder = KNOWN[order];
    if (ofOrder == null) {
      ofOrder = new DoubleSmallDenseTiles[2 * (order + 1)];
      KNOWN[order] = ofOrder;
    }
    int index = 2 * depth + vectors - 2;
    DoubleSmallDenseTiles tiles = ofOrder[index];
    if (tiles == null) {
      tiles = new DoubleSmallDenseTiles(order, vectors, depth);
      ofOrder[index] = tiles;
    }
    return tiles;
  }

  /**
   * Returns a sample of the shapes, with both heights, and with orders that are not whole vectors.
   */
  static List<DoubleKernelHandle<?>> samples() {
    List<DoubleKernelHandle<?>> all = new ArrayList<>();
    for (int order : new int[] {7, 11, 12, 16, 19}) {
      int vectors = (order + lanes(order) - 1) / lanes(order);
      DoubleSmallDenseTiles tiles = of(order, vectors % 3 == 0 ? 3 : Math.min(2, vectors), order);
      if (tiles != null) {
        all.add(tiles);
      }
    }
    return all;
  }

  /**
   * Y = [Y +] A·X for as many of n columns as suit this tile, and returns their number. The panel's
   * first column meets {@code x[xAt]}.
   */
  public int multiply(
      DoublePanel a,
      int n,
      double[] x,
      int xAt,
      int ldx,
      double[] y,
      int yAt,
      int ldy,
      boolean add) {
    if (n < FEWEST_COLUMNS || ldx != shape.stride() || ldy != ldx) {
      return 0;
    }
    int count = shape.share(n);
    forWork((long) shape.height() * shape.depth() * count)
        .multiply(a, 0, shape.depth(), count, x, xAt, ldx, y, yAt, ldy, add);
    return count;
  }

  @Override
  public DoubleDenseTiles.Tile twin() {
    return twin;
  }

  @Override
  public void exercise(DoubleDenseTiles.Tile either, int size, double[] in, double[] out) {
    int order = shape.stride();
    int n = shape.columns() * (1 + size % 3);
    DoublePanel a = DoublePanel.on(in, shape.vectors(), shape.lanes(), shape.depth());
    a.place(order, 0, shape.vectors(), shape.lanes());
    either.multiply(a, 0, shape.depth(), n, in, 0, order, out, 0, order, size % 4 != 1);
  }
}
