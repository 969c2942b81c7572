package io.ssmcascade.krylov;

import io.ssmcascade.bound.Goal;
import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.numerics.Norms;
import io.ssmcascade.sparse.Ordering;
import io.ssmcascade.sparse.Pencil;
import io.ssmcascade.sparse.Sparse;
import io.ssmcascade.sparse.SparseLu;
import java.util.Arrays;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * The proof that a pencil loses energy: E is symmetric and positive, and the symmetric part of A is
 * at most −slowest · E. Each is shown by a factorization with positive pivots. The states are
 * scaled so that E's diagonal is near 1, and time is counted in steps.
 *
 * @param a ΔA, scaled
 * @param units the caller's states are these times the scaled ones
 * @param mass the factors of E
 * @param leastMass a lower bound on E's eigenvalues
 * @param fastest an upper bound on the norm of A in E's inner product
 * @param lasting a bound on the sum of the norms of Ā's powers, over all the lags that a signal
 *     meets
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared, and never changes its array.
public record Dissipation(
    Sparse e,
    Sparse a,
    double[] units,
    SparseLu mass,
    double leastMass,
    double slowest,
    double fastest,
    double lasting) {
  /**
   * A model that only keeps its energy is proved to gain at most this share of it over the signal.
   */
  private static final double SLACK = 0.01;

  /** Inverse iteration comes within a factor of two of the slowest rate in fewer. */
  private static final int ITERATIONS = 12;

  /** The mass matrix of any usable mesh has no eigenvalue below this, beside a diagonal of 1. */
  private static final double LEAST_MASS = 0x1p-14;

  /** Returns the proof for signals of up to this length, if there is one. */
  public static Optional<Dissipation> of(Pencil pencil, long length) {
    int m = pencil.e().rows();
    double[] units = new double[m];
    Arrays.setAll(units, i -> Math.scalb(1.0, -(Math.getExponent(pencil.e().get(i, i)) >> 1)));
    if (IntStream.range(0, m).anyMatch(i -> !(pencil.e().get(i, i) > 0))
        || !pencil.e().isSymmetric()) {
      return Optional.empty();
    }
    Sparse e = pencil.e().scaled(i -> units[i], j -> units[j]);
    Sparse a = pencil.a().scaled(i -> units[i] * pencil.step(), j -> units[j]);
    Ordering order = pencil.order();
    SparseLu mass = SparseLu.ofPositive(e, order);
    double leastMass = e.count() == m ? 1 : 0.25;
    while (mass != null
        && e.count() > m
        && leastMass > LEAST_MASS
        && SparseLu.ofPositive(e.plus(-leastMass, Sparse.identity(m)), order) == null) {
      leastMass /= 4;
    }
    if (mass == null || leastMass <= LEAST_MASS) {
      return Optional.empty();
    }
    double slack = length == Goal.ENDLESS ? 0 : SLACK / (double) Math.max(1, length);
    double slowest = slowest(e, a.plus(1, a.transpose()).scaled(-0.5), slack, order);
    double fastest = a.spectralBound() / leastMass;
    double loss = loss(pencil, a.isSymmetric(), slowest, fastest);
    if (pencil.alpha() == 0 && !pencil.holds()) {
      double direct = 1 - e.plus(1, a).spectralBound() / leastMass;
      loss = loss > direct ? loss : direct;
    }
    double growth = Math.exp(Math.max(0, -loss) * (double) length);
    double lasting =
        Math.min(
            loss > 0 ? 1 / loss : Double.POSITIVE_INFINITY,
            length == Goal.ENDLESS ? Double.POSITIVE_INFINITY : growth * (double) length);
    return growth <= 2 && Double.isFinite(lasting) && !Double.isNaN(slowest)
        ? Optional.of(new Dissipation(e, a, units, mass, leastMass, slowest, fastest, lasting))
        : Optional.empty();
  }

  /**
   * Returns a proved lower bound on the eigenvalues of a symmetric matrix against E, or NaN if it
   * is below −slack.
   */
  private static double slowest(Sparse e, Sparse losses, double slack, Ordering order) {
    SparseLu lu = SparseLu.ofPositive(losses.plus(slack, e), order);
    if (lu == null) {
      return Double.NaN;
    }
    SplittableRandom random = new SplittableRandom(0);
    BandMatrix x = BandMatrix.of(e.rows(), 1, (i, j) -> random.nextDouble());
    for (int i = 0; i < ITERATIONS; i++) {
      x = lu.solved(e.times(x), false);
      x = x.scaled(1 / Norms.frobenius(x));
    }
    BandMatrix row = x.transpose();
    double guess = row.times(losses.times(x)).get(0, 0) / row.times(e.times(x)).get(0, 0) / 2;
    return guess > slack && SparseLu.ofPositive(losses.plus(-guess, e), order) != null
        ? guess
        : -slack;
  }

  /**
   * Returns the share of a state's norm that each step surely takes away. docs/error-bound.md
   * derives it.
   */
  private static double loss(Pencil pencil, boolean symmetric, double slowest, double fastest) {
    double alpha = pencil.alpha();
    if (pencil.holds()) {
      return slowest > 0 ? -Math.expm1(-slowest) : slowest;
    }
    if (symmetric) {
      return Math.min(
          slowest / (1 + alpha * slowest),
          Math.min(
              (2 - (1 - 2 * alpha) * fastest) / (1 + alpha * fastest),
              1 - Math.max(0, ((1 - alpha) * slowest - 1) / (1 + alpha * slowest))));
    }
    return alpha < 0.5
        ? Double.NEGATIVE_INFINITY
        : slowest / Math.pow(1 + alpha * (slowest > 0 ? fastest : slowest), 2);
  }
}
