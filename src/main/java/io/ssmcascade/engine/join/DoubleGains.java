package io.ssmcascade.engine.join;

import io.ssmcascade.bound.Gains;
import io.ssmcascade.bound.Goal;
import io.ssmcascade.engine.convolution.LongFilter;
import io.ssmcascade.engine.convolution.TapExpansion;
import io.ssmcascade.engine.convolution.Taps;
import io.ssmcascade.engine.convolution.TransferFunction;
import io.ssmcascade.matrix.Matrices;
import io.ssmcascade.model.StateSpace;
import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.numerics.Check;
import io.ssmcascade.numerics.Norms;
import io.ssmcascade.operator.Matrix;
import io.ssmcascade.planner.Problem;
import io.ssmcascade.sparse.Sparse;
import io.ssmcascade.stream.DoubleEngine;
import org.jspecify.annotations.Nullable;

/** Upper bounds on the gains of a join's part: a column with each output's sum of |h|. */
final class DoubleGains {
  /** Taps are summed until the later ones are at most this share of them. */
  private static final double LOOSENESS = 0.1;

  /** The most samples of an engine's impulse responses that are run for a bound. */
  private static final long MOST_SAMPLES = 1L << 26;

  /** An estimate runs only so many, and takes the later taps to be no larger. */
  private static final long ESTIMATED_SAMPLES = 1 << 9;

  private DoubleGains() {}

  /**
   * Returns the bounds, in the cheapest way that the part allows.
   *
   * @param engine the part's own
   */
  static BandMatrix above(Problem part, DoubleEngine engine) {
    TransferFunction filter = part.isAnalysed() ? null : LongFilter.of(part).orElse(null);
    BandMatrix gains = filter == null ? null : ofFilter(part, filter);
    if (gains != null) {
      return gains;
    }
    Matrix a = part.system().a();
    boolean sparse = filter != null || Matrices.equations(a, part.system().b()).isPresent();
    if (part.isAnalysed() || !sparse || a.rows() <= Sparse.FEW_STATES) {
      return Gains.above(part.analysis());
    }
    return ofEngine(part, engine, filter == null ? ESTIMATED_SAMPLES : 2L * filter.order());
  }

  private static @Nullable BandMatrix ofFilter(Problem part, TransferFunction filter) {
    long length = part.goal().maxLength();
    int q = filter.outputs();
    int spacing = filter.inputs() + q == 2 && !filter.feedback().isEmpty() ? filter.spacing() : 1;
    if (spacing > 1 && filter.order() <= TapExpansion.SHORT * spacing) {
      long frames = length == Goal.ENDLESS ? length : (length - 1) / spacing + 1;
      double first =
          filter.numerator().stream()
              .filter(term -> term.lag() == 0)
              .mapToDouble(term -> Math.abs(term.value().high()))
              .sum();
      return plus(ofSmall(part, filter.later(spacing), frames), first);
    }
    Taps taps =
        TapExpansion.taps(filter, new Goal.Within(LOOSENESS, length), part.system().timing())
            .orElse(null);
    if (taps == null) {
      return null;
    }
    BandMatrix gains = new BandMatrix(q, 1);
    var sums = Norms.rowSums(taps.values().transpose());
    for (int k = 0; k < sums.length; k++) {
      gains.set(k % q, 0, gains.get(k % q, 0) + sums[k]);
    }
    StateSpace rest = taps.rest();
    return plus(rest == null ? gains : gains.plus(1, ofSmall(part, rest, length)), taps.error());
  }

  private static BandMatrix ofSmall(Problem part, StateSpace small, long length) {
    return Gains.above(part.part(small, new Goal.Within(LOOSENESS, length)).analysis());
  }

  /**
   * The engine gives each tap to within its error bound. It gives none past its memory, so those
   * add up to no more than that bound either. An exact plan needs gains only for its rounding
   * estimate, which is no proof.
   */
  private static BandMatrix ofEngine(Problem part, DoubleEngine engine, long estimatedLags) {
    long lags = Math.min(engine.summary().memory(), part.goal().maxLength());
    int p = part.system().inputs();
    BandMatrix whole = new BandMatrix(part.system().outputs(), 1);
    if (part.goal() instanceof Goal.Exact) {
      long seen = Math.min(lags, estimatedLags);
      return DoubleImpulses.sums(engine, seen, whole).scaled((double) lags / (double) seen);
    }
    if ((double) lags * p > MOST_SAMPLES) {
      throw Check.bad(
          "system",
          "one whose response dies out within " + MOST_SAMPLES / p + " samples",
          "one that may last for " + lags);
    }
    double error = engine.summary().errorBound().getAsDouble();
    return plus(DoubleImpulses.sums(engine, lags, whole), error * ((double) lags * p + 1));
  }

  private static BandMatrix plus(BandMatrix column, double value) {
    return BandMatrix.of(column.rows(), 1, (i, j) -> column.get(i, 0) + value);
  }
}
