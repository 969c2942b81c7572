package io.ssmcascade.engine.sparse;

import io.ssmcascade.bound.Goal;
import io.ssmcascade.initialstate.Stepper;
import io.ssmcascade.krylov.Dissipation;
import io.ssmcascade.krylov.InitialStateDrift;
import io.ssmcascade.krylov.RationalKrylov;
import io.ssmcascade.krylov.Reduced;
import io.ssmcascade.krylov.SparseStepper;
import io.ssmcascade.machine.Prices;
import io.ssmcascade.model.StateSpace;
import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.plan.Warnings;
import io.ssmcascade.planner.DoubleOffer;
import io.ssmcascade.planner.DoublePlanner;
import io.ssmcascade.planner.DoubleSolution;
import io.ssmcascade.planner.DoubleSolver;
import io.ssmcascade.planner.Problem;
import io.ssmcascade.realization.Dynamics;
import io.ssmcascade.sparse.Pencil;
import io.ssmcascade.sparse.Sparse;
import java.util.stream.Collectors;

/**
 * A large sparse model as a small dense one in a rational Krylov space, which the planner solves.
 */
public final class DoubleReductionSolver implements DoubleSolver {
  /** Finding a reduced model of r states takes this many nanoseconds for each r²·(m + 8r). */
  private static final double PROJECTION_NANOS = 6;

  /** Its factorizations and solves take as long as this many sparse solves. */
  private static final int FEWEST_SOLVES = 1500;

  /** Any search may take a third of a second. */
  private static final double BRIEF_NANOS = 3e8;

  /** An estimate of rounding is tens of times the truth, so this one still means about 1e-10. */
  private static final double HARMLESS_ROUNDING = 1e-8;

  /** A model that rounds more is not reduced if it can be stepped within this time. */
  private static final double BEARABLE_NANOS = 2e10;

  @Override
  public String name() {
    return "reduction";
  }

  @Override
  public DoubleOffer offer(Problem problem, DoublePlanner planner) {

    SparseProblem sparse = SparseProblem.of(problem).orElse(null);
    if (sparse == null) {
      return new DoubleOffer.Declined(SparseProblem.NOT_ONE);
    }
    if (!(problem.goal() instanceof Goal.Within within)) {
      return declined(problem, "it is not to be truncated");
    }
    StateSpace system = problem.system();
    if (system.states() <= Sparse.FEW_STATES
        || sparse.solves(within) <= FEWEST_SOLVES
        || Math.max(system.inputs(), system.outputs()) > RationalKrylov.MOST_PORTS) {
      return declined(problem, "a reduction would not repay");
    }
    return new DoubleOffer.Estimate(
        system.inputs() + system.outputs(), () -> priced(problem, sparse, within, planner));
  }

  /** Returns why a problem was not reduced, once this solver has declined it. */
  static String whyNot(Problem problem) {
    return problem.fact(DoubleReductionSolver.class, () -> "it was cheaper than a reduction");
  }

  private static DoubleOffer declined(Problem problem, String why) {
    problem.fact(DoubleReductionSolver.class, () -> why);
    return new DoubleOffer.Declined(
        why,
        ". This sparse system had to be made dense, since "
            + why
            + "; it can be stepped instead with Accuracy.withMaxLength"
            + Warnings.of(problem.system()).stream()
                .map(line -> "; " + line)
                .collect(Collectors.joining()));
  }

  private DoubleOffer priced(
      Problem problem, SparseProblem sparse, Goal.Within within, DoublePlanner planner) {
    StateSpace system = problem.system();
    Pencil pencil = sparse.equations().pencil();
    Dissipation proof = Dissipation.of(pencil, within.maxLength()).orElse(null);
    if (proof == null) {
      return declined(problem, "it is not shown to lose energy");
    }
    RationalKrylov krylov = new RationalKrylov(pencil, proof, within);
    if (krylov.rounding() > Math.max(within.tolerance(), HARMLESS_ROUNDING)
        && sparse.steppingNanos(within) < BEARABLE_NANOS) {
      return declined(problem, "it is so stiff that a reduction would lose digits");
    }
    int mostStates = mostStates(system.states(), sparse.steppingNanos(within));
    BandMatrix c = Dynamics.grid(system.c());
    Reduced reduced =
        krylov
            .reduce(sparse.equations().input(), c, system.d(), system.timing(), mostStates)
            .orElse(null);
    if (reduced == null) {
      return declined(problem, "no small model meets the tolerance");
    }
    Goal rest = new Goal.Within(RationalKrylov.REST * within.tolerance(), within.maxLength());
    DoubleSolution small = planner.plan(problem.part(reduced.system(), rest).without(name()));
    // The search is paid for, so only stepping could still be cheaper.
    double cost =
        Math.min(small.cost(), (double) system.states() * (system.inputs() + system.outputs()));
    return new DoubleOffer.Priced(
        cost,
        () ->
            new DoubleProjectedEngine(
                small.engine(), reduced, state -> from(state, system, sparse, krylov, mostStates)));
  }

  /**
   * Returns the largest model whose search takes less than half the time of the next best method.
   * The smaller models that come before it take as long again, which matters where steps are quick.
   */
  private static int mostStates(int m, double steppingNanos) {
    double allowed =
        BRIEF_NANOS + Math.min(steppingNanos / 2, Prices.ANALYSIS_NANOS * m * m * m) / 2;
    int most = 1;
    while (most < m / 2 && PROJECTION_NANOS * most * most * (m + 8.0 * most) < allowed) {
      most++;
    }
    return most;
  }

  /** An initial state gets a reduction of its own, since the inputs' basis may not hold it. */
  private static Stepper from(
      BandMatrix state,
      StateSpace system,
      SparseProblem sparse,
      RationalKrylov krylov,
      int mostStates) {
    BandMatrix c = Dynamics.grid(system.c());
    Pencil pencil = sparse.equations().pencil();
    Sparse push = Sparse.of(pencil.a().times(state).scaled(pencil.step()));
    Reduced change =
        krylov
            .reduce(
                push, c, Dynamics.matrix(new BandMatrix(c.rows(), 1)), system.timing(), mostStates)
            .orElse(null);
    if (change != null) {
      return new InitialStateDrift(change, state, c.times(state));
    }
    return new SparseStepper(sparse.steps(), state);
  }
}
