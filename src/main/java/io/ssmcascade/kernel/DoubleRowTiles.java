package io.ssmcascade.kernel;

import io.ssmcascade.machine.InstructionSet;
import io.ssmcascade.machine.Platform;
import io.ssmcascade.machine.Shape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** The row tiles, which together take any number of channels from half a vector on. */
public final class DoubleRowTiles {
  /** Y = [Y +] E·W + H·X on some channels, for n chunks. A value's channels are contiguous. */
  interface Tile {
    /** The chunks of W are contiguous. */
    void multiply(
        Job job,
        int n,
        double[] w,
        int wAt,
        double[] x,
        int xAt,
        int ldx,
        double[] y,
        int yAt,
        int ldy);
  }

  /**
   * One tile's part of a product.
   *
   * @param channels the distance between the rows of a block
   * @param first the tile's first channel
   * @param last where its last vector starts, which may overlap the one before
   */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared, and never changes its array.
  record Job(
      Handle handle, DoubleRowGroup[] groups, boolean add, int channels, int first, int last) {}

  private static final int LANES = DoubleKernels.LANES;
  private static final InstructionSet TABLE = InstructionSet.CURRENT;
  private static final int MOST_VECTORS = TABLE.rowVectors();

  /** The fewest channels that a tile takes: half a vector, where C2 compiles those. */
  public static final int HALF = Platform.NARROW_VECTORS ? Math.max(2, LANES / 2) : LANES;

  /**
   * FIXED tiles take exactly their own channels, and WHOLE any number. Both have half-width forms.
   */
  private static final Handle[][] FIXED = handles(MOST_VECTORS, LANES, LANES);

  private static final Handle[][] WHOLE = handles(MOST_VECTORS, LANES, 0);
  private static final Handle[][] FIXED_HALF = handles(1, HALF, HALF);
  private static final Handle[][] HALVES = handles(2, HALF, 0);

  private final Job[] jobs;
  private final long work;

  /** Shares out this many channels among the tiles, for one matrix. */
  public DoubleRowTiles(DoubleRowGroup[] groups, boolean add, int channels) {
    int lanes = channels < LANES ? HALF : LANES;
    boolean fixed = channels % lanes == 0 && channels <= MOST_VECTORS * LANES;
    Handle[][] handles;
    if (lanes < LANES) {
      handles = fixed ? FIXED_HALF : HALVES;
    } else {
      handles = fixed ? FIXED : WHOLE;
    }
    List<Job> found = new ArrayList<>();
    for (int first = 0, left = (channels + lanes - 1) / lanes; left > 0; ) {
      // Overlapping vectors must share a tile, so none is left alone at the end.
      int vectors = left == MOST_VECTORS + 1 ? left - 2 : Math.min(left, MOST_VECTORS);
      int last = Math.min(first + (vectors - 1) * lanes, channels - lanes);
      for (int from = 0, to = 0; from < groups.length; from = to) {
        while (to < groups.length && groups[to].rows == groups[from].rows) {
          to++;
        }
        Handle handle = handles[vectors - 1][Integer.numberOfTrailingZeros(groups[from].rows)];
        found.add(
            new Job(handle, Arrays.copyOfRange(groups, from, to), add, channels, first, last));
      }
      first += vectors * lanes;
      left -= vectors;
    }
    jobs = found.toArray(new Job[0]);
    long entries = 0;
    for (DoubleRowGroup group : groups) {
      entries += group.entries.length;
    }
    work = entries * channels / Math.max(1, jobs.length);
  }

  /** Returns handles, indexed by their vectors less one and by the log of their rows. */
  private static Handle[][] handles(int most, int lanes, int stride) {
    Handle[][] handles = new Handle[most][];
    for (int v = 1; v <= most; v++) {
      handles[v - 1] = new Handle[Integer.numberOfTrailingZeros(2 * TABLE.rowGroup(v))];
      for (int log = 0; log < handles[v - 1].length; log++) {
        handles[v - 1][log] = new Handle(new Shape(v, 1 << log, lanes, v * stride, 0));
      }
    }
    return handles;
  }

  /** Returns the most rows in a group, for this many channels. */
  public static int groupRows(int channels) {
    return TABLE.rowGroup(channels == LANES || channels == HALF ? 1 : 2);
  }

  static List<DoubleKernelHandle<?>> all() {
    return Stream.of(FIXED, WHOLE, FIXED_HALF, HALVES)
        .flatMap(Stream::of)
        .<DoubleKernelHandle<?>>flatMap(Stream::of)
        .toList();
  }

  /** As {@link Tile}, on all the channels. */
  public void multiply(
      int n, double[] w, int wAt, double[] x, int xAt, int ldx, double[] y, int yAt, int ldy) {
    for (Job job : jobs) {
      job.handle.forWork(n * work).multiply(job, n, w, wAt, x, xAt, ldx, y, yAt, ldy);
    }
  }

  /** A row tile, and its twin. */
  static final class Handle extends DoubleKernelHandle<Tile> implements Tile {
    Handle(Shape shape) {
      super(Tile.class, "DoubleRowCode", shape);
    }

    @Override
    public Tile twin() {
      return this;
    }

    @Override
    public void exercise(Tile either, int size, double[] in, double[] out) {
      int rows = shape.columns();
      int carried = size % 3 * 2;
      DoubleRowGroup[] groups = {
        new DoubleRowGroup(0, rows, carried, in, carried + size / 4),
        new DoubleRowGroup(rows, rows, carried, in, carried + size / 2)
      };
      int channels =
          shape.height() - (shape.stride() == 0 && shape.vectors() > 1 ? size / 2 % 2 : 0);
      Job job = new Job(this, groups, size % 2 == 1, channels, 0, channels - shape.lanes());
      either.multiply(job, size % 8 == 7 ? 2 : 1, in, 0, in, 3, 2, out, 0, 2 * rows * channels);
    }

    @Override
    public void multiply(
        Job job,
        int n,
        double[] w,
        int wAt,
        double[] x,
        int xAt,
        int ldx,
        double[] y,
        int yAt,
        int ldy) {
      int count = job.last + shape.lanes() - job.first;
      int channels = job.channels;
      for (int chunk = 0; chunk < n; chunk++) {
        for (DoubleRowGroup group : job.groups) {
          for (int j = 0; j < group.rows; j++) {
            int to = yAt + chunk * ldy + (group.top + j) * channels + job.first;
            if (!job.add) {
              Arrays.fill(y, to, to + count, 0);
            }
            int carry = wAt + chunk * group.carried * channels + job.first;
            int input = xAt + chunk * ldx - group.carried * channels + job.first;
            for (int k = 0; k < group.depth; k++) {
              double[] values = k < group.carried ? w : x;
              int from = (k < group.carried ? carry : input) + k * channels;
              var entry = group.entries[k * group.rows + j];
              for (int c = 0; c < count; c++) {
                y[to + c] = Scalar.mulAdd(values[from + c], entry, y[to + c]);
              }
            }
          }
        }
      }
    }
  }
}
