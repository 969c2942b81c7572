package io.ssmcascade.kernel;

import io.ssmcascade.machine.InstructionSet;
import io.ssmcascade.machine.Platform;
import io.ssmcascade.machine.Shape;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The tiles that give the outputs Y = E·W + H·X of chunks of one size. A column of W is the state
 * before a chunk, and a column of X is the chunk's samples. H is kept as its taps.
 */
public final class DoubleToeplitzTiles {
  /** Gives one panel's rows of Y. The panel holds its rows of E, packed, and H's taps. */
  interface Tile {
    /**
     * Takes H's columns [from, to), and n chunks, a multiple of the tile's columns. With {@code
     * add} it starts from Y in place of E·W. A tile of several columns gives whole chunks, so it
     * starts from column 0 and never adds.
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
        double[] y,
        int yAt,
        boolean add);
  }

  private static final InstructionSet TABLE = InstructionSet.CURRENT;
  private static final int LANES = DoubleKernels.LANES;

  /** Indexed by the log of the chunk's size. */
  private static final @Nullable DoubleToeplitzTiles[] KNOWN =
      new DoubleToeplitzTiles[Integer.SIZE];

  /** Widest first. Together they take any number of chunks. */
  private final Handle[] handles;

  private final Handle single;

  private DoubleToeplitzTiles(int chunk) {
    int vectors = Math.min(TABLE.chunkVectors(), chunk / LANES);
    single = handle(vectors, 1, chunk);
    handles =
        new Handle[] {
          handle(vectors, TABLE.height(vectors).chunks(), chunk), handle(vectors, 2, chunk), single
        };
  }

  private static Handle handle(int vectors, int columns, int chunk) {
    return new Handle(new Shape(vectors, columns, LANES, vectors * LANES, 0, chunk));
  }

  /** Returns the tiles for chunks of this many samples, a power of two and at least a vector. */
  public static synchronized DoubleToeplitzTiles of(int chunk) {
    int log = Integer.numberOfTrailingZeros(chunk);
    DoubleToeplitzTiles tiles = KNOWN[log];
    if (tiles == null) {
      tiles = new DoubleToeplitzTiles(chunk);
      KNOWN[log] = tiles;
    }
    return tiles;
  }

  static List<DoubleKernelHandle<?>> all() {
    List<DoubleKernelHandle<?>> all = new ArrayList<>();
    for (int chunk = LANES; chunk <= 8 * LANES; chunk *= 2) {
      all.addAll(List.of(of(chunk).handles));
    }
    return all;
  }

  /** Returns the rows of a panel. */
  public int height() {
    return single.shape.height();
  }

  /** Y = E·W + H·X for n chunks, on a panel whose rows of H end after {@code depth} columns. */
  public void multiply(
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
      int count = handles[i].shape.share(n - done);
      if (count > 0) {
        handles[i]
            .forWork((long) height() * (depth + a.depth) * count)
            .multiply(
                a,
                0,
                depth,
                count,
                w,
                wAt + done * a.depth,
                x,
                xAt + done * size,
                y,
                yAt + done * size,
                false);
        done += count;
      }
    }
  }

  /** Adds the terms of H's columns [from, to) to a panel's rows of one chunk. */
  public void addColumns(DoublePanel a, int from, int to, double[] x, double[] y) {
    single.forWork((long) height() * (to - from)).multiply(a, from, to, 1, x, 0, x, 0, y, 0, true);
  }

  /**
   * Returns how many fewer of H's columns each vector takes than the one below it. On 16 registers
   * C2 would unroll a stair's loop whole and spill the sums, so there the tile multiplies the
   * zeros.
   */
  static int stairWidth(Shape shape) {
    return shape.columns() > 1 && Platform.MANY_REGISTERS ? shape.lanes() : 0;
  }

  private static final class Handle extends DoubleKernelHandle<Tile> implements Tile {
    Handle(Shape shape) {
      super(
          Tile.class,
          isUnrolled(shape) ? "DoubleUnrolledToeplitzCode" : "DoubleToeplitzCode",
          shape);
    }

    private static boolean isUnrolled(Shape shape) {
      return DoubleDenseTiles.repaysUnrolling(shape.columns(), shape.chunk())
          && shape.height() % 4 == 0
          && shape.chunk() > shape.height();
    }

    @Override
    public Tile twin() {
      return this;
    }

    @Override
    public void exercise(Tile either, int size, double[] in, double[] out) {
      int n = shape.columns() * (size % 8 == 7 ? 2 : 1);
      DoublePanel a =
          DoublePanel.on(in, shape.vectors(), LANES, size).withTaps(in, shape.height() + size);
      if (shape.columns() == 1) {
        either.multiply(a, 0, size, n, in, 1, in, 0, out, 0, size % 2 == 1);
      } else {
        int row = size / 9 * shape.height() % shape.chunk();
        a.place(shape.chunk(), row, shape.vectors(), LANES);
        either.multiply(a, 0, row + shape.height(), n, in, 1, in, 0, out, 0, false);
      }
    }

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
        double[] y,
        int yAt,
        boolean add) {
      int size = shape.chunk();
      for (int v = 0; v < shape.vectors(); v++) {
        int row = a.row + v * LANES;
        if (!add) {
          DoubleScalarTile.multiply(
              LANES,
              a.depth,
              n,
              a.packed,
              a.base + v * LANES,
              a.stride,
              w,
              wAt,
              a.depth,
              y,
              yAt + row,
              size,
              false);
        }
        int depth = to - from - (shape.vectors() - 1 - v) * stairWidth(shape);
        DoubleScalarTile.multiply(
            LANES,
            depth,
            n,
            a.matrix,
            a.at + row - from,
            -1,
            x,
            xAt + from,
            size,
            y,
            yAt + row,
            size,
            true);
      }
    }
  }
}
