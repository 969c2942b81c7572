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
 * The coefficients are the vectors a and g of each mode in turn, then c₁ and c₂ of each, and then
 * the factor of u in y. The states are the vectors x₁ and x₂ of each mode in turn.
 */
public final class DoubleStepTiles extends DoubleKernelHandle<DoubleStepTiles.Tile> {
  /** The call that the tile and its twin share. */
  public interface Tile {
    /**
     * Takes the vector at u[at] into x, writes its outputs at y[at], and copies it to x[keptAt]. A
     * tile for a pair does the same for another sequence, whose vector lies {@code apart} further.
     */
    void step(
        double[] c,
        int modes,
        double[] x,
        int keptAt,
        double[] other,
        int otherKeptAt,
        double[] u,
        double[] y,
        int at,
        int apart);
  }

  private static final int LANES = DoubleKernels.LANES;

  public static final DoubleStepTiles SINGLE = new DoubleStepTiles(1);
  public static final DoubleStepTiles PAIR = new DoubleStepTiles(2);

  private final Tile twin = this::scalar;

  /** The other sequence's states in an exercise. */
  private final double[] idle = new double[100 * LANES];

  private DoubleStepTiles(int sequences) {
    super(Tile.class, "DoubleStepCode", new Shape(1, sequences, LANES, 0, 0));
  }

  @Override
  public Tile twin() {
    return twin;
  }

  @Override
  public void exercise(Tile either, int size, double[] in, double[] out) {
    System.arraycopy(in, 0, idle, 0, idle.length);
    either.step(in, 2 * size, out, 98 * LANES, idle, 99 * LANES, in, out, 100 * LANES, LANES + 1);
    System.arraycopy(idle, 0, out, 104 * LANES, idle.length);
  }

  private void scalar(
      double[] c,
      int modes,
      double[] x,
      int keptAt,
      double[] other,
      int otherKeptAt,
      double[] u,
      double[] y,
      int at,
      int apart) {
    one(c, modes, x, keptAt, u, y, at);
    if (shape.columns() == 2) {
      one(c, modes, other, otherKeptAt, u, y, at + apart);
    }
  }

  @SuppressWarnings("IntLiteralCast") // The float copy needs it.
  private static void one(
      double[] c, int modes, double[] x, int keptAt, double[] u, double[] y, int at) {
    for (int lane = 0; lane < LANES; lane++) {
      var in = u[at + lane];
      x[keptAt + lane] = in;
      var sum = c[c.length - LANES + lane] * in;
      var rest = (double) 0;
      for (int j = 0; j < modes; j++) {
        int row = 2 * j * LANES + lane;
        int read = row + 2 * modes * LANES;
        var first = x[row];
        var second = x[row + LANES];
        sum = Scalar.mulAdd(c[read], first, sum);
        rest = Scalar.mulAdd(c[read + LANES], second, rest);
        x[row] = Scalar.mulAdd(c[row], first, Scalar.mulAdd(c[row + LANES], second, in));
        x[row + LANES] = Scalar.mulAdd(c[row], second, first);
      }
      y[at + lane] = sum + rest;
    }
  }
}
