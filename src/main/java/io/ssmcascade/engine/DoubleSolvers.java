package io.ssmcascade.engine;

import io.ssmcascade.engine.cascade.DoubleCascadeSolver;
import io.ssmcascade.engine.convolution.DoubleCombSolver;
import io.ssmcascade.engine.convolution.DoubleFilterSolver;
import io.ssmcascade.engine.convolution.DoubleOverlapSaveSolver;
import io.ssmcascade.engine.convolution.DoublePartitionSolver;
import io.ssmcascade.engine.join.DoubleJoinSolver;
import io.ssmcascade.engine.recurrence.DoubleRecurrenceSolver;
import io.ssmcascade.engine.recurrence.DoubleSectionSolver;
import io.ssmcascade.engine.sparse.DoubleReductionSolver;
import io.ssmcascade.engine.sparse.DoubleSteppingSolver;
import io.ssmcascade.model.StateSpace;
import io.ssmcascade.numerics.Heap;
import io.ssmcascade.numerics.Precision;
import io.ssmcascade.plan.Request;
import io.ssmcascade.planner.DoublePlanner;
import io.ssmcascade.planner.DoubleSolution;
import io.ssmcascade.planner.DoubleSolver;
import io.ssmcascade.planner.Problem;
import java.util.List;

/** The list of methods. To add one, write its solver and give it a line here. */
public final class DoubleSolvers {
  /** If all fail, the caller gets the first one's refusal, so the cascade comes first. */
  private static final List<DoubleSolver> ALL =
      List.of(
          new DoubleCascadeSolver(),
          new DoubleRecurrenceSolver(),
          new DoubleSectionSolver(),
          new DoubleCombSolver(),
          new DoubleFilterSolver(),
          new DoublePartitionSolver(),
          new DoubleOverlapSaveSolver(),
          new DoubleReductionSolver(),
          new DoubleSteppingSolver(),
          new DoubleJoinSolver());

  private static final DoublePlanner PLANNER = new DoublePlanner(ALL);

  private DoubleSolvers() {}

  /** Returns the solvers' names. */
  public static List<String> names() {
    return ALL.stream().map(DoubleSolver::name).toList();
  }

  /** Plans a system, or refuses it with the cause. */
  public static DoubleSolution plan(StateSpace system, Request request) {
    return Heap.within(
        new Heap.Need("planning " + system.states() + " states", 0, 0),
        () -> PLANNER.plan(new Problem(system, request, Precision.of(Double.TYPE))));
  }
}
