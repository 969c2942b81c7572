package io.ssmcascade.kernel.filter;

import io.ssmcascade.kernel.DoubleKernelHandle;
import io.ssmcascade.kernel.DoubleKernels;
import io.ssmcascade.machine.Platform;
import io.ssmcascade.machine.Shape;
import java.util.List;

/**
 * Moves chunks of successive samples into lanes, where each sample is a row, or back. The chunks,
 * and the rows, are a leading dimension apart.
 */
public final class DoubleTransposeTiles extends DoubleKernelHandle<DoubleTransposeTiles.Tile> {
  /** Moves four chunks of this size, a multiple of 4. */
  interface Tile {
    void turn(int size, double[] x, int xAt, int ldx, double[] y, int yAt, int ldy);
  }

  private static final int WIDTH = DoubleSectionTiles.WIDTH;
  private static final boolean POSSIBLE = Platform.SHUFFLES && DoubleKernels.LANES >= 4;

  /** From chunks to the rows of the section tiles. */
  public static final DoubleTransposeTiles INWARDS = new DoubleTransposeTiles(true, WIDTH);

  /** From those rows to chunks. */
  public static final DoubleTransposeTiles OUTWARDS = new DoubleTransposeTiles(false, WIDTH);

  /** From chunks to rows that are any distance apart, which may be negative. */
  public static final DoubleTransposeTiles TO_ROWS = new DoubleTransposeTiles(true, 0);

  /** From such rows to chunks. */
  public static final DoubleTransposeTiles FROM_ROWS = new DoubleTransposeTiles(false, 0);

  private final boolean inwards;
  private final Tile twin =
      (size, x, xAt, ldx, y, yAt, ldy) -> scalar(0, 4, 0, size, x, xAt, ldx, y, yAt, ldy);

  private DoubleTransposeTiles(boolean inwards, int width) {
    super(Tile.class, "DoubleTransposeCode", new Shape(1, 4, 4, width, inwards ? 0 : 1));
    this.inwards = inwards;
  }

  static List<DoubleKernelHandle<?>> inUse() {
    return POSSIBLE ? List.of(INWARDS, OUTWARDS, TO_ROWS, FROM_ROWS) : List.of();
  }

  @Override
  public Tile twin() {
    return twin;
  }

  @Override
  public void exercise(Tile either, int size, double[] in, double[] out) {
    int samples = 4 + 4 * size;
    int ld = shape.stride() > 0 ? WIDTH : size % 2 == 0 ? 5 : -5;
    int row = ld < 0 ? 5 * samples : 1;
    if (inwards) {
      either.turn(samples, in, 1, samples, out, row, ld);
    } else {
      either.turn(samples, in, row, ld, out, 1, samples);
    }
  }

  /** Moves so many chunks of this size from x to y. */
  public void turn(
      int count, int size, double[] x, int xAt, int ldx, double[] y, int yAt, int ldy) {
    int whole = size & -4;
    int j = 0;
    for (; POSSIBLE && whole > 0 && j <= count - 4; j += 4) {
      forWork(4L * size)
          .turn(
              whole, x, xAt + (inwards ? j * ldx : j), ldx, y, yAt + (inwards ? j : j * ldy), ldy);
    }
    if (whole < size) {
      scalar(0, j, whole, size, x, xAt, ldx, y, yAt, ldy);
    }
    scalar(j, count, 0, size, x, xAt, ldx, y, yAt, ldy);
  }

  /** Moves the samples from {@code first} on, of the chunks [from, to). */
  private void scalar(
      int from,
      int to,
      int first,
      int size,
      double[] x,
      int xAt,
      int ldx,
      double[] y,
      int yAt,
      int ldy) {
    for (int j = from; j < to; j++) {
      for (int k = first; inwards && k < size; k++) {
        y[yAt + k * ldy + j] = x[xAt + j * ldx + k];
      }
      for (int k = first; !inwards && k < size; k++) {
        y[yAt + j * ldy + k] = x[xAt + k * ldx + j];
      }
    }
  }
}
