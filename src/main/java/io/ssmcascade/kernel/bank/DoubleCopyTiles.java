package io.ssmcascade.kernel.bank;

import io.ssmcascade.kernel.DoubleKernelHandle;
import io.ssmcascade.kernel.DoubleKernels;
import io.ssmcascade.machine.Shape;

/** Gathers a vector of channels from their rows, or scatters it. */
public final class DoubleCopyTiles extends DoubleKernelHandle<DoubleCopyTiles.Tile> {
  /** The call that the tile and its twin share. */
  interface Tile {
    void copy(int n, double[] x, int xAt, int ldx, double[] y, int yAt, int ldy);
  }

  private static final int LANES = DoubleKernels.LANES;

  static final DoubleCopyTiles HANDLE = new DoubleCopyTiles();

  private final Tile twin = DoubleCopyTiles::scalar;

  private DoubleCopyTiles() {
    super(Tile.class, "DoubleCopyCode", new Shape(1, 1, LANES, 0, 0));
  }

  /** Copies n vectors from x to y. */
  public static void run(int n, double[] x, int xAt, int ldx, double[] y, int yAt, int ldy) {
    HANDLE.forWork(2L * n * LANES).copy(n, x, xAt, ldx, y, yAt, ldy);
  }

  @Override
  public Tile twin() {
    return twin;
  }

  @Override
  public void exercise(Tile either, int size, double[] in, double[] out) {
    either.copy(4 * size, in, 400 * LANES, size % 2 == 0 ? LANES : -3, out, LANES, LANES + 1);
  }

  private static void scalar(int n, double[] x, int xAt, int ldx, double[] y, int yAt, int ldy) {
    for (int k = 0; k < n; k++) {
      for (int lane = 0; lane < LANES; lane++) {
        y[yAt + k * ldy + lane] = x[xAt + k * ldx + lane];
      }
    }
  }
}
