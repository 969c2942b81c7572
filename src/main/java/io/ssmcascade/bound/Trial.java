package io.ssmcascade.bound;

import io.ssmcascade.numerics.Limits;
import io.ssmcascade.numerics.PowerChain;
import io.ssmcascade.numerics.Precision;
import io.ssmcascade.realization.Dynamics;
import io.ssmcascade.realization.Realization;
import io.ssmcascade.realization.StateScales;
import io.ssmcascade.realization.Weights;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One realization put to the test: its powers, its window, and what rounding would do in it.
 *
 * @param window null if no window meets the tolerance
 * @param reachable the Gramian of the weighted inputs, if finding the window made one
 * @param survey over the stages whose powers are finite
 * @param evenSurvey the same with weighted ports, so that each one counts
 * @param evenRounding the rounding of that weighted system
 * @param cancellation as {@link PowerChain#cancellation}
 */
record Trial(
    Realization realization,
    @Nullable Window window,
    @Nullable Gramian reachable,
    StateScales survey,
    StateScales evenSurvey,
    Rounding evenRounding,
    double cancellation) {
  /** Tries a realization, in a window that is already known or else in the one that it needs. */
  static Trial of(Realization realization, PowerChain chain, Goal goal, @Nullable Window known) {
    Dynamics system = Dynamics.of(realization, chain);
    Window window = known;
    Decay decay = null;
    int stages;
    if (known == null && goal instanceof Goal.Within within) {
      decay = new Decay(system, goal.maxLength());
      window = Window.shortest(decay, decay, within, Weights.even(system).inputs()).orElse(null);
      stages = window == null ? decay.steps() : window.stages();
    } else {
      window = known == null ? Window.whole(system, goal) : known;
      stages = window.stages();
    }
    int finite = finiteStages(system, Window.span(goal, stages));
    StateScales survey = StateScales.of(system, finite);
    Weights weights = survey.steady().evenPorts();
    if (decay != null
        && window != null
        && goal instanceof Goal.Within within
        && !weights.hasEvenInputs()) {
      Decay gains = decay;
      decay =
          new Decay(
              system.weighted(new Weights(weights.inputs(), Weights.even(system).outputs())),
              goal.maxLength());
      window = Window.shortest(decay, gains, within, weights.inputs()).orElse(null);
      finite = window == null ? finite : finiteStages(system, Window.span(goal, window.stages()));
      survey = StateScales.of(system, finite);
    }
    if (window == null && goal.mostStages() <= Limits.STAGES) {
      window = Window.whole(system, goal);
    }
    StateScales even = weights.isEven() ? survey : StateScales.of(system.weighted(weights), finite);
    return new Trial(
        realization,
        window,
        decay == null ? null : decay.gramian(),
        survey,
        even,
        Rounding.of(even, realization),
        chain.cancellation(finite - 1));
  }

  private static int finiteStages(Dynamics system, int most) {
    int stages = 0;
    while (stages < most && system.power(stages).isFinite()) {
      stages++;
    }
    return stages;
  }

  Dynamics system() {
    return survey.system();
  }

  /** Returns the rounding in the caller's units. */
  Rounding rounding() {
    return evenSurvey == survey ? evenRounding : Rounding.of(survey, realization);
  }

  /** Returns the factor that rounding loses to this basis, at run time or in squaring. */
  double badness() {
    return Math.max(evenRounding.conditioning(), cancellation);
  }

  /** Returns whether it has a window, all of whose powers are within a precision's range. */
  boolean fits(Precision precision) {
    return window != null
        && IntStream.range(0, window.stages())
            .allMatch(n -> system().chain().largest(n) <= precision.largest());
  }
}
