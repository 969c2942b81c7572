package io.ssmcascade.kernel.filter;

import io.ssmcascade.kernel.DoubleKernelHandle;
import io.ssmcascade.kernel.DoubleKernels;
import io.ssmcascade.kernel.Scalar;
import io.ssmcascade.machine.Shape;

/** Passes samples through a stretch of a delay line w: y = c₁·u + c₂·w, and then w = u + c₀·w. */
public final class DoubleCombTiles extends DoubleKernelHandle<DoubleCombTiles.Tile> {
  /** Takes a whole number of vectors. */
  interface Tile {
    void run(double[] c, double[] w, int wAt, double[] u, int uAt, double[] y, int yAt, int count);
  }

  static final DoubleCombTiles HANDLE = new DoubleCombTiles();

  private final Tile twin = DoubleCombTiles::scalar;

  private DoubleCombTiles() {
    super(Tile.class, "DoubleCombCode", new Shape(1, 1, DoubleKernels.LANES, 0, 0));
  }

  /** Takes any number of values. */
  public static void run(
      double[] c, double[] w, int wAt, double[] u, int uAt, double[] y, int yAt, int count) {
    int whole = count & -DoubleKernels.LANES;
    if (whole > 0) {
      HANDLE.forWork(3L * whole).run(c, w, wAt, u, uAt, y, yAt, whole);
    }
    scalar(c, w, wAt + whole, u, uAt + whole, y, yAt + whole, count - whole);
  }

  @Override
  public Tile twin() {
    return twin;
  }

  @Override
  public void exercise(Tile either, int size, double[] in, double[] out) {
    int count = 4 * size * shape.lanes();
    System.arraycopy(in, 0, out, 0, count);
    either.run(in, out, 0, in, 1, out, count, count);
  }

  private static void scalar(
      double[] c, double[] w, int wAt, double[] u, int uAt, double[] y, int yAt, int count) {
    for (int i = 0; i < count; i++) {
      var old = w[wAt + i];
      var in = u[uAt + i];
      y[yAt + i] = Scalar.mulAdd(c[2], old, c[1] * in);
      w[wAt + i] = Scalar.mulAdd(c[0], old, in);
    }
  }
}
