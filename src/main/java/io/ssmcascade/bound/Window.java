package io.ssmcascade.bound;

import io.ssmcascade.numerics.Limits;
import io.ssmcascade.realization.Dynamics;
import io.ssmcascade.realization.Weights;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;

/**
 * The number of stages that a goal needs.
 *
 * @param gain a lower bound on the gain, for a tolerance
 * @param weights the ports' weights, under which the budget holds
 */
public record Window(int stages, ErrorBudget budget, double gain, Weights weights) {
  /** Chunks may have 2^this samples even where a tolerance needs only a shorter window. */
  public static final int SHORTEST_SPAN = 6;

  /** Steps taken past a given window in search of a finite bound on its tail. */
  static final int LOOK_AHEAD = 16;

  /** That search ends once what is unknown is below this share of what is known. */
  private static final double LOOSENESS = 1 / 8.0;

  /** Returns the log of the longest chunk that may serve a window. */
  public static int span(Goal goal, int stages) {
    return Math.min(Math.max(stages, SHORTEST_SPAN), goal.mostStages());
  }

  /** Returns the window that keeps every lag that a goal can meet. */
  static Window whole(Dynamics system, Goal goal) {
    return new Window(goal.mostStages(), ErrorBudget.NONE, 0, Weights.even(system));
  }

  /**
   * Returns the shortest window whose tail meets a tolerance in every output, if there is one.
   *
   * @param gains gives the gains; it is {@code tails} itself unless that has weighted inputs
   */
  static Optional<Window> shortest(
      Decay tails, Decay gains, Goal.Within goal, double[] inputWeights) {
    int cap = goal.mostStages();
    while (true) {
      boolean covered = tails.steps() == cap;
      double total = goal.tolerance() * gains.gain();
      double[] weights = gains.outputWeights();
      IntToDoubleFunction tail =
          stages -> covered ? tails.coveredTail(stages, weights) : tails.tail(stages, weights);
      double allowed = ErrorBudget.TAIL_SHARE * total;
      int stages = covered ? cap : tails.steps() - 1;
      if (stages >= 0 && tail.applyAsDouble(stages) <= allowed) {
        while (stages > 0 && tail.applyAsDouble(stages - 1) <= allowed) {
          stages--;
        }
        ErrorBudget budget = new ErrorBudget(total, tail.applyAsDouble(stages));
        return Optional.of(
            new Window(stages, budget, gains.gain(), new Weights(inputWeights, weights)));
      }
      if (tails.steps() > Limits.STAGES || !tails.step()) {
        return Optional.empty();
      }
    }
  }

  /**
   * Returns a bound on each output's tail past a given window; infinite if the powers do not decay.
   */
  static double[] tailsOf(Dynamics system, int stages) {
    Decay decay = new Decay(system);
    while (decay.steps() <= stages
        || (decay.steps() <= stages + LOOK_AHEAD && isLoose(decay, stages))) {
      if (!system.chain().hasRoomFor(decay.steps()) || !decay.step()) {
        break;
      }
    }
    return decay.tails(stages);
  }

  private static boolean isLoose(Decay decay, int stages) {
    double[] weights = decay.outputWeights();
    return !(decay.tail(decay.steps(), weights) <= LOOSENESS * decay.coveredTail(stages, weights));
  }
}
