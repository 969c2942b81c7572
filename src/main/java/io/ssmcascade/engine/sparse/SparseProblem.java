package io.ssmcascade.engine.sparse;

import io.ssmcascade.bound.Goal;
import io.ssmcascade.engine.convolution.LongFilter;
import io.ssmcascade.krylov.SparseStepper;
import io.ssmcascade.machine.Prices;
import io.ssmcascade.matrix.Matrices;
import io.ssmcascade.model.StateSpace;
import io.ssmcascade.operator.Matrix;
import io.ssmcascade.planner.Problem;
import io.ssmcascade.sparse.Composite;
import io.ssmcascade.sparse.Equations;
import io.ssmcascade.sparse.Implicit;
import io.ssmcascade.sparse.Pencil;
import java.util.Optional;

/** A system that is given by sparse equations, as both sparse solvers see it. */
record SparseProblem(Equations equations, SparseStepper.Model steps) {
  static final String NOT_ONE =
      "it takes a large sparse model, with no forced options and no exact window";

  /** Up to this many diagonals beside the main one, the powers of a band are best kept as bands. */
  private static final int NARROW = 32;

  /**
   * Returns the sparse form of a problem's system, unless its powers have a cheap form of their
   * own.
   */
  static Optional<SparseProblem> of(Problem problem) {
    StateSpace system = problem.system();
    Matrix a = system.a();
    if (Matrices.deferred(a) instanceof Composite) {
      return Optional.empty();
    }
    boolean narrow = !(Matrices.deferred(a) instanceof Implicit) && a.lower() + a.upper() <= NARROW;
    if (!problem.request().isAutomatic()
        || problem.goal().isWindowed()
        || a.operator().isPresent()
        || a.diagonalPart().isPresent()
        || narrow
        || LongFilter.of(problem).isPresent()) {
      return Optional.empty();
    }
    return problem.fact(
        SparseProblem.class,
        () ->
            Matrices.equations(a, system.b())
                .map(
                    equations ->
                        new SparseProblem(equations, SparseStepper.Model.of(equations, system))));
  }

  /**
   * Returns the time of stepping through the longest signal, which is infinite if that cannot be
   * done.
   */
  double steppingNanos(Goal goal) {
    return goal.maxLength() == Goal.ENDLESS
        ? Double.POSITIVE_INFINITY
        : Prices.SPARSE_ENTRY_NANOS * (double) steps.work() * (double) goal.maxLength();
  }

  /** Returns that time as a number of sparse solves. A hold takes several for each sample. */
  double solves(Goal goal) {
    Pencil pencil = equations.pencil();
    if (!pencil.holds() || goal.maxLength() == Goal.ENDLESS) {
      return (double) goal.maxLength();
    }
    return (double) goal.maxLength() * (double) steps.work() / (double) pencil.order().entries();
  }
}
