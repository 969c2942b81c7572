package io.ssmcascade.kernel;

import io.ssmcascade.machine.InstructionSet;
import io.ssmcascade.machine.Platform;
import io.ssmcascade.machine.Shape;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The dense tiles for panels of one height, which together take any number of columns. */
public final class DoubleDenseTiles {
  /** Y = [Y +] A·X on column-major blocks, for one panel of A. */
  interface Tile {
    /**
     * Takes the panel's columns [from, to), and n columns of X, a multiple of the tile's. The
     * panel's first column meets {@code x[xAt]}, and the matrix's first row gives {@code y[yAt]}. A
     * tile of several columns always starts from the panel's column 0.
     */
    void multiply(
        DoublePanel a,
        int from,
        int to,
        int n,
        double[] x,
        int xAt,
        int ldx,
        double[] y,
        int yAt,
        int ldy,
        boolean add);
  }

  private static final InstructionSet TABLE = InstructionSet.CURRENT;
  private static final int LANES = DoubleKernels.LANES;
  private static final boolean UNROLLS = Platform.FMA && !Platform.MANY_REGISTERS;

  /** The deepest matrix that has a tile with constant strides. */
  private static final int DEEPEST_FIXED = 64;

  /** Indexed by packed or in place, by the log of the lanes, and by the height less one. */
  private static final @Nullable DoubleDenseTiles[][][] KNOWN =
      new DoubleDenseTiles[2][5][TABLE.mostVectors()];

  /** Widest first. */
  private final Handle[] handles;

  private final Handle single;

  /** Tiles with constant strides for a contiguous X, indexed by the log of the depth. */
  private final @Nullable Handle[] fixed =
      new Handle[Integer.numberOfTrailingZeros(2 * DEEPEST_FIXED)];

  private DoubleDenseTiles(boolean packed, int lanes, int vectors) {
    InstructionSet.Height height = TABLE.height(vectors);
    int stride = packed ? DoublePanel.stride(vectors, lanes) : 0;
    int widest = packed ? height.packed() : height.inPlace();
    single = new Handle(new Shape(vectors, 1, lanes, stride, 0));
    Handle two = new Handle(new Shape(vectors, 2, lanes, stride, 0));
    handles =
        widest > 2
            ? new Handle[] {new Handle(new Shape(vectors, widest, lanes, stride, 0)), two, single}
            : new Handle[] {two, single};
    if (packed && height.fixed() > 0) {
      for (int log = 1; log < fixed.length; log++) {
        int depth = 1 << log;
        // These are square matrices, and those that take a chunk to a small system's state.
        if (depth == vectors * lanes || ((vectors == 1 || UNROLLS) && depth >= 16)) {
          fixed[log] = new Handle(new Shape(vectors, height.fixed(), lanes, stride, depth));
        }
      }
    }
  }

  /** Returns the tiles for panels of this many vectors. Narrow vectors come one or two high. */
  public static DoubleDenseTiles of(boolean packed, int lanes, int vectors) {
    @Nullable DoubleDenseTiles[] byHeight =
        KNOWN[packed ? 0 : 1][Integer.numberOfTrailingZeros(lanes)];
    DoubleDenseTiles tiles = byHeight[vectors - 1];
    if (tiles == null) {
      synchronized (KNOWN) {
        tiles = byHeight[vectors - 1];
        tiles = tiles != null ? tiles : new DoubleDenseTiles(packed, lanes, vectors);
        byHeight[vectors - 1] = tiles;
      }
    }
    return tiles;
  }

  static List<DoubleKernelHandle<?>> all() {
    List<DoubleKernelHandle<?>> all = new ArrayList<>();
    for (int lanes = Platform.NARROW_VECTORS ? 2 : LANES; lanes <= LANES; lanes *= 2) {
      for (int vectors = 1; vectors <= (lanes < LANES ? 2 : TABLE.mostVectors()); vectors++) {
        all.addAll(List.of(of(true, lanes, vectors).handles));
        all.addAll(List.of(of(false, lanes, vectors).handles));
        for (Handle handle : of(true, lanes, vectors).fixed) {
          if (handle != null) {
            all.add(handle);
          }
        }
      }
    }
    return all;
  }

  /** Returns the scalar twin, which is the same for all tiles of this height. */
  Tile twin() {
    return single;
  }

  /** As {@link Tile#multiply}, for one column. */
  public void column(
      DoublePanel a, int from, int to, double[] x, int xAt, double[] y, int yAt, boolean add) {
    single.pick(to - from, 1).multiply(a, from, to, 1, x, xAt, 0, y, yAt, 0, add);
  }

