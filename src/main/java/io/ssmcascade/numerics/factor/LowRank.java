package io.ssmcascade.numerics.factor;

import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.numerics.Norms;
import java.util.Random;
import org.jspecify.annotations.Nullable;

/** A ≈ left · right, with the Frobenius norm of the difference at most {@code error}. */
public record LowRank(BandMatrix left, BandMatrix right, double error) {
  /** Directions that one step of the search adds. */
  private static final int STEP = 16;

  public int rank() {
    return left.columns();
  }

  /**
   * Returns factors of about the least rank within the budget, or null if that is over {@code
   * maxRank}. Seeded random probes find the range. The residual is kept in full, so the error is
   * measured, not estimated.
   */
  public static @Nullable LowRank of(BandMatrix a, double budget, int maxRank) {
    int full = Math.min(a.rows(), a.columns());
    Random random = new Random(0);
    BandMatrix basis = new BandMatrix(a.rows(), 0);
    BandMatrix weights = new BandMatrix(0, a.columns());
    BandMatrix residual = a;
    double left = Norms.frobenius(a);
    while (left > budget / 2 && basis.columns() < Math.min(full, maxRank + STEP)) {
      int count = Math.min(Math.max(STEP, basis.columns() / 4), full - basis.columns());
      BandMatrix probes =
          residual.times(BandMatrix.of(a.columns(), count, (i, j) -> random.nextGaussian()));
      BandMatrix found = newDirections(basis, probes);
      BandMatrix share = found.transpose().times(residual);
      residual = residual.plus(-1, found.times(share));
      basis = basis.beside(found);
      weights = weights.above(share);
      left = Norms.frobenius(residual);
    }
    if (left > budget) {
      return null;
    }
    Decompositions.Svd svd = Decompositions.svd(weights.transpose(), false, true);
    int rank = svd.rank(budget - left);
    if (rank > maxRank) {
      return null;
    }
    BandMatrix kept = svd.right.block(0, 0, basis.columns(), rank);
    return new LowRank(
        basis.times(kept), kept.transpose().times(weights), left + svd.dropped(rank));
  }

  /** Returns orthonormal directions that span the probes and are orthogonal to the basis. */
  private static BandMatrix newDirections(BandMatrix basis, BandMatrix probes) {
    BandMatrix both = Decompositions.orthogonal(basis.beside(probes), true);
    return both.block(0, basis.columns(), basis.rows(), probes.columns());
  }
}
