package io.ssmcascade.engine.convolution;

import io.ssmcascade.bound.Analysis;
import io.ssmcascade.bound.Goal;
import io.ssmcascade.engine.cascade.DoubleCascadeSolver;
import io.ssmcascade.engine.cascade.layout.Blueprint;
import io.ssmcascade.machine.Prices;
import io.ssmcascade.model.StateSpace;
import io.ssmcascade.operator.DoubleOperator;
import io.ssmcascade.planner.DoubleOffer;
import io.ssmcascade.planner.DoublePlanner;
import io.ssmcascade.planner.DoubleSolver;
import io.ssmcascade.planner.Problem;

/** Any system as a partitioned convolution, with taps that come from the cascade's powers. */
public final class DoublePartitionSolver implements DoubleSolver {
  /** Taps take far more memory than stages, so they must save this factor. */
  private static final double CLEARLY_CHEAPER = 1.3;

  /** The calls that one piece makes, to the head and to each level. */
  private static final int CALLS = 6;

  @Override
  public String name() {
    return "partitioned";
  }

  @Override
  public DoubleOffer offer(Problem problem, DoublePlanner planner) {

    if (!problem.request().isAutomatic()) {
      return DoubleOffer.FORCED_OPTIONS;
    }
    if (!(problem.goal() instanceof Goal.Within)) {
      return new DoubleOffer.Declined("it needs a tolerance");
    }
    return new DoubleOffer.AfterAnalysis(analysis -> estimate(problem, analysis));
  }

  private static DoubleOffer estimate(Problem problem, Analysis analysis) {
    StateSpace system = problem.system();
    long window = Taps.inWindow(1L << analysis.window().stages(), system.timing());
    if (problem.goal().maxLength() < 2 * window) {
      return new DoubleOffer.Declined(
          "finding the taps takes longer than running so short a signal");
    }
    if (!Taps.fit(analysis, window)) {
      return new DoubleOffer.Declined(Taps.TOO_MANY);
    }
    DoublePartition partition = DoublePartition.of((int) window);
    double each =
        partition.cost()
            + problem.slots(CALLS * Prices.CURRENT.call()) / (double) problem.pieceLength();
    double cost =
        CLEARLY_CHEAPER * system.inputs() * system.outputs() * each + problem.splittingCost();
    return new DoubleOffer.Estimate(cost, () -> priced(problem, analysis, (int) window, cost));
  }

  private static DoubleOffer priced(Problem problem, Analysis analysis, int window, double cost) {
    Blueprint<DoubleOperator> cascade = DoubleCascadeSolver.blueprint(problem);
    if (cascade.lateStates().outlastWindow() || cascade.map().losesStates()) {
      return new DoubleOffer.Declined("the last window of inputs does not give the state");
    }
    return new DoubleOffer.Priced(
        cost,
        () ->
            problem.withPowers(
                () ->
                    DoubleTapsEngine.inPlaceOf(
                        DoubleCascadeSolver.engine(problem),
                        Taps.of(analysis.system(), window, analysis.errorBound(0, 0)),
                        problem.goal())));
  }
}
