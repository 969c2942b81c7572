package io.ssmcascade.kernel;

import io.ssmcascade.machine.Platform;
import io.ssmcascade.machine.Shape;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The tile for a square matrix with fewer rows than a vector has lanes, where X and Y are
 * contiguous. Its columns are padded to one vector, which takes half the multiply-adds of two
 * narrower ones that overlap.
 */
public final class DoublePaddedDenseTiles extends DoubleKernelHandle<DoublePaddedDenseTiles.Tile> {
  /** Y = [Y +] A·X, where A's columns are a vector apart. */
  interface Tile {
    /** Takes a multiple of the tile's columns. Two more of Y must follow, and keep their values. */
    void multiply(double[] a, int n, double[] x, int xAt, double[] y, int yAt, boolean add);
  }

  /** Each order needs its own compilation, which only long blocks repay. */
  private static final int FEWEST_COLUMNS = 26;

  /** Indexed by the order. */
  private static final @Nullable DoublePaddedDenseTiles[] KNOWN =
      new DoublePaddedDenseTiles[DoubleKernels.LANES];

  static {
    if (Platform.BITS > 0 && Platform.FMA && Platform.NARROW_VECTORS) {
      for (int order = 3; order < KNOWN.length; order++) {
        KNOWN[order] = Integer.bitCount(order) > 1 ? new DoublePaddedDenseTiles(order) : null;
      }
    }
  }

  private final Tile twin = new Twin(shape);

  private DoublePaddedDenseTiles(int order) {
    super(
        Tile.class,
        "DoublePaddedDenseCode",
        new Shape(1, 8, 2 * Integer.highestOneBit(order), order, order));
  }

  /** Returns the tile for a matrix of this order, if there is one. */
  public static @Nullable DoublePaddedDenseTiles of(int order) {
    return order < KNOWN.length ? KNOWN[order] : null;
  }

  static List<DoubleKernelHandle<?>> inUse() {
    List<DoubleKernelHandle<?>> all = new ArrayList<>();
    for (DoublePaddedDenseTiles tiles : KNOWN) {
      if (tiles != null) {
        all.add(tiles);
      }
    }
    return all;
  }

  /** Returns the padded columns of a matrix that is one packed panel of two narrow vectors. */
  public double[] pad(DoublePanel a) {
    int half = shape.lanes() / 2;
    double[] padded = new double[shape.depth() * shape.lanes()];
    for (int k = 0; k < shape.depth(); k++) {
      for (int v = 0; v < 2; v++) {
        System.arraycopy(
            a.packed, a.indexOf(v, k, half), padded, k * shape.lanes() + a.rowOf(v, 2, half), half);
      }
    }
    return padded;
  }

  /** Y = [Y +] A·X for as many of n columns as suit this tile, and returns their number. */
  public int multiply(
      double[] a, int n, double[] x, int xAt, int ldx, double[] y, int yAt, int ldy, boolean add) {
    if (n < FEWEST_COLUMNS || ldx != shape.depth() || ldy != ldx) {
      return 0;
    }
    int count = shape.share(n - 2);
    forWork((long) ldx * ldx * count).multiply(a, count, x, xAt, y, yAt, add);
    return count;
  }

  @Override
  public Tile twin() {
    return twin;
  }

  @Override
  public void exercise(Tile either, int size, double[] in, double[] out) {
    either.multiply(in, shape.columns() * (1 + size % 3), in, size, out, 0, size % 4 != 1);
  }

  private record Twin(Shape shape) implements Tile {
    @Override
    public void multiply(double[] a, int n, double[] x, int xAt, double[] y, int yAt, boolean add) {
      int m = shape.depth();
      DoubleScalarTile.multiply(m, m, n, a, 0, shape.lanes(), x, xAt, m, y, yAt, m, add);
    }
  }
}
