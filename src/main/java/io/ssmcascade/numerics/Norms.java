package io.ssmcascade.numerics;

import java.util.Arrays;

/** Norms, and bounds on the spectral norm that need no decomposition. */
public final class Norms {
  private static final double SAFE_SQUARE = 1e-290;

  private Norms() {}

  /** Returns |A|·x. */
  public static double[] absTimes(BandMatrix a, double[] x) {
    double[] y = new double[a.rows()];
    for (int j = 0; j < a.columns(); j++) {
      int at = a.origin + j * a.stride;
      for (int i = a.first(j), end = a.end(j); i < end; i++) {
        y[i] += Math.abs(a.data[at + i]) * x[j];
      }
    }
    return y;
  }

  /** Returns each row's sum of magnitudes. */
  public static double[] rowSums(BandMatrix a) {
    double[] ones = new double[a.columns()];
    Arrays.fill(ones, 1);
    return absTimes(a, ones);
  }

  /** Returns the largest magnitude, or NaN if there is one. */
  public static double max(double[] values) {
    long max = 0;
    for (double value : values) {
      // Magnitudes sort as their bits do, with NaN last, and integers compare faster.
      max = Math.max(max, Double.doubleToRawLongBits(value) & Long.MAX_VALUE);
    }
    return Double.longBitsToDouble(max);
  }

  public static double max(BandMatrix a) {
    return max(a.data);
  }

  public static double infinity(BandMatrix a) {
    return max(rowSums(a));
  }

  public static double one(BandMatrix a) {
    double max = 0;
    for (int j = 0; j < a.columns(); j++) {
      double sum = 0;
      for (int i = a.first(j), end = a.end(j); i < end; i++) {
        sum += Math.abs(a.get(i, j));
      }
      max = Math.max(max, sum);
    }
    return max;
  }

  public static double frobenius(BandMatrix a) {
    return length(a.data);
  }

  /** Returns an upper bound on the spectral norm. */
  public static double spectralBound(BandMatrix a) {
    return Math.min(frobenius(a), Math.sqrt(one(a)) * Math.sqrt(infinity(a)));
  }

  /** Returns the Euclidean length, scaled so that squares neither overflow nor vanish. */
  public static double length(double[] values) {
    double scale = max(values);
    double inverse = 1 / scale;
    double sum = 0;
    for (int i = 0; scale > 0 && i < values.length; i++) {
      double ratio = scale < Double.MIN_NORMAL ? values[i] / scale : values[i] * inverse;
      sum += ratio * ratio;
    }
    return scale * Math.sqrt(sum);
  }

  /** Returns each row's Euclidean length. */
  public static double[] rowLengths(BandMatrix a) {
    double[] ones = new double[a.columns()];
    Arrays.fill(ones, 1);
    return rmsTimes(a, ones);
  }

  /**
   * Returns the size of A·x if its terms had random signs: each row's root sum of their squares.
   */
  public static double[] rmsTimes(BandMatrix a, double[] x) {
    double[] y = new double[a.rows()];
    for (int j = 0; j < a.columns(); j++) {
      int at = a.origin + j * a.stride;
      for (int i = a.first(j), end = a.end(j); i < end; i++) {
        double term = a.data[at + i] * x[j];
        y[i] += term * term;
      }
    }
    double[] sums = null;
    for (int i = 0; i < y.length; i++) {
      if (y[i] > SAFE_SQUARE && y[i] < 1 / SAFE_SQUARE) {
        y[i] = Math.sqrt(y[i]);
      } else {
        // The sum of magnitudes is a little larger, and has no squares to leave the range.
        sums = sums == null ? absTimes(a, x) : sums;
        y[i] = sums[i];
      }
    }
    return y;
  }
}
