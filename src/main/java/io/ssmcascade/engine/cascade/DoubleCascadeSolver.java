package io.ssmcascade.engine.cascade;

import io.ssmcascade.engine.cascade.layout.Blueprint;
import io.ssmcascade.engine.cascade.layout.CascadePlanner;
import io.ssmcascade.engine.cascade.layout.DoubleElementType;
import io.ssmcascade.kernel.DoubleRowTiles;
import io.ssmcascade.operator.DoubleOperator;
import io.ssmcascade.planner.DoubleOffer;
import io.ssmcascade.planner.DoublePlanner;
import io.ssmcascade.planner.DoubleSolver;
import io.ssmcascade.planner.Problem;
import io.ssmcascade.stream.DoubleEngine;

/** The cascade, which takes any system whose powers can be found, under any options. */
public final class DoubleCascadeSolver implements DoubleSolver {

  @Override
  public String name() {
    return "cascade";
  }

  @Override
  public DoubleOffer offer(Problem problem, DoublePlanner planner) {

    CascadePlanner.checkForm(problem.system(), problem.request(), new DoubleElementType());
    return new DoubleOffer.AfterAnalysis(
        analysis ->
            new DoubleOffer.Estimate(
                CascadePlanner.leastCost(analysis, problem.request(), problem.precision()),
                () -> priced(problem)));
  }

  private static DoubleOffer priced(Problem problem) {
    Blueprint<DoubleOperator> blueprint = blueprint(problem);
    boolean inLanes = blueprint.channels() != null && problem.channels() >= DoubleRowTiles.HALF;
    return new DoubleOffer.Priced(
        blueprint.cost() + (inLanes ? 0 : problem.splittingCost()), () -> engine(problem));
  }

  /** Returns the cascade's cheapest layout for a problem. */
  public static Blueprint<DoubleOperator> blueprint(Problem problem) {
    return problem.fact(
        Blueprint.class,
        () ->
            problem.withPowers(
                () ->
                    CascadePlanner.plan(
                        problem.analysis(), problem.request(), new DoubleElementType())));
  }

  /** Returns the engine of that layout. */
  public static DoubleEngine engine(Problem problem) {
    return problem.fact(
        DoubleCascadeEngine.class,
        () ->
            problem.withPowers(
                () ->
                    new DoubleCascadeEngine(
                        problem.system(), problem.request(), blueprint(problem))));
  }
}
