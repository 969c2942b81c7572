package io.ssmcascade.kernel.bank;

import io.ssmcascade.kernel.DoubleKernelHandle;
import io.ssmcascade.kernel.DoubleKernels;
import io.ssmcascade.kernel.Scalar;
import io.ssmcascade.machine.Shape;

/**
 * Takes one sample through the modes of a vector of channels. Each mode has the states x₁ and x₂,
 * and four coefficients:
 *
 * <pre>
 *   y  += c₁·x₁ + c₂·x₂
 *   x₁′ = a·x₁ + g·x₂ + u
 *   x₂′ = x₁ + a·x₂
 * </pre>
 *
 * The coefficients are the vectors a, g, c₁ and c₂ of each mode in turn, and their array ends with
 * the factor of u in y. The states are the vectors x₁ and x₂ of each mode in turn.
 */
public final class DoubleStepTiles extends DoubleKernelHandle<DoubleStepTiles.Tile> {
  /** The call that the tile and its twin share. */
  public interface Tile {
    /** Takes the vector at uAt, writes its outputs at yAt, and copies it to keptAt. */
    void step(
        double[] c,
        int modes,
        double[] x,
        double[] u,
        int uAt,
        double[] y,
        int yAt,
        double[] kept,
        int keptAt);
  }

  private static final int LANES = DoubleKernels.LANES;

  public static final DoubleStepTiles HANDLE = new DoubleStepTiles();

  private final Tile twin = DoubleStepTiles::scalar;

  private DoubleStepTiles() {
    super(Tile.class, "DoubleStepCode", new Shape(1, 1, LANES, 0, 0));
  }

  @Override
  public Tile twin() {
    return twin;
  }

  @Override
  public void exercise(Tile either, int size, double[] in, double[] out) {
    either.step(in, 2 * size, out, in, 1, out, 100 * LANES, out, 102 * LANES);
  }

  private static void scalar(
      double[] c,
      int modes,
      double[] x,
      double[] u,
      int uAt,
      double[] y,
      int yAt,
      double[] kept,
      int keptAt) {
    for (int lane = 0; lane < LANES; lane++) {
      var in = u[uAt + lane];
      kept[keptAt + lane] = in;
      var sum = c[c.length - LANES + lane] * in;
      for (int j = 0; j < modes; j++) {
        int at = 4 * j * LANES + lane;
        int row = 2 * j * LANES + lane;
        var first = x[row];
        var second = x[row + LANES];
        sum += Scalar.mulAdd(c[at + 2 * LANES], first, c[at + 3 * LANES] * second);
        x[row] = Scalar.mulAdd(c[at], first, Scalar.mulAdd(c[at + LANES], second, in));
        x[row + LANES] = Scalar.mulAdd(c[at], second, first);
      }
      y[yAt + lane] = sum;
    }
  }
}
