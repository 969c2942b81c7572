package io.ssmcascade.engine;

import io.ssmcascade.bound.Goal;
import io.ssmcascade.engine.sparse.DoubleProjectedEngine;
import io.ssmcascade.engine.sparse.DoubleSteppedEngine;
import io.ssmcascade.initialstate.Stepper;
import io.ssmcascade.krylov.Dissipation;
import io.ssmcascade.krylov.InitialStateDrift;
import io.ssmcascade.krylov.RationalKrylov;
import io.ssmcascade.krylov.Reduced;
import io.ssmcascade.krylov.SparseStepper;
import io.ssmcascade.model.StateSpace;
import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.plan.Request;
import io.ssmcascade.realization.Dynamics;
import io.ssmcascade.sparse.Equations;
import io.ssmcascade.sparse.Matrices;
import io.ssmcascade.sparse.Pencil;
import io.ssmcascade.sparse.Sparse;
import io.ssmcascade.stream.DoubleEngine;
import org.jspecify.annotations.Nullable;

/**
 * Chooses among the ways to run a sparse system: reduced, stepped, or formed as a dense one. Its
 * times are in nanoseconds, and only their ratios matter.
 */
final class DoubleSparsePlanner {
  /** Reading one entry of a sparse factor. */
  private static final double ENTRY = 1.2;

  /** Planning a dense system, for each cube of its states. */
  private static final double CUBE = 8;

  /** Finding a reduced system of r states takes this for each r²·(m + 8r). */
  private static final double PROJECTION = 6;

  /** Its factorizations and solves take as long as stepping through this many samples. */
  private static final int FEWEST_SAMPLES = 1500;

  /** Any way may take this long: a third of a second. */
  private static final double BRIEF = 3e8;

  private final StateSpace system;
  private final Request request;
  private final Equations equations;
  private final Goal goal;
  private final int m;

  /** Null for a hold, which has no sparse step. */
  private final SparseStepper.@Nullable Model steps;

  /** The time of stepping through the longest signal. */
  private final double stepping;

  DoubleSparsePlanner(StateSpace system, Request request, Equations equations) {
    this.system = system;
    this.request = request;
    this.equations = equations;
    goal = request.goal();
    m = system.states();
    steps = equations.pencil().holds() ? null : SparseStepper.Model.of(equations, system);
    stepping =
        steps == null || goal.maxLength() == Goal.ENDLESS
            ? Double.POSITIVE_INFINITY
            : ENTRY * (double) steps.work() * (double) goal.maxLength();
  }

  DoubleEngine plan() {
    double dense = CUBE * m * m * m;
    int mostStates = 1;
    while (mostStates < m / 2
        && PROJECTION * mostStates * mostStates * (m + 8.0 * mostStates)
            < BRIEF + Math.min(stepping, dense) / 2) {
      mostStates++;
    }
    String why = "it is not to be truncated";
    if (goal instanceof Goal.Within within) {
      boolean repays =
          m > Sparse.FEW_STATES
              && (steps == null || goal.maxLength() > FEWEST_SAMPLES)
              && Math.max(system.inputs(), system.outputs()) <= RationalKrylov.MOST_PORTS;
      Dissipation proof =
          repays ? Dissipation.of(equations.pencil(), goal.maxLength()).orElse(null) : null;
      DoubleEngine reduced =
          proof == null
              ? null
              : reduced(new RationalKrylov(equations.pencil(), proof, within), within, mostStates);
      if (reduced != null) {
        return reduced;
      }
      why =
          !repays
              ? "a reduction would not repay"
              : proof == null
                  ? "it is not shown to lose energy"
                  : "no small model meets the tolerance";
    }
    if (steps == null || goal.maxLength() == Goal.ENDLESS) {
      try {
        return DoubleEngines.staged(system, request);
      } catch (IllegalArgumentException refusal) {
        throw new IllegalArgumentException(
            refusal.getMessage()
                + ". This sparse system had to be made dense, since "
                + why
                + "; it can be stepped instead under a rule that is no hold, with Accuracy.withMaxLength",
            refusal);
      }
    }
    try {
      return dense < stepping / 2 ? DoubleEngines.staged(system, request) : stepped(steps, why);
    } catch (IllegalArgumentException refusal) {
      return stepped(steps, why + ", and as a dense system it is refused");
    }
  }

  private DoubleEngine stepped(SparseStepper.Model model, String why) {
    return new DoubleSteppedEngine(
        state -> new SparseStepper(model, state), system, model.work(), goal, why);
  }

  private @Nullable DoubleEngine reduced(
      RationalKrylov krylov, Goal.Within within, int mostStates) {
    BandMatrix c = Dynamics.grid(system.c());
    Reduced reduced =
        krylov.reduce(equations.input(), c, system.d(), system.timing(), mostStates).orElse(null);
    if (reduced == null) {
      return null;
    }
    Request rest =
        request.withGoal(
            new Goal.Within(RationalKrylov.REST * within.tolerance(), within.maxLength()));
    return new DoubleProjectedEngine(
        DoubleEngines.staged(reduced.system(), rest),
        reduced,
        state -> from(state, krylov, c, mostStates));
  }

  /** An initial state gets a reduction of its own, since the inputs' basis may not hold it. */
  private Stepper from(BandMatrix state, RationalKrylov krylov, BandMatrix c, int mostStates) {
    Pencil pencil = equations.pencil();
    Sparse push = Sparse.of(pencil.a().times(state).scaled(pencil.step()));
    Reduced change =
        krylov
            .reduce(
                push, c, Dynamics.matrix(new BandMatrix(c.rows(), 1)), system.timing(), mostStates)
            .orElse(null);
    if (change != null) {
      return new InitialStateDrift(change, state, c.times(state));
    }
    if (steps != null) {
      return new SparseStepper(steps, state);
    }
    Equations dense =
        new Equations(
            Pencil.discrete(
                Sparse.identity(m),
                push.count() == 0 ? Sparse.identity(m) : Matrices.sparse(system.a())),
            equations.input());
    return new SparseStepper(SparseStepper.Model.of(dense, system), state);
  }
}
