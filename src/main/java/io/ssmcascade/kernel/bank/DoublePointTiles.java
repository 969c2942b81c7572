package io.ssmcascade.kernel.bank;

import io.ssmcascade.kernel.DoubleKernelHandle;
import io.ssmcascade.kernel.DoubleKernels;
import io.ssmcascade.kernel.Scalar;
import io.ssmcascade.machine.Shape;

/**
 * Multiplies the points of a transform, in place, by those of a spectrum. A point is a vector of
 * real parts and then one of imaginary parts, and each lane is a channel.
 */
public final class DoublePointTiles extends DoubleKernelHandle<DoublePointTiles.Tile> {
  /** The call that the tile and its twin share. */
  interface Tile {
    void multiply(double[] w, int at, double[] h, int hAt, int points);
  }

  private static final int LANES = DoubleKernels.LANES;

  /** Gives the product. */
  public static final DoublePointTiles PLAIN = new DoublePointTiles(false);

  /** Gives −i times the product, which moves the result half a block earlier. */
  public static final DoublePointTiles TURNED = new DoublePointTiles(true);

  private final boolean turned;
  private final Tile twin = this::scalar;

  private DoublePointTiles(boolean turned) {
    super(Tile.class, "DoublePointCode", new Shape(1, 1, LANES, 0, turned ? 1 : 0));
    this.turned = turned;
  }

  /** Multiplies so many points of w by as many of h. */
  public void multiply(double[] w, int at, double[] h, int hAt, int points) {
    forWork(4L * points * LANES).multiply(w, at, h, hAt, points);
  }

  @Override
  public Tile twin() {
    return twin;
  }

  @Override
  public void exercise(Tile either, int size, double[] in, double[] out) {
    either.multiply(out, 1, in, 0, 4 * size);
  }

  private void scalar(double[] w, int at, double[] h, int hAt, int points) {
    for (int k = 0; k < points; k++) {
      for (int lane = 0; lane < LANES; lane++) {
        int i = at + 2 * k * LANES + lane;
        int j = hAt + 2 * k * LANES + lane;
        var ac = w[i] * h[j];
        var bd = w[i + LANES] * h[j + LANES];
        var cross = Scalar.mulAdd(w[i], h[j + LANES], w[i + LANES] * h[j]);
        w[i] = turned ? cross : ac - bd;
        w[i + LANES] = turned ? bd - ac : cross;
      }
    }
  }
}
