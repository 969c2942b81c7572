package io.ssmcascade.engine.convolution;

import io.ssmcascade.bound.Goal;
import io.ssmcascade.machine.Prices;
import io.ssmcascade.planner.DoubleOffer;
import io.ssmcascade.planner.DoublePlanner;
import io.ssmcascade.planner.DoubleSolution;
import io.ssmcascade.planner.DoubleSolver;
import io.ssmcascade.planner.Problem;

/** A filter in z^−N, as N interleaved channels of a small filter that the planner solves. */
public final class DoubleCombSolver implements DoubleSolver {

  @Override
  public String name() {
    return "comb";
  }

  @Override
  public DoubleOffer offer(Problem problem, DoublePlanner planner) {

    TransferFunction filter = LongFilter.of(problem).orElse(null);
    if (filter == null) {
      return new DoubleOffer.Declined(LongFilter.NOT_ONE);
    }
    Goal goal = problem.goal();
    if (filter.inputs() + filter.outputs() != 2
        || goal.isWindowed()
        || filter.feedback().isEmpty()) {
      return new DoubleOffer.Declined(
          "it takes one input, one output, feedback and no exact window");
    }
    int spacing = filter.spacing();
    if (spacing <= 1 || filter.order() > TapExpansion.SHORT * spacing) {
      return new DoubleOffer.Declined("the filter is not a small one in a power of z");
    }
    double copies = 2 * Prices.CURRENT.blockCopy();
    return new DoubleOffer.Estimate(
        copies,
        () -> {
          long frames =
              goal.maxLength() == Goal.ENDLESS
                  ? Goal.ENDLESS
                  : Math.max(1, (goal.maxLength() - 1) / spacing + 1);
          DoubleSolution later =
              planner.solve(
                  problem
                      .part(filter.later(spacing), goal.withMaxLength(frames))
                      .withChannels(spacing));
          // The small filter pays for a call once in a frame, and not once in a piece.
          double cost =
              Math.min(
                  later.cost(),
                  problem.slots(filter.order() / (double) spacing * Prices.CURRENT.section()));
          return new DoubleOffer.Priced(
              copies + cost, () -> new DoubleCombEngine(filter, spacing, later.engine(), goal));
        });
  }
}
