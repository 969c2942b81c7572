package io.ssmcascade.kernel.filter;

import io.ssmcascade.kernel.DoubleKernelHandle;
import io.ssmcascade.kernel.DoubleKernels;
import io.ssmcascade.machine.Platform;
import io.ssmcascade.machine.Shape;
import java.util.List;

/** Moves chunks that follow each other into the lanes of the section tiles, and back. */
public final class DoubleTransposeTiles extends DoubleKernelHandle<DoubleTransposeTiles.Tile> {
  /** Moves four chunks of this size, a multiple of 4. */
  interface Tile {
    void turn(int size, double[] x, int xAt, double[] y, int yAt);
  }

  private static final int WIDTH = DoubleSectionTiles.WIDTH;
  private static final boolean POSSIBLE = Platform.SHUFFLES && DoubleKernels.LANES >= 4;

  /** From chunks to lanes. */
  public static final DoubleTransposeTiles INWARDS = new DoubleTransposeTiles(true);

  /** From lanes to chunks. */
  public static final DoubleTransposeTiles OUTWARDS = new DoubleTransposeTiles(false);

  private final boolean inwards;
  private final Tile twin = (size, x, xAt, y, yAt) -> scalar(0, 4, size, x, xAt, y, yAt);

  private DoubleTransposeTiles(boolean inwards) {
    super(Tile.class, "DoubleTransposeCode", new Shape(1, 4, 4, WIDTH, inwards ? 0 : 1));
    this.inwards = inwards;
  }

  static List<DoubleKernelHandle<?>> inUse() {
    return POSSIBLE ? List.of(INWARDS, OUTWARDS) : List.of();
  }

  @Override
  public Tile twin() {
    return twin;
  }

  @Override
  public void exercise(Tile either, int size, double[] in, double[] out) {
    either.turn(4 + 4 * size, in, 1, out, 0);
  }

  /** Moves up to a row of chunks from x to y. Their size is a multiple of 4. */
  public void turn(int count, int size, double[] x, int xAt, double[] y, int yAt) {
    int j = 0;
    for (; POSSIBLE && j <= count - 4; j += 4) {
      forWork(16L * size)
          .turn(size, x, xAt + (inwards ? j * size : j), y, yAt + (inwards ? j : j * size));
    }
    scalar(j, count, size, x, xAt, y, yAt);
  }

  private void scalar(int from, int to, int size, double[] x, int xAt, double[] y, int yAt) {
    for (int j = from; j < to; j++) {
      for (int k = 0; inwards && k < size; k++) {
        y[yAt + k * WIDTH + j] = x[xAt + j * size + k];
      }
      for (int k = 0; !inwards && k < size; k++) {
        y[yAt + j * size + k] = x[xAt + k * WIDTH + j];
      }
    }
  }
}
