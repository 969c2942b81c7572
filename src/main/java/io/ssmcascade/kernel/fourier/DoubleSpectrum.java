package io.ssmcascade.kernel.fourier;

import io.ssmcascade.kernel.DoubleKernels;
import io.ssmcascade.machine.Prices;

/**
 * The transformed taps of one signal, whose successive samples lie in the lanes. Multiplying a
 * transformed block by them gives its convolution with the taps, in which whatever passes the
 * block's end comes back at its start with the opposite sign. Immutable.
 */
public final class DoubleSpectrum implements DoubleTransform.Product {
  /** The product costs as many steps as there are lanes, so more than 8 gain nothing. */
  public static final int LANES = Math.min(8, DoubleKernels.LANES);

  /** The fewest samples in a block. */
  public static final int SHORTEST = 8 * LANES;

  private final double[] values;

  /**
   * Transforms a block of taps, and divides them by the factor that the inverse transform leaves.
   */
  public DoubleSpectrum(DoubleTransform transform, double[] taps) {
    int points = transform.points();
    values = new double[2 * transform.size()];
    double[] scaled = taps.clone();
    for (int i = 0; i < scaled.length; i++) {
      scaled[i] /= points;
    }
    double[] w = new double[transform.size()];
    transform.enter(scaled, 0, LANES, w, 0);
    transform.forward(w, 0, 1);
    Roots roots = new Roots(points);
    for (int k = 0; k < points; k++) {
      double cos = roots.cos(transform.modulus(k));
      double sin = roots.sin(transform.modulus(k));
      for (int lane = 0; lane < LANES; lane++) {
        var re = w[2 * LANES * k + lane];
        var im = w[2 * LANES * k + LANES + lane];
        int at = 4 * LANES * k + lane;
        DoubleTransform.set(values, at, cos * re - sin * im);
        values[at + LANES] = re;
        DoubleTransform.set(values, at + 2 * LANES, sin * re + cos * im);
        values[at + 3 * LANES] = im;
      }
    }
    flushSubnormals(values);
  }

  /** Subnormal numbers are slow. They go if they are far below the largest entry's rounding. */
  static void flushSubnormals(double[] values) {
    double largest = 0;
    for (var value : values) {
      largest = Math.max(largest, Math.abs(value));
    }
    double negligible = Math.min(Double.MIN_NORMAL, largest * 0x1p-70);
    for (int i = 0; i < values.length; i++) {
      if (Math.abs(values[i]) < negligible) {
        values[i] = 0;
      }
    }
  }

  /**
   * Returns the transform for blocks of this many samples, a power of two from {@link #SHORTEST}
   * on.
   */
  public static DoubleTransform transform(int samples) {
    return new DoubleTransform(samples / (2 * LANES), LANES);
  }

  /**
   * Returns the cost of a transform one way, for each sample of its block, in the planner's unit.
   */
  public static double transformCost(int samples) {
    int log = Integer.numberOfTrailingZeros(samples / (2 * LANES));
    // A pass of radix 2 has the loads and stores of one of radix 4, and half of its arithmetic.
    double passes = (log >> 1) + 0.75 * (log & 1);
    return passes * Prices.CURRENT.fourierPass() * DoubleKernels.LANES / LANES;
  }

  /** Returns the cost of the product, in the same way. */
  public static double productCost() {
    return Prices.CURRENT.closingProduct() * DoubleKernels.LANES;
  }

  public long bytes() {
    return (long) values.length * Double.BYTES;
  }

  @Override
  public void multiply(double[] w, int at, int first, int count) {
    DoubleProductTiles.HANDLE
        .forWork(4L * LANES * LANES * count)
        .multiply(w, at, values, 4 * LANES * first, count);
  }
}
