package io.ssmcascade.krylov;

import io.ssmcascade.kernel.DoubleKernels;
import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.numerics.Cancellation;
import io.ssmcascade.numerics.Limits;
import io.ssmcascade.numerics.Norms;
import java.util.Arrays;

/** Orthonormal columns, which grow by what is new in a vector. */
final class Basis {
  /** What is left of a vector below this share is only rounding. */
  private static final double NOTHING_NEW = 0x1p-48;

  private final int m;
  private double[] columns = new double[0];
  private int rank;

  Basis(int m) {
    this.m = m;
  }

  int rank() {
    return rank;
  }

  /**
   * Replaces a vector by the unit vector of what is new in it, and adds that. Returns false if
   * nothing is new.
   */
  boolean absorb(double[] vector) {
    Cancellation.check();
    double length = Norms.length(vector);
    double[] shares = new double[rank];
    // Two passes of Gram and Schmidt leave the rest orthogonal to rounding.
    for (int pass = 0; pass < 2 && rank > 0; pass++) {
      DoubleKernels.multiplyTransposed(
          rank, m, 1, columns, 0, m, vector, 0, m, shares, 0, rank, false);
      Arrays.setAll(shares, i -> -shares[i]);
      DoubleKernels.multiply(m, rank, 1, columns, 0, m, shares, 0, rank, vector, 0, m, true);
    }
    double left = Norms.length(vector);
    if (!(left > NOTHING_NEW * length)) {
      return false;
    }
    if (columns.length == rank * m) {
      columns = Arrays.copyOf(columns, Limits.entries(m, rank + 16, (rank + 16L) * m));
    }
    // Entries far below rounding would make subnormal products, which are slow.
    Arrays.setAll(vector, i -> Math.abs(vector[i]) < 0x1p-200 * left ? 0 : vector[i] / left);
    System.arraycopy(vector, 0, columns, rank++ * m, m);
    return true;
  }

  BandMatrix grid() {
    BandMatrix grid = new BandMatrix(m, rank);
    System.arraycopy(columns, 0, grid.data(), 0, m * rank);
    return grid;
  }
}
