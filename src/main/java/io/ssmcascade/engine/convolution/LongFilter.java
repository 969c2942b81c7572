package io.ssmcascade.engine.convolution;

import io.ssmcascade.model.StateSpace;
import io.ssmcascade.numerics.Norms;
import io.ssmcascade.planner.Problem;
import io.ssmcascade.sparse.Sparse;
import java.util.Optional;

/** Recognizes a filter that is better run from its polynomials than from its matrices. */
public final class LongFilter {
  /** Up to this many states, the cascade runs a filter as fast as a convolution does. */
  private static final int FEW_STATES = 40;

  static final String NOT_ONE =
      "it takes a filter of over " + FEW_STATES + " states that is given by its polynomials";

  private LongFilter() {}

  /**
   * Returns the polynomials of a problem's system, if it is such a filter and no options are
   * forced.
   */
  public static Optional<TransferFunction> of(Problem problem) {
    StateSpace system = problem.system();
    if (!problem.request().isAutomatic()
        || system.states() <= FEW_STATES
        || system.a().operator().isPresent()) {
      return Optional.empty();
    }
    return problem.fact(TransferFunction.class, () -> TransferFunction.of(system));
  }

  /** Returns the taps that meet the problem's goal, unless there are too many or they overflow. */
  static Optional<Taps> taps(Problem problem, TransferFunction filter) {
    return problem.fact(
        Taps.class,
        () ->
            TapExpansion.taps(filter, problem.goal(), problem.system().timing())
                .filter(taps -> Norms.max(taps.values()) <= problem.precision().largest()));
  }

  /**
   * Returns whether the filter's feedback is so long, for its size, that its powers are cheaper
   * than its taps.
   */
  static boolean prefersPowers(TransferFunction filter) {
    return filter.order() * filter.inputs() <= Sparse.FEW_STATES
        && filter.feedbackOrder() > Math.min(TapExpansion.SHORT, filter.order() / 4);
  }
}
