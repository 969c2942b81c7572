package io.ssmcascade.engine.stepping;

import io.ssmcascade.engine.convolution.TransferFunction;
import io.ssmcascade.engine.convolution.TransferFunctionStepper;
import io.ssmcascade.initialstate.Stepper;
import io.ssmcascade.join.Join;
import io.ssmcascade.krylov.SparseStepper;
import io.ssmcascade.matrix.Matrices;
import io.ssmcascade.model.StateSpace;
import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.plan.Joins;
import io.ssmcascade.sparse.Implicit;
import io.ssmcascade.sparse.Sparse;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/**
 * The cheapest plain recurrence of a system.
 *
 * @param from gives the recurrence at a column of the caller's states
 * @param work about how many entries one sample reads
 */
public record Steps(int states, Function<BandMatrix, Stepper> from, double work) {
  /** Returns the steps of any system. */
  public static Steps of(StateSpace system) {
    return ofStructured(system).orElseGet(() -> ofMatrices(system));
  }

  /**
   * Returns the steps of a join, a filter or a sparse model with so many states that its powers
   * would take seconds or gigabytes.
   */
  static Optional<Steps> ofLarge(StateSpace system) {
    return system.states() > Sparse.FEW_STATES ? ofStructured(system) : Optional.empty();
  }

  private static Optional<Steps> ofStructured(StateSpace system) {
    int m = system.states();
    Join join = Joins.of(system).orElse(null);
    if (join != null) {
      List<Steps> parts = Joins.parts(join).stream().map(Steps::of).toList();
      double work = parts.stream().mapToDouble(Steps::work).sum();
      return Optional.of(new Steps(m, state -> joined(join.kind(), parts, state), work));
    }
    TransferFunction filter = TransferFunction.of(system).orElse(null);
    if (filter != null) {
      double work = 8.0 + filter.feedback().size() + filter.numerator().size();
      return Optional.of(new Steps(m, state -> new TransferFunctionStepper(filter, state), work));
    }
    if (!(Matrices.deferred(system.a()) instanceof Implicit)) {
      return Matrices.thin(system.a()) == null ? Optional.empty() : Optional.of(ofMatrices(system));
    }
    return Matrices.equations(system.a(), system.b())
        .map(equations -> SparseStepper.Model.of(equations, system))
        .map(
            model -> new Steps(m, state -> new SparseStepper(model, state), (double) model.work()));
  }

  private static Steps ofMatrices(StateSpace system) {
    MatrixStepper.Model model = MatrixStepper.Model.of(system);
    return new Steps(system.states(), state -> new MatrixStepper(model, state), model.work());
  }

  private static Stepper joined(Join.Kind kind, List<Steps> parts, BandMatrix state) {
    Stepper[] steppers = new Stepper[parts.size()];
    for (int k = 0, first = 0; k < steppers.length; first += parts.get(k++).states) {
      steppers[k] = parts.get(k).from.apply(state.block(first, 0, parts.get(k).states, 1));
    }
    return new JoinStepper(kind, steppers);
  }

  /** Returns the recurrence at a zero state. */
  public Stepper atRest() {
    return from.apply(new BandMatrix(states, 1));
  }

  /** Returns whether so many steps take less time than squaring a dense Ā a few times does. */
  boolean beatPowers(double count) {
    return count * work < 4.0 * states * states * states;
  }
}
