package io.ssmcascade.bound;

import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.numerics.Norms;
import io.ssmcascade.numerics.factor.Decompositions;
import io.ssmcascade.realization.Dynamics;

/** How far the powers of Ā can magnify a state, and so an error. */
public final class Growth {
  /** The test that Ā is a contraction is cubic and not on our kernel, so it stops at this size. */
  private static final int MAX_CONTRACTION_TEST = 1024;

  /** A contraction's norm, with room for the rounding of that test. */
  private static final double ALMOST_ONE = 1 + 0x1p-44;

  private Growth() {}

  /**
   * Returns a bound on the spectral norm of Ā^k for every k within two windows, where a window is
   * at least as long as a short chunk.
   */
  public static double bound(Dynamics system, int stages) {
    double norm = Norms.spectralBound(system.power(0));
    if (norm > 1 && isContraction(system.power(0))) {
      norm = ALMOST_ONE;
    }
    double growth = Math.max(1, norm);
    for (int n = 1; n <= Math.max(stages, Window.SHORTEST_SPAN); n++) {
      norm = n < stages ? Math.min(norm * norm, Norms.spectralBound(system.power(n))) : norm * norm;
      growth *= Math.max(1, norm);
    }
    return Double.isNaN(growth) ? Double.POSITIVE_INFINITY : growth;
  }

  private static boolean isContraction(BandMatrix a) {
    return a.rows() <= MAX_CONTRACTION_TEST
        && !a.isBanded()
        && Decompositions.cholesky(
                BandMatrix.identity(a.rows()).scaled(ALMOST_ONE).plus(-1, a.transpose().times(a)))
            != null;
  }
}