  /** As {@link Tile#multiply}, for all the panel's columns and any number of X's. */
  public void multiply(
      DoublePanel a,
      int depth,
      int n,
      double[] x,
      int xAt,
      int ldx,
      double[] y,
      int yAt,
      int ldy,
      boolean add) {
    Handle first = fixedFor(a, depth, ldx, ldy);
    int next = 0;
    while (n > 0) {
      Handle handle = first != null ? first : handles[next++];
      first = null;
      int count = handle.shape.share(n);
      if (n - count == 1 && count > 0 && handle.shape.columns() == 3) {
        // Two tiles of two columns are faster than one of three and a single column.
        count -= 3;
      }
      if (count > 0) {
        handle.pick(depth, count).multiply(a, 0, depth, count, x, xAt, ldx, y, yAt, ldy, add);
        n -= count;
        xAt += count * ldx;
        yAt += count * ldy;
      }
    }
  }

  /** Returns the tile whose constant strides are those of these blocks, if there is one. */
  private @Nullable Handle fixedFor(DoublePanel a, int depth, int ldx, int ldy) {
    if (ldx != depth || depth > DEEPEST_FIXED || Integer.bitCount(depth) != 1) {
      return null;
    }
    Handle handle = fixed[Integer.numberOfTrailingZeros(depth)];
    int height = single.shape.height();
    boolean fillsY = ldy == height && a.row == 0 && a.lastRow + single.shape.lanes() == height;
    return handle != null && (fillsY || !handle.shape.isWhole()) ? handle : null;
  }

  /**
   * Returns whether a tile of this width is faster with four steps in each iteration. After JDK 17,
   * C2 merges the range checks of X's columns only if their distance is a constant, and not 0 here.
   */
  static boolean repaysUnrolling(int columns, int constantLdx) {
    return UNROLLS && columns > 2 && (Platform.MERGES_CHECKS_FIRST || constantLdx > 8);
  }

  /** Returns the name of the code that suits a shape. */
  private static String codeFor(Shape shape) {
    boolean packed = shape.stride() > 0;
    if (packed && shape.columns() == 1 && Platform.MANY_REGISTERS) {
      return "DoubleMatrixVectorCode";
    }
    if (packed && shape.depth() % 4 == 0 && repaysUnrolling(shape.columns(), shape.depth())) {
      return "DoubleUnrolledDenseCode";
    }
    return "DoubleDenseCode";
  }

  private static final class Handle extends DoubleKernelHandle<Tile> implements Tile {
    Handle(Shape shape) {
      super(Tile.class, codeFor(shape), shape);
    }

    Tile pick(int depth, int n) {
      boolean possible = Platform.NARROW_VECTORS || shape.lanes() == LANES;
      return possible ? forWork((long) shape.height() * depth * n) : this;
    }

    @Override
    public Tile twin() {
      return this;
    }

    @Override
    public void exercise(Tile either, int size, double[] in, double[] out) {
      int depth = shape.depth() > 0 ? shape.depth() : size;
      int n = shape.columns() * (size % 8 == 7 ? 2 : 1);
      DoublePanel a = DoublePanel.on(in, shape.vectors(), shape.lanes(), depth);
      if (!shape.isWhole() && shape.vectors() > 1 && size % 4 == 2) {
        // The last vector overlaps its neighbour, at the bottom or at the top.
        a.place(shape.height() - 1, -(size % 8 / 4), shape.vectors(), shape.lanes());
      }
      either.multiply(a, 0, depth, n, in, 0, depth, out, 0, shape.height(), size % 2 == 1);
    }

    @Override
    public void multiply(
        DoublePanel a,
        int from,
        int to,
        int n,
        double[] x,
        int xAt,
        int ldx,
        double[] y,
        int yAt,
        int ldy,
        boolean add) {
      if (ldx < 0) {
        // In place, a column of X may be the next one of Y, so all its rows must be used first.
        for (int j = 0; j < n; j++) {
          multiply(a, from, to, 1, x, xAt + j * ldx, 0, y, yAt + j * ldy, 0, add);
        }
        return;
      }
      int lanes = shape.lanes();
      boolean packed = shape.stride() > 0;
      for (int v = 0; v < shape.vectors(); v++) {
        int row = a.rowOf(v, shape.vectors(), lanes);
        int top = row;
        int bottom = row + lanes;
        // Rows that the last vector also covers are left to it, or they would be added twice.
        if (v < shape.vectors() - 1) {
          if (a.lastRow < a.row) {
            top = Math.max(top, a.lastRow + lanes);
          } else {
            bottom = Math.min(bottom, a.lastRow);
          }
        }
        int at = packed ? a.indexOf(v, 0, lanes) - row : a.at;
        int lda = packed ? a.indexOf(v, 1, lanes) - row - at : a.lda;
        DoubleScalarTile.multiply(
            bottom - top,
            to - from,
            n,
            packed ? a.packed : a.matrix,
            at + top + from * lda,
            lda,
            x,
            xAt + from,
            ldx,
            y,
            yAt + top,
            ldy,
            add);
      }
    }
  }
}
