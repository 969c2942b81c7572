package io.ssmcascade.kernel.bank;

import io.ssmcascade.kernel.DoubleKernelHandle;
import io.ssmcascade.kernel.DoubleKernels;
import io.ssmcascade.kernel.Scalar;
import io.ssmcascade.machine.Shape;

/**
 * Takes many samples into the states of {@link DoubleStepTiles}, and gives no outputs. It takes
 * four at a time, in nine multiply-adds for twelve, of which only two wait for the step before.
 *
 * <p>The power k of a mode's matrix is [p_k g·r_k; r_k p_k]. A mode has eight vectors of those
 * entries: p₁, r₂, p₂, r₃, p₃, r₄, p₄ and g·r₄.
 */
public final class DoubleAdvanceTiles extends DoubleKernelHandle<DoubleAdvanceTiles.Tile> {
  /** Takes the n vectors from u[uAt] on through one mode. n is a multiple of 4. */
  interface Tile {
    void advance(double[] powers, int mode, double[] x, double[] u, int uAt, int n);
  }

  private static final int LANES = DoubleKernels.LANES;

  static final DoubleAdvanceTiles HANDLE = new DoubleAdvanceTiles();

  private final Tile twin = DoubleAdvanceTiles::scalar;

  private DoubleAdvanceTiles() {
    super(Tile.class, "DoubleAdvanceCode", new Shape(1, 1, LANES, 0, 0));
  }

  /** As {@link Tile#advance}, for so many modes. */
  public static void run(double[] powers, int modes, double[] x, double[] u, int uAt, int n) {
    Tile tile = HANDLE.forWork(3L * modes * n * LANES);
    for (int mode = 0; mode < modes; mode++) {
      tile.advance(powers, mode, x, u, uAt, n);
    }
  }

  @Override
  public Tile twin() {
    return twin;
  }

  @Override
  public void exercise(Tile either, int size, double[] in, double[] out) {
    // The states start afresh, since a test's coefficients may make them grow.
    System.arraycopy(in, 0, out, 0, 5 * LANES);
    either.advance(in, size % 2, out, in, 2, 4 * size);
  }

  private static void scalar(double[] powers, int mode, double[] x, double[] u, int uAt, int n) {
    for (int lane = 0; lane < LANES; lane++) {
      int at = 8 * mode * LANES + lane;
      var first = x[2 * mode * LANES + lane];
      var second = x[(2 * mode + 1) * LANES + lane];
      for (int i = uAt + lane; i < uAt + n * LANES; i += 4 * LANES) {
        var upper = Scalar.mulAdd(powers[at], u[i + 2 * LANES], u[i + 3 * LANES]);
        var lower = Scalar.mulAdd(powers[at + LANES], u[i + LANES], u[i + 2 * LANES]);
        upper = Scalar.mulAdd(powers[at + 2 * LANES], u[i + LANES], upper);
        lower = Scalar.mulAdd(powers[at + 3 * LANES], u[i], lower);
        upper = Scalar.mulAdd(powers[at + 4 * LANES], u[i], upper);
        lower = Scalar.mulAdd(powers[at + 6 * LANES], second, lower);
        upper = Scalar.mulAdd(powers[at + 7 * LANES], second, upper);
        second = Scalar.mulAdd(powers[at + 5 * LANES], first, lower);
        first = Scalar.mulAdd(powers[at + 6 * LANES], first, upper);
      }
      x[2 * mode * LANES + lane] = first;
      x[(2 * mode + 1) * LANES + lane] = second;
    }
  }
}
