package io.ssmcascade.kernel.bank;

import io.ssmcascade.kernel.DoubleKernelHandle;
import io.ssmcascade.kernel.DoubleKernels;
import io.ssmcascade.machine.Platform;
import io.ssmcascade.machine.Shape;

/** Transposes squares of 4 × 4 in registers, between arrays of any strides. */
final class DoubleSquareTiles extends DoubleKernelHandle<DoubleSquareTiles.Tile> {
  /** Moves so many squares, whose rows are ld apart and whose corners are a step apart. */
  interface Tile {
    void transpose(
        int count,
        double[] x,
        int xAt,
        int ldx,
        int xStep,
        double[] y,
        int yAt,
        int ldy,
        int yStep);
  }

  /** Whether this machine can shuffle four lanes. */
  static final boolean POSSIBLE = Platform.SHUFFLES && DoubleKernels.LANES >= 4;

  static final DoubleSquareTiles HANDLE = new DoubleSquareTiles();

  private final Tile twin = DoubleSquareTiles::scalar;

  private DoubleSquareTiles() {
    super(Tile.class, "DoubleSquareCode", new Shape(1, 4, 4, 0, 0));
  }

  /** Returns the code for moving so many values. */
  static Tile forValues(long values) {
    return POSSIBLE ? HANDLE.forWork(8 * values) : HANDLE.twin;
  }

  @Override
  public Tile twin() {
    return twin;
  }

  @Override
  public void exercise(Tile either, int size, double[] in, double[] out) {
    either.transpose(size, in, 1, 100, 4, out, 15, -5, 20);
  }

  private static void scalar(
      int count, double[] x, int xAt, int ldx, int xStep, double[] y, int yAt, int ldy, int yStep) {
    for (int k = 0; k < count; k++) {
      for (int i = 0; i < 4; i++) {
        int from = xAt + k * xStep + i;
        int to = yAt + k * yStep + i * ldy;
        y[to] = x[from];
        y[to + 1] = x[from + ldx];
        y[to + 2] = x[from + 2 * ldx];
        y[to + 3] = x[from + 3 * ldx];
      }
    }
  }
}
