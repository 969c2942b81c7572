package io.ssmcascade.engine.convolution;

import io.ssmcascade.bound.Goal;
import io.ssmcascade.machine.Prices;
import io.ssmcascade.model.StateSpace;
import io.ssmcascade.numerics.Check;
import io.ssmcascade.planner.DoubleOffer;
import io.ssmcascade.planner.DoublePlanner;
import io.ssmcascade.planner.DoubleSolver;
import io.ssmcascade.planner.Problem;
import io.ssmcascade.stream.DoubleEngine;

/**
 * A long filter as a convolution with its first taps, and any later taps as a small system that the
 * planner solves.
 */
public final class DoubleFilterSolver implements DoubleSolver {
  /** The powers of a filter with more states would take minutes. */
  private static final int MOST_DENSE = 1 << 12;

  @Override
  public String name() {
    return "taps";
  }

  @Override
  public DoubleOffer offer(Problem problem, DoublePlanner planner) {

    TransferFunction filter = LongFilter.of(problem).orElse(null);
    if (filter == null) {
      return new DoubleOffer.Declined(LongFilter.NOT_ONE);
    }
    if (LongFilter.prefersPowers(filter)) {
      return new DoubleOffer.Declined("the feedback is long, and the filter is small");
    }
    return new DoubleOffer.Estimate(
        cost(problem, filter, filter.order() + 1), () -> priced(problem, filter, planner));
  }

  private static double cost(Problem problem, TransferFunction filter, int taps) {
    int terms = filter.numerator().size();
    if (filter.feedback().isEmpty() && terms <= DoubleSparseFir.MOST) {
      return (1 + terms) * Prices.CURRENT.blockCopy();
    }
    long count = Math.min(taps, problem.goal().mostTaps());
    return (double) filter.inputs()
        * filter.outputs()
        * DoublePartition.of((int) Math.max(1, count)).cost();
  }

  private DoubleOffer priced(Problem problem, TransferFunction filter, DoublePlanner planner) {
    Goal goal = problem.goal();
    Taps taps = LongFilter.taps(problem, filter).orElse(null);
    if (taps == null) {
      if (filter.order() * filter.inputs() > MOST_DENSE
          && !goal.isWindowed()
          && goal.maxLength() == Goal.ENDLESS) {
        problem.refuseAnalysis(
            Check.bad(
                "accuracy",
                "one with a greatest length (Accuracy.withMaxLength), under which this filter can be stepped",
                "none, and its taps do not die out within about a million samples"));
      }
      return new DoubleOffer.Declined("its taps are too many to keep");
    }
    double cost = cost(problem, filter, taps.values().rows());
    StateSpace rest = taps.rest();
    if (rest == null) {
      return new DoubleOffer.Priced(cost, () -> DoubleTapsEngine.of(filter, taps, goal, null));
    }
    Goal later =
        goal.maxLength() == Goal.ENDLESS
            ? goal
            : goal.withMaxLength(Math.max(1, goal.maxLength() - taps.values().rows()));
    DoubleEngine small = planner.solve(problem.part(rest, later).without(name())).engine();
    // The later taps cost what their few states do in any engine, so they count as more taps.
    return new DoubleOffer.Priced(
        cost + rest.states(), () -> DoubleTapsEngine.of(filter, taps, goal, small));
  }
}
