package io.ssmcascade.engine.sparse;

import io.ssmcascade.bound.Goal;
import io.ssmcascade.engine.convolution.LongFilter;
import io.ssmcascade.engine.convolution.TransferFunction;
import io.ssmcascade.engine.convolution.TransferFunctionStepper;
import io.ssmcascade.krylov.SparseStepper;
import io.ssmcascade.machine.Prices;
import io.ssmcascade.model.StateSpace;
import io.ssmcascade.planner.DoubleOffer;
import io.ssmcascade.planner.DoublePlanner;
import io.ssmcascade.planner.DoubleSolver;
import io.ssmcascade.planner.Problem;
import io.ssmcascade.sparse.Sparse;

/** A sparse model or a long filter, one sample after another, for a signal of a limited length. */
public final class DoubleSteppingSolver implements DoubleSolver {

  @Override
  public String name() {
    return "stepping";
  }

  @Override
  public DoubleOffer offer(Problem problem, DoublePlanner planner) {

    StateSpace system = problem.system();
    Goal asked = problem.goal();
    if (asked.isWindowed() || asked.maxLength() == Goal.ENDLESS) {
      return new DoubleOffer.Declined("it needs a greatest length and no exact window");
    }
    // A tolerance serves here only to make the memory finite.
    Goal goal = problem.request().strict() ? asked : new Goal.Exact(asked.maxLength());
    TransferFunction filter = LongFilter.of(problem).orElse(null);
    if (filter != null && system.states() > Sparse.FEW_STATES) {
      long terms = (long) filter.feedback().size() + filter.numerator().size();
      return new DoubleOffer.Priced(
          problem.nanos(Prices.EXTENDED_TERM_NANOS * (double) (terms + 2)),
          () ->
              new DoubleSteppedEngine(
                  state -> new TransferFunctionStepper(filter, state),
                  system,
                  terms,
                  goal,
                  "no convolution is cheaper"));
    }
    SparseProblem sparse = SparseProblem.of(problem).orElse(null);
    if (sparse == null) {
      return new DoubleOffer.Declined(SparseProblem.NOT_ONE);
    }
    SparseStepper.Model steps = sparse.steps();
    if (steps.pencil().holds() && !steps.pencil().hold().isPractical()) {
      return new DoubleOffer.Declined(
          "a hold of so stiff and unsymmetric a model has no quick step",
          ", but only under an implicit rule, since it is too stiff for a hold");
    }
    return new DoubleOffer.Priced(
        problem.nanos(Prices.SPARSE_ENTRY_NANOS * (double) steps.work()),
        () ->
            new DoubleSteppedEngine(
                state -> new SparseStepper(steps, state),
                system,
                steps.work(),
                goal,
                DoubleReductionSolver.whyNot(problem)));
  }
}
