package io.ssmcascade.engine.stepping;

import io.ssmcascade.initialstate.Stepper;
import io.ssmcascade.model.StateSpace;
import io.ssmcascade.model.Timing;
import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.packing.DoubleRounding;

/**
 * All the states of a large join, filter or sparse model. Writing them out costs about as much as
 * stepping to them, so no plan could save much.
 */
public final class DoubleSteppedStates {
  private DoubleSteppedStates() {}

  /**
   * Writes the state that each output reads, and returns true, unless a plan is the better way.
   *
   * @param window the samples after which an input or the initial state is forgotten, or 0
   */
  public static boolean computeIfLarge(
      StateSpace system, long window, double[] u, double[] x, BandMatrix initial) {
    int length = u.length / system.inputs();
    int within = window == 0 ? length : (int) Math.min(length, window);
    Steps steps = Steps.ofLarge(system).orElse(null);
    if (steps == null || !steps.beatPowers(within + (double) (length - within) * (double) window)) {
      return false;
    }
    // An output-first system reads the state that the sample before has left.
    int late = system.timing() == Timing.OUTPUT_FIRST ? 1 : 0;
    Stepper stepper = steps.from().apply(initial);
    for (int l = 0; l < length; l++) {
      int first = Math.max(0, l - late);
      if (l >= within) {
        stepper.clear();
        first = l - late + 1 - within;
      }
      for (int k = first; k <= l - late; k++) {
        for (int j = 0; j < stepper.input.length; j++) {
          stepper.input[j] = u[k * stepper.input.length + j];
        }
        stepper.step();
      }
      BandMatrix state = stepper.state();
      for (int i = 0; i < state.rows(); i++) {
        DoubleRounding.round(state.get(i, 0), x, l * state.rows() + i);
      }
    }
    return true;
  }
}
