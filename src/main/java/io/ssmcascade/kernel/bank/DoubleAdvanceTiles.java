package io.ssmcascade.kernel.bank;

import io.ssmcascade.kernel.DoubleKernelHandle;
import io.ssmcascade.kernel.DoubleKernels;
import io.ssmcascade.kernel.Scalar;
import io.ssmcascade.machine.Platform;
import io.ssmcascade.machine.Shape;

/** Takes many samples into the states of {@link DoubleStepTiles}, and gives no outputs. */
public final class DoubleAdvanceTiles extends DoubleKernelHandle<DoubleAdvanceTiles.Tile> {
  /** Takes the first n vectors of u through {@link #MODES} modes. */
  interface Tile {
    void advance(double[] c, int mode, double[] x, double[] u, int n);
  }

  /**
   * The modes that run together, at four registers each. A step of one mode is three multiply-adds
   * that take six cycles, so four modes keep two units busy.
   */
  public static final int MODES = Platform.MANY_REGISTERS ? 4 : 3;

  private static final int LANES = DoubleKernels.LANES;

  static final DoubleAdvanceTiles HANDLE = new DoubleAdvanceTiles();

  private final Tile twin = DoubleAdvanceTiles::scalar;

  private DoubleAdvanceTiles() {
    super(Tile.class, "DoubleAdvanceCode", new Shape(1, MODES, LANES, 0, 0));
  }

  /** Takes the first n vectors of u. Both c and x are padded to a multiple of {@link #MODES}. */
  public static void run(double[] c, int modes, double[] x, double[] u, int n) {
    Tile tile = HANDLE.forWork(3L * modes * n * LANES);
    for (int mode = 0; mode < modes; mode += MODES) {
      tile.advance(c, mode, x, u, n);
    }
  }

  @Override
  public Tile twin() {
    return twin;
  }

  @Override
  public void exercise(Tile either, int size, double[] in, double[] out) {
    // The states start afresh, since a test's coefficients may make them grow.
    System.arraycopy(in, 0, out, 0, 2 * (MODES + 1) * LANES);
    either.advance(in, size % 2, out, in, 2 * size);
  }

  private static void scalar(double[] c, int mode, double[] x, double[] u, int n) {
    for (int j = mode; j < mode + MODES; j++) {
      for (int lane = 0; lane < LANES; lane++) {
        var a = c[4 * j * LANES + lane];
        var g = c[(4 * j + 1) * LANES + lane];
        var first = x[2 * j * LANES + lane];
        var second = x[(2 * j + 1) * LANES + lane];
        for (int k = 0; k < n; k++) {
          var driven = Scalar.mulAdd(g, second, u[k * LANES + lane]);
          second = Scalar.mulAdd(a, second, first);
          first = Scalar.mulAdd(a, first, driven);
        }
        x[2 * j * LANES + lane] = first;
        x[(2 * j + 1) * LANES + lane] = second;
      }
    }
  }
}
