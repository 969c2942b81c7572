package io.ssmcascade.krylov;

import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.numerics.Norms;
import io.ssmcascade.numerics.factor.Exponential;
import io.ssmcascade.numerics.factor.RowSpace;
import io.ssmcascade.numerics.factor.Solver;
import io.ssmcascade.sparse.Pencil;
import io.ssmcascade.sparse.Sparse;
import io.ssmcascade.sparse.SparseLu;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/**
 * The rational Krylov space of the inputs, or that of the outputs, which is the same for Aᵀ. Each
 * port's chain takes the shifts in turn.
 */
final class Side {
  /** Directions below this share of a response are its rounding. */
  private static final double FINEST = 0x1p-54;

  /** Terms of the exponential series, for an argument whose norm is at most 1. */
  private static final int TERMS = 20;

  private final Dissipation model;
  private final boolean transposed;
  private final Sparse a;

  /** The ports, as columns of length 1, and the lengths that they had. */
  private final BandMatrix ports;

  final double[] lengths;

  private final Basis own;

  /** For each port, what its next vector is solved from. */
  private final double[][] last;

  private int rounds;

  /**
   * The sums of the norms of the residuals, and of the states, over all lags of the ports' impulse
   * responses.
   */
  record Sums(double residuals, double states) {}

  Side(Dissipation model, BandMatrix given, boolean transposed) {
    this.model = model;
    this.transposed = transposed;
    a = transposed ? model.a().transpose() : model.a();
    int m = given.rows();
    BandMatrix scaled =
        BandMatrix.of(m, given.columns(), (i, j) -> given.get(i, j) * model.units()[i]);
    lengths = Norms.rowLengths(scaled.transpose());
    ports =
        BandMatrix.of(
            m, given.columns(), (i, j) -> lengths[j] > 0 ? scaled.get(i, j) / lengths[j] : 0);
    own = new Basis(m);
    last = new double[given.columns()][];
    Arrays.setAll(last, j -> ports.block(0, j, m, 1).data());
  }

  /** Returns the ports at their own lengths, in a basis that is given by its transpose. */
  BandMatrix in(BandMatrix across) {
    BandMatrix unit = across.times(ports);
    return BandMatrix.of(unit.rows(), unit.columns(), (i, j) -> unit.get(i, j) * lengths[j]);
  }

  /**
   * Takes each chain through the shifts until it has passed them so many times, and adds the new
   * vectors to a basis.
   */
  void extend(List<SparseLu> shifts, int total, Basis all) {
    double[] room = new double[ports.rows()];
    for (; rounds < total; rounds++) {
      for (SparseLu shift : shifts) {
        for (double[] source : last) {
          double[] vector = source.clone();
          if (transposed) {
            shift.solveTransposed(vector, room);
          } else {
            shift.solve(vector, room);
          }
          if (own.absorb(vector)) {
            Arrays.fill(source, 0);
            model.e().multiplyAdd(vector, source);
            all.absorb(vector);
          }
        }
      }
      // The first state after an impulse is rough, and comes after the smooth vectors so as not to
      // spoil them.
      for (int j = 0; rounds == 0 && j < last.length; j++) {
        all.absorb(model.mass().solved(ports.block(0, j, room.length, 1), false).data());
      }
    }
  }

  /**
   * Bounds the sums for the projection on a basis, in which z′ = rates·z + start·u.
   *
   * @param mass the projection of E
   * @param rates the projection of ΔA, or of its transpose, solved for that
   */
  Sums sums(
      BandMatrix basis,
      BandMatrix across,
      BandMatrix mass,
      BandMatrix rates,
      Pencil rule,
      long length) {
    BandMatrix start = solved(mass, across.times(ports));
    double first = Norms.frobenius(model.e().times(basis.times(start)).plus(-1, ports));
    BandMatrix identity = BandMatrix.identity(rates.rows());
    // Roots are kept as rows. Each block of lags is as long as all before it, and counts by the
    // root of that.
    BandMatrix root;
    BandMatrix power;
    BandMatrix blocks;
    double span = 1;
    if (rule.holds()) {
      span = Math.scalb(1.0, -Math.max(0, Math.getExponent(Norms.spectralBound(rates)) + 1));
      BandMatrix term = start.scaled(Math.sqrt(2 * span));
      root = term.transpose();
      for (int k = 1; k <= TERMS; k++) {
        term = rates.times(term).scaled(Math.sqrt(2) * span / k);
        root = root.above(term.transpose());
      }
      power = Exponential.of(rates.scaled(span)).transpose();
      blocks = root.scaled(Math.sqrt(span));
    } else {
      BandMatrix mean = solved(identity.plus(-rule.alpha(), rates), identity);
      power = mean.times(identity.plus(1 - rule.alpha(), rates)).transpose();
      root = mean.times(mean.times(start)).transpose();
      blocks = root.above(mean.times(start).transpose().scaled(rule.alpha()));
    }
    int count = 2;
    for (;
        span < (double) length && Norms.max(power) > 0x1p-100 && power.isFinite();
        span *= 2, count++) {
      BandMatrix later = root.times(power);
      blocks = RowSpace.compressed(blocks.above(later.scaled(Math.sqrt(span))), FINEST);
      root = RowSpace.compressed(root.above(later), FINEST);
      power = power.times(power);
    }
    if (!power.isFinite()) {
      return new Sums(Double.POSITIVE_INFINITY, 0);
    }
    BandMatrix z = blocks.transpose();
    BandMatrix residual =
        model.e().times(basis.times(rates.times(z))).plus(-1, a.times(basis.times(z)));
    return new Sums(
        first + Math.sqrt(count) * Norms.frobenius(residual),
        Math.sqrt(count) * Norms.frobenius(z));
  }

  /** Solves with a matrix that dissipation keeps invertible. */
  static BandMatrix solved(BandMatrix a, BandMatrix b) {
    return Objects.requireNonNull(Solver.solve(a, b, 0));
  }
}
