package io.ssmcascade.kernel;

import io.ssmcascade.machine.Platform;
import io.ssmcascade.machine.Tuning;
import io.ssmcascade.machine.Warmup;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The tiles of one height, widest first, which together take any number of columns. */
public final class DoubleTiles {
  private static final int LANES = DoubleKernels.LANES;

  /** For packed panels, by their height in vectors less one. */
  private static final DoubleTiles[] PACKED = new DoubleTiles[Platform.TILE_VECTORS];

  /** For strided panels, by the log of their lanes and their height less one. */
  private static final DoubleTiles[][] STRIDED = new DoubleTiles[5][Platform.TILE_VECTORS];

  /** One tile, and its scalar twin until it is compiled. */
  private final class Slot extends Warmup implements DoubleTile {
    private final int width;
    private final String kind;

    /** The only depth that it takes, or 0. */
    private final int fixed;

    private DoubleTile tile = this;

    Slot(int width, String kind, int fixed) {
      this.width = width;
      this.kind = kind;
      this.fixed = fixed;
    }

    DoubleTile forWork(int depth, int n) {
      boolean possible = Platform.NARROW_VECTORS || lanes == LANES;
      return possible && isCompiled((long) vectors * lanes * depth * n) ? vector() : this;
    }

    private DoubleTile vector() {
      if (tile == this) {
        String shape =
            vectors
                + "x"
                + width
                + kind
                + (lanes < LANES ? "" + lanes : "")
                + (fixed > 0 && !kind.equals("Square") ? "Of" + fixed : "");
        tile = (DoubleTile) DoubleTileShapes.of(shape);
      }
      return tile;
    }

    @Override
    protected void exercise(boolean scalar, int size) {
      int rows = vectors * lanes;
      int depth = fixed > 0 ? fixed : size;
      (scalar ? this : vector())
          .multiply(
              depth,
              width * (size % 8 == 7 ? 2 : 1),
              DoubleKernels.IDLE,
              0,
              rows,
              DoubleKernels.IDLE,
              0,
              depth,
              DoubleKernels.SINK,
              0,
              rows,
              rows - lanes,
              size % 2 == 1);
    }

    /** The scalar twin, which takes the rows that only the last vector has in a second step. */
    @Override
    public void multiply(
        int depth,
        int n,
        double[] a,
        int aAt,
        int lda,
        double[] x,
        int xAt,
        int ldx,
        double[] y,
        int yAt,
        int ldy,
        int last,
        boolean add) {
      int most = (vectors - 1) * lanes;
      int first = last < 0 ? last : most;
      int others = last < 0 ? -last : last + lanes - most;
      boolean split = !strided && Tuning.splitsPanel(vectors);
      int othersAt = aAt + first + (strided ? 0 : (split ? lda : most) - last);
      if (last == most && !split) {
        most += lanes;
      } else {
        DoubleScalarTile.multiply(
            others,
            depth,
            n,
            a,
            othersAt,
            split ? lanes : lda,
            x,
            xAt,
            ldx,
            y,
            yAt + first,
            ldy,
            add);
      }
      DoubleScalarTile.multiply(
          most, depth, n, a, aAt, split ? most : lda, x, xAt, ldx, y, yAt, ldy, add);
    }
  }

  private final int lanes;
  private final int vectors;
  private final boolean strided;
  private final Slot[] slots;
  private final Slot single;

  /**
   * For contiguous blocks under a low matrix, by the log of its depth. Their strides are constants.
   */
  private final @Nullable Slot[] contiguous = new Slot[7];

