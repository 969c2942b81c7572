package io.ssmcascade.kernel;

import io.ssmcascade.machine.InstructionSet;
import io.ssmcascade.machine.Platform;
import io.ssmcascade.machine.Shape;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The column tiles of one height, widest first, which together take any number of columns. */
public final class DoubleColumnTiles {
  /** Y = [Y +] A·X on column-major blocks, for one panel of A. */
  interface Tile {
    /**
     * Takes the panel's columns [from, to), and n columns of X, a multiple of the tile's. The
     * panel's first column meets {@code x[xAt]}, and the matrix's first row gives {@code y[yAt]}.
     *
     * <p>A tile for chunks takes the panel's taps for A. Unless it adds to Y, it starts from the
     * panel's own columns times W, and otherwise W plays no part. With several columns it gives
     * whole chunks, and never adds. Any tile of several columns starts from column 0.
     */
    void multiply(
        DoublePanel a,
        int from,
        int to,
        int n,
        double[] w,
        int wAt,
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
  private static final boolean LEAPS = Platform.FMA && !Platform.MANY_REGISTERS;

  /** The deepest matrix that has a tile with constant strides. */
  private static final int DEEPEST_FIXED = 64;

  /** By packed or in place, by the log of the lanes, and by the height less one. */
  private static final @Nullable DoubleColumnTiles[][][] KNOWN =
      new DoubleColumnTiles[2][5][TABLE.mostVectors()];

  /** By the log of the chunk. */
  private static final @Nullable DoubleColumnTiles[] FOR_CHUNKS =
      new DoubleColumnTiles[Integer.SIZE];

  private final Handle[] slots;
  private final Handle single;

  /** For a whole small matrix on contiguous blocks, by the log of its depth. */
  private final @Nullable Handle[] fixed =
      new Handle[Integer.numberOfTrailingZeros(2 * DEEPEST_FIXED)];

  private DoubleColumnTiles(boolean packed, int lanes, int vectors) {
    InstructionSet.Height height = TABLE.height(vectors);
    int stride = packed ? DoublePanel.stride(vectors, lanes) : 0;
    int widest = packed ? height.packed() : height.inPlace();
    single = new Handle(new Shape(vectors, 1, lanes, stride, 0));
    Handle two = new Handle(new Shape(vectors, 2, lanes, stride, 0));
    slots =
        widest > 2
            ? new Handle[] {new Handle(new Shape(vectors, widest, lanes, stride, 0)), two, single}
            : new Handle[] {two, single};
    int columns = height.fixed();
    for (int log = 1; packed && columns > 0 && log < fixed.length; log++) {
      int depth = 1 << log;
      // A square, or a small system's projection.
      if (depth == vectors * lanes || ((vectors == 1 || LEAPS) && depth >= 16)) {
        fixed[log] = new Handle(new Shape(vectors, columns, lanes, stride, depth));
      }
    }
  }

  private DoubleColumnTiles(int chunk) {
    int vectors = Math.min(TABLE.chunkVectors(), chunk / LANES);
    single = new Handle(new Shape(vectors, 1, LANES, vectors * LANES, 0, chunk));
    slots =
        new Handle[] {
          new Handle(
              new Shape(vectors, TABLE.height(vectors).chunks(), LANES, vectors * LANES, 0, chunk)),
          new Handle(new Shape(vectors, 2, LANES, vectors * LANES, 0, chunk)),
          single
        };
  }

  /** Returns the tiles for chunks of this many samples, a power of two and at least a vector. */
  public static DoubleColumnTiles forChunks(int chunk) {
    synchronized (KNOWN) {
      int log = Integer.numberOfTrailingZeros(chunk);
      DoubleColumnTiles tiles = FOR_CHUNKS[log];
      tiles = tiles != null ? tiles : new DoubleColumnTiles(chunk);
      FOR_CHUNKS[log] = tiles;
      return tiles;
    }
  }

  /** Returns the rows of a panel. */
  public int height() {
    return single.shape.height();
  }

  /** Y = E·W + H·X for n chunks, on one panel's rows, whose head has this many columns. */
  public void respond(
      DoublePanel a,
      int depth,
      int n,
      double[] w,
      int wAt,
      double[] x,
      int xAt,
      double[] y,
      int yAt) {
    int size = single.shape.chunk();
    for (int i = 0, done = 0; done < n; i++) {
      int count = slots[i].shape.share(n - done);
      if (count > 0) {
        slots[i]
            .pick(depth + a.depth, count)
            .multiply(
                a,
                0,
                depth,
                count,
                w,
                wAt + done * a.depth,
                x,
                xAt + done * size,
                size,
                y,
                yAt + done * size,
                size,
                false);
        done += count;
      }
    }
  }

  /** Returns the tiles for panels of this many vectors. Narrow vectors come one or two high. */
  public static DoubleColumnTiles of(boolean packed, int lanes, int vectors) {
    @Nullable DoubleColumnTiles[] byHeight =
        KNOWN[packed ? 0 : 1][Integer.numberOfTrailingZeros(lanes)];
    DoubleColumnTiles tiles = byHeight[vectors - 1];
    if (tiles == null) {
      synchronized (KNOWN) {
        tiles = byHeight[vectors - 1];
        tiles = tiles != null ? tiles : new DoubleColumnTiles(packed, lanes, vectors);
        byHeight[vectors - 1] = tiles;
      }
    }
    return tiles;
  }

  static List<DoubleKernelHandle<?>> all() {
    List<DoubleKernelHandle<?>> all = new ArrayList<>();
    for (int lanes = Platform.NARROW_VECTORS ? 2 : LANES; lanes <= LANES; lanes *= 2) {
      for (int vectors = 1; vectors <= (lanes < LANES ? 2 : TABLE.mostVectors()); vectors++) {
        all.addAll(List.of(of(true, lanes, vectors).slots));
        all.addAll(List.of(of(false, lanes, vectors).slots));
        for (Handle slot : of(true, lanes, vectors).fixed) {
          all.addAll(slot == null ? List.of() : List.of(slot));
        }
      }
    }
    for (int chunk : new int[] {LANES, 2 * LANES, 4 * LANES, 8 * LANES}) {
      all.addAll(List.of(forChunks(chunk).slots));
    }
    return all;
  }

  /** As {@link Tile#multiply}, for one column. */
  public void column(
      DoublePanel a, int from, int to, double[] x, int xAt, double[] y, int yAt, boolean add) {
    single.pick(to - from, 1).multiply(a, from, to, 1, x, 0, x, xAt, 0, y, yAt, 0, add);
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
    int height = single.shape.height();
    Handle first =
        ldx == depth && depth <= DEEPEST_FIXED && Integer.bitCount(depth) == 1
            ? fixed[Integer.numberOfTrailingZeros(depth)]
            : null;
    boolean contiguous = ldy == height && a.loose + single.shape.lanes() == height && a.row == 0;
    first = first != null && (contiguous || !first.shape.isWhole()) ? first : null;
    for (int i = first == null ? 0 : -1; n > 0; i++) {
      Handle slot = i < 0 && first != null ? first : slots[i];
      int count = slot.shape.share(n);
      // Two tiles of two columns are faster than one of three and a single column.
      count -= n - count == 1 && count > 0 && slot.shape.columns() == 3 ? 3 : 0;
      if (count > 0) {
        slot.pick(depth, count).multiply(a, 0, depth, count, x, 0, x, xAt, ldx, y, yAt, ldy, add);
        n -= count;
        xAt += count * ldx;
        yAt += count * ldy;
      }
    }
  }

  /**
   * Returns how many fewer of a head's columns each vector takes than the one below it. On 16
   * registers C2 would unroll their loop whole and spill the sums, so there the upper one takes
   * their zeros.
   */
  static int step(Shape shape) {
    boolean stairs = shape.chunk() > 0 && shape.columns() > 1;
    return stairs && Platform.MANY_REGISTERS ? shape.lanes() : 0;
  }

  /** Returns whether a shape's code takes four steps at a time. */
  private static boolean isUnrolled(Shape shape) {
    int stride = shape.depth() + shape.chunk();
    // Only a constant stride lets later JDKs merge the checks of different columns.
    boolean cheap = Platform.MERGES_CHECKS_FIRST || stride > 8;
    boolean fits =
        shape.chunk() == 0 ? stride % 4 == 0 : shape.height() % 4 == 0 && stride > shape.height();
    return LEAPS && shape.stride() > 0 && shape.columns() > 2 && cheap && fits;
  }

  private static final class Handle extends DoubleKernelHandle<Tile> implements Tile {
    Handle(Shape shape) {
      super(Tile.class, isUnrolled(shape) ? "DoubleUnrolledCode" : "DoubleColumnCode", shape);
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
      boolean whole = shape.chunk() > 0 && shape.columns() > 1;
      int row = whole ? size / 9 * shape.height() % shape.chunk() : 0;
      int depth = whole ? row + shape.height() : shape.depth() > 0 ? shape.depth() : size;
      int n = shape.columns() * (size % 8 == 7 ? 2 : 1);
      DoublePanel a =
          DoublePanel.on(in, shape.vectors(), shape.lanes(), shape.chunk() > 0 ? size : depth);
      if (shape.chunk() > 0) {
        a.row = row;
        a.loose += row;
        a.withTaps(in, shape.height() + size);
      } else if (!shape.isWhole() && shape.vectors() > 1 && size % 4 == 2) {
        a.place(shape.height() - 1, -(size % 8 / 4), shape.vectors(), shape.lanes());
      }
      either.multiply(
          a, 0, depth, n, in, 1, in, 0, depth, out, 0, shape.height(), !whole && size % 2 == 1);
    }

    /** The other vectors give only the rows that the last does not. */
    @Override
    public void multiply(
        DoublePanel a,
        int from,
        int to,
        int n,
        double[] w,
        int wAt,
        double[] x,
        int xAt,
        int ldx,
        double[] y,
        int yAt,
        int ldy,
        boolean add) {
      int lanes = shape.lanes();
      boolean packed = shape.stride() > 0 && shape.chunk() == 0;
      if (shape.chunk() > 0) {
        ldx = shape.chunk();
        ldy = shape.chunk();
        for (int v = 0; !add && v < shape.vectors(); v++) {
          DoubleScalarTile.multiply(
              lanes,
              a.depth,
              n,
              a.packed,
              a.base + v * lanes,
              a.stride,
              w,
              wAt,
              a.depth,
              y,
              yAt + a.row + v * lanes,
              ldy,
              false);
        }
        add = true;
      }

      for (int v = 0; v < shape.vectors(); v++) {
        int row = a.rowOf(v, shape.vectors(), lanes);
        boolean last = v == shape.vectors() - 1;
        int top = !last && a.loose < a.row ? Math.max(row, a.loose + lanes) : row;
        int done = !last && a.loose >= a.row ? Math.min(row + lanes, a.loose) : row + lanes;
        int at = packed ? a.indexOf(v, 0, lanes) - row : a.at;
        int lda = packed ? a.indexOf(v, 1, lanes) - row - at : a.lda;
        DoubleScalarTile.multiply(
            done - top,
            to - from - (shape.vectors() - 1 - v) * step(shape),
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
