package io.ssmcascade.kernel.filter;

import io.ssmcascade.kernel.DoubleKernelHandle;
import io.ssmcascade.kernel.DoubleKernels;
import io.ssmcascade.kernel.Scalar;
import io.ssmcascade.machine.Shape;

/**
 * Takes one sample through a system whose Ā is a diagonal of 2 × 2 blocks. A group is one vector of
 * blocks. Its states are two vectors, and its coefficients are {@link #ROWS} vectors: the four
 * entries of Ā by rows, the two of B̄, and the two that take the old state to the output.
 */
public final class DoubleModeTiles extends DoubleKernelHandle<DoubleModeTiles.Tile> {
  /** The coefficients of one block. */
  public static final int ROWS = 8;

  /** One step. */
  interface Tile {
    /** Reads the input from port[0], and leaves there a vector whose lanes add up to the output. */
    void step(double[] c, double[] x, int groups, double[] port);
  }

  static final DoubleModeTiles HANDLE = new DoubleModeTiles();

  private static final int LANES = DoubleKernels.LANES;

  private final Tile twin = DoubleModeTiles::scalar;

  private DoubleModeTiles() {
    super(Tile.class, "DoubleModeCode", new Shape(1, 1, DoubleKernels.LANES, 0, 0));
  }

  /**
   * Takes the input in port[0], and returns what the old state gives the output. port holds a
   * vector.
   */
  public static double step(double[] c, double[] x, double[] port) {
    HANDLE.forWork(c.length).step(c, x, x.length / (2 * LANES), port);
    double sum = 0;
    for (int lane = 0; lane < LANES; lane++) {
      sum += port[lane];
    }
    return sum;
  }

  @Override
  public Tile twin() {
    return twin;
  }

  @Override
  public void exercise(Tile either, int size, double[] in, double[] out) {
    double[] port = new double[LANES];
    port[0] = in[size];
    System.arraycopy(in, 0, out, 0, 2 * LANES * (1 + size));
    either.step(in, out, 1 + size, port);
    System.arraycopy(port, 0, out, out.length - LANES, LANES);
  }

  @SuppressWarnings("cast") // The float copy needs it.
  private static void scalar(double[] c, double[] x, int groups, double[] port) {
    var in = port[0];
    for (int lane = 0; lane < LANES; lane++) {
      var firstSum = (double) 0.0;
      var lastSum = firstSum;
      for (int g = 0; g < groups; g++) {
        int at = g * ROWS * LANES + lane;
        int state = 2 * g * LANES + lane;
        var first = x[state];
        var last = x[state + LANES];
        var upper = Scalar.mulAdd(first, c[at], in * c[at + 4 * LANES]);
        var lower = Scalar.mulAdd(first, c[at + 2 * LANES], in * c[at + 5 * LANES]);
        x[state] = Scalar.mulAdd(last, c[at + LANES], upper);
        x[state + LANES] = Scalar.mulAdd(last, c[at + 3 * LANES], lower);
        firstSum = Scalar.mulAdd(first, c[at + 6 * LANES], firstSum);
        lastSum = Scalar.mulAdd(last, c[at + 7 * LANES], lastSum);
      }
      port[lane] = firstSum + lastSum;
    }
  }
}
