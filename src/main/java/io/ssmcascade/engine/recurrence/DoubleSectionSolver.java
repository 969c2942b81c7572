package io.ssmcascade.engine.recurrence;

import io.ssmcascade.bound.Analysis;
import io.ssmcascade.bound.Goal;
import io.ssmcascade.planner.DoubleOffer;
import io.ssmcascade.planner.DoublePlanner;
import io.ssmcascade.planner.DoubleSolver;
import io.ssmcascade.planner.Problem;

/**
 * A small filter as second-order sections, which start again at fixed sample numbers so that their
 * memory is finite.
 */
public final class DoubleSectionSolver implements DoubleSolver {

  @Override
  public String name() {
    return "sections";
  }

  @Override
  public DoubleOffer offer(Problem problem, DoublePlanner planner) {

    if (!problem.request().isAutomatic()) {
      return DoubleOffer.FORCED_OPTIONS;
    }
    if (!(problem.goal() instanceof Goal.Within)) {
      return new DoubleOffer.Declined("restarts need a tolerance");
    }
    return new DoubleOffer.AfterAnalysis(
        analysis -> {
          if (!Sections.mayFit(analysis.realization())) {
            return new DoubleOffer.Declined(Sections.TOO_LARGE);
          }
          double cost = Lanes.cost(problem, (analysis.system().states() + 1) / 2, true);
          return new DoubleOffer.Estimate(cost, () -> priced(problem, analysis, cost));
        });
  }

  private static DoubleOffer priced(Problem problem, Analysis analysis, double cost) {
    return DoubleSectionEngine.of(problem, analysis, true)
        .<DoubleOffer>map(engine -> new DoubleOffer.Priced(cost, () -> engine))
        .orElse(
            new DoubleOffer.Declined(
                "its sections would cancel, or their states outlast the window"));
  }
}