  private DoubleTiles(int lanes, int vectors, boolean strided, int... widths) {
    this.lanes = lanes;
    this.vectors = vectors;
    this.strided = strided;
    slots = new Slot[widths.length];
    for (int i = 0; i < slots.length; i++) {
      slots[i] = new Slot(widths[i], strided ? "Strided" : "", 0);
    }
    single = slots[slots.length - 1];
    if (vectors == 1) {
      for (int depth = 16; depth <= 64; depth *= 2) {
        contiguous[Integer.numberOfTrailingZeros(depth)] =
            new Slot(8, lanes < LANES ? "Low" : "", depth);
      }
    }
    if (Platform.MANY_REGISTERS && (vectors == 1 || (vectors == 2 && lanes == LANES))) {
      contiguous[Integer.numberOfTrailingZeros(vectors * lanes)] =
          new Slot(vectors == 1 ? 12 : 8, "Square", vectors * lanes);
    }
  }

  static {
    // C2 may do all of a step's loads and broadcasts first, so they must fit beside the sums.
    for (int vectors = 1; vectors <= PACKED.length; vectors++) {
      int widest = Platform.MANY_REGISTERS || vectors == 1 ? 6 : 6 - vectors;
      PACKED[vectors - 1] = new DoubleTiles(LANES, vectors, false, widest, 2, 1);
      for (int lanes = 2; lanes <= LANES; lanes *= 2) {
        int[] widths = lanes < LANES ? new int[] {8, 4, 1} : new int[] {8, 4, 2, 1};
        int skipped = vectors == 1 ? 0 : Platform.MANY_REGISTERS || vectors == 2 ? 1 : 2;
        STRIDED[Integer.numberOfTrailingZeros(lanes)][vectors - 1] =
            new DoubleTiles(
                lanes, vectors, true, Arrays.copyOfRange(widths, skipped, widths.length));
      }
    }
  }

  /** Returns the tiles for a packed panel of this many vectors. */
  public static DoubleTiles packed(int vectors) {
    return PACKED[vectors - 1];
  }

  /** Fewer lanes than the machine's come in heights of one and two only. */
  static DoubleTiles strided(int lanes, int vectors) {
    return STRIDED[Integer.numberOfTrailingZeros(lanes)][vectors - 1];
  }

  /** As {@link DoubleTile#multiply}, for any number of columns. */
  public void multiply(
      int depth,
      int n,
      double[] a,
      int aAt,
      int lda,
      double[] x,
      int xAt,
      int ldx,
      double[] y,
      int yAt,
      int ldy,
      int last,
      boolean add) {
    // Short enough to be inlined, since one column's tile takes little longer than a call.
    if (n == 1) {
      single.forWork(depth, 1).multiply(depth, 1, a, aAt, lda, x, xAt, ldx, y, yAt, ldy, last, add);
    } else {
      widestFirst(depth, n, a, aAt, lda, x, xAt, ldx, y, yAt, ldy, last, add);
    }
  }

  private void widestFirst(
      int depth,
      int n,
      double[] a,
      int aAt,
      int lda,
      double[] x,
      int xAt,
      int ldx,
      double[] y,
      int yAt,
      int ldy,
      int last,
      boolean add) {
    int height = vectors * lanes;
    boolean even =
        n >= 8
            && ldx == depth
            && lda == height
            && ldy == height
            && last == height - lanes
            && depth <= 64
            && Integer.bitCount(depth) == 1;
    Slot whole = even ? contiguous[Integer.numberOfTrailingZeros(depth)] : null;
    if (whole != null && n >= whole.width) {
      int count = whole.width == 12 ? n - n % 12 : n & -8;
      whole
          .forWork(depth, count)
          .multiply(depth, count, a, aAt, lda, x, xAt, ldx, y, yAt, ldy, last, add);
      n -= count;
      xAt += count * ldx;
      yAt += count * ldy;
    }
    for (int i = 0; n > 0; i++) {
      Slot slot = slots[i];
      if (n >= slot.width) {
        int count = slot.width == 6 ? n - n % 6 : slot.width == 3 ? n - n % 3 : n & -slot.width;
        slot.forWork(depth, count)
            .multiply(depth, count, a, aAt, lda, x, xAt, ldx, y, yAt, ldy, last, add);
        n -= count;
        xAt += count * ldx;
        yAt += count * ldy;
      }
    }
  }
}
