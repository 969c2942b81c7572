package io.ssmcascade.numerics.factor;

import io.ssmcascade.numerics.Grid;
import io.ssmcascade.numerics.Norms;
import java.util.Random;
import org.jspecify.annotations.Nullable;

/** A ≈ left · right, with the Frobenius norm of the difference at most {@code error}. */
public record LowRank(Grid left, Grid right, double error) {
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
  public static @Nullable LowRank of(Grid a, double budget, int maxRank) {
    int full = Math.min(a.rows(), a.columns());
    Random random = new Random(0);
    Grid basis = new Grid(a.rows(), 0);
    Grid weights = new Grid(0, a.columns());
    Grid residual = a;
    double left = Norms.frobenius(a);
    while (left > budget / 2 && basis.columns() < Math.min(full, maxRank + STEP)) {
      int count = Math.min(Math.max(STEP, basis.columns() / 4), full - basis.columns());
      Grid probes = residual.times(Grid.of(a.columns(), count, (i, j) -> random.nextGaussian()));
      Grid found = newDirections(basis, probes);
      Grid share = found.transpose().times(residual);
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
    Grid kept = svd.right.block(0, 0, basis.columns(), rank);
    return new LowRank(
        basis.times(kept), kept.transpose().times(weights), left + svd.dropped(rank));
  }

  /** Returns orthonormal directions that span the probes and are orthogonal to the basis. */
  private static Grid newDirections(Grid basis, Grid probes) {
    Grid both = Decompositions.orthogonal(basis.beside(probes), true);
    return both.block(0, basis.columns(), basis.rows(), probes.columns());
  }
}
