package io.ssmcascade.bound;

import io.ssmcascade.model.StateSpace;
import io.ssmcascade.numerics.Limits;
import io.ssmcascade.realize.Dynamics;
import org.jspecify.annotations.Nullable;

/**
 * The number of stages that a request needs.
 *
 * @param budget the error budget, with the tail taken from it
 * @param gain a lower bound on the gain, for a tolerance
 */
public record Window(int stages, ErrorBudget budget, double gain, @Nullable Gramian gramian) {
  /** Chunks may have 2^this samples even where a tolerance needs only a shorter window. */
  public static final int SHORTEST_SPAN = 6;

  /** Steps taken past a given window in search of a finite bound on its tail. */
  private static final int LOOK_AHEAD = 16;

  /** Returns the log of the longest chunk that may serve a window. */
  public static int span(Goal goal, int stages) {
    return Math.min(Math.max(stages, SHORTEST_SPAN), goal.mostStages());
  }

  static Window choose(Dynamics system, Goal goal) {
    int cap = goal.mostStages();
    if (!(goal instanceof Goal.Within within)) {
      return new Window(cap, ErrorBudget.NONE, 0, null);
    }
    double tolerance = within.tolerance();
    Decay decay = new Decay(system);
    while (true) {
      boolean covered = decay.steps() == cap;
      double budget = tolerance * decay.gain();
      int stages = covered ? cap : decay.steps() - 1;
      if (stages >= 0 && decay.tail(stages, covered) <= ErrorBudget.TAIL_SHARE * budget) {
        while (stages > 0 && decay.tail(stages - 1, covered) <= ErrorBudget.TAIL_SHARE * budget) {
          stages--;
        }
        double tail = decay.tail(stages, covered);
        return new Window(stages, new ErrorBudget(budget, tail), decay.gain(), decay.gramian());
      }
      if (decay.steps() > Limits.STAGES || !decay.step()) {
        if (cap <= Limits.STAGES) {
          return new Window(cap, ErrorBudget.NONE, 0, null);
        }
        throw new IllegalArgumentException(
            "no window meets tolerance "
                + tolerance
                + ", because the powers of A do not decay"
                + " within "
                + Limits.STAGES
                + " stages. Use Accuracy.exactFor(length) for the exact sum over a"
                + " known length, Accuracy.stages(count) for a fixed window, or add withMaxLength(length)");
      }
    }
  }

  /** Returns a bound on the tail past a given window, or infinity if the powers do not decay. */
  public static double tailOf(StateSpace system, int stages) {
    Dynamics dynamics = Dynamics.of(system, false);
    Decay decay = new Decay(dynamics);
    while (decay.steps() <= stages
        || (decay.steps() <= stages + LOOK_AHEAD
            && !(decay.tail(decay.steps(), false) <= decay.tail(stages, true) / 8))) {
      if (!dynamics.chain().hasRoomFor(decay.steps()) || !decay.step()) {
        break;
      }
    }
    return decay.tail(stages, false);
  }
}
