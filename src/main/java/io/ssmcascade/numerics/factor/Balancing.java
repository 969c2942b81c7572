package io.ssmcascade.numerics.factor;

import io.ssmcascade.numerics.BandMatrix;
import java.util.Arrays;

/** A diagonal similarity S⁻¹AS, by powers of two, that evens out row and column norms. */
public final class Balancing {
  private final double[] scale;
  private final BandMatrix balanced;

  public Balancing(BandMatrix a) {
    int m = a.rows();
    scale = new double[m];
    Arrays.fill(scale, 1);
    BandMatrix work = a.scaled(1);
    // A triangular matrix has no balance to find: scaling would only push entries towards zero.
    boolean changed = a.lower() > 0 && a.upper() > 0;
    while (changed) {
      changed = false;
      for (int i = 0; i < m; i++) {
        changed |= balance(work, i);
      }
    }
    balanced = work;
  }

  /** Counting the diagonal stops the scaling once it no longer lowers the norm. */
  private boolean balance(BandMatrix a, int i) {
    int from = Math.max(0, i - a.lower());
    int to = Math.min(a.rows(), i + a.upper() + 1);
    double column = 0;
    double row = 0;
    for (int k = a.first(i); k < a.end(i); k++) {
      column += Math.abs(a.get(k, i));
    }
    for (int k = from; k < to; k++) {
      row += Math.abs(a.get(i, k));
    }
    if (column == 0 || row == 0) {
      return false;
    }
    double factor = Math.scalb(1.0, (Math.getExponent(row) - Math.getExponent(column)) / 2);
    if (!(column * factor + row / factor < 0.95 * (column + row))
        || Math.abs(Math.getExponent(scale[i] * factor)) > 400) {
      return false;
    }
    scale[i] *= factor;
    for (int k = a.first(i); k < a.end(i); k++) {
      a.set(k, i, a.get(k, i) * factor);
    }
    for (int k = from; k < to; k++) {
      a.set(i, k, a.get(i, k) / factor);
    }
    return true;
  }

  /** Returns S⁻¹AS. */
  public BandMatrix balanced() {
    return balanced;
  }

  /** Returns S^exponent, for an exponent of 1 or −1. */
  public BandMatrix scale(int exponent) {
    return BandMatrix.of(
        scale.length, scale.length, 0, 0, (i, j) -> exponent > 0 ? scale[i] : 1 / scale[i]);
  }

  /** Returns S·F·S⁻¹, which is f(A) if F is f(S⁻¹AS). */
  public BandMatrix restore(BandMatrix f) {
    return BandMatrix.of(
        f.rows(), f.columns(), f.lower(), f.upper(), (i, j) -> f.get(i, j) * (scale[i] / scale[j]));
  }
}
