package io.ssmcascade.bound;

import io.ssmcascade.numerics.Limits;
import io.ssmcascade.numerics.Norms;
import io.ssmcascade.numerics.Precision;
import io.ssmcascade.realization.Rebasing;
import java.util.Locale;

/** Why a system gets no plan, and what the caller can do. */
final class Refusals {
  private Refusals() {}

  static IllegalArgumentException noWindow(Trial trial, Goal goal) {
    int stages = trial.survey().stages();
    // Half of its size in the last 2^39 samples is a decay that rounding cannot have made.
    boolean slow =
        stages > Limits.STAGES
            && Norms.max(trial.system().power(stages - 1))
                < Norms.max(trial.system().power(stages - 3)) / 2
            && Norms.max(trial.system().power(stages - 1)) < 1;
    String cause =
        slow
            ? "the system is stable, but decays too slowly for " + Limits.STAGES + " stages"
            : "the powers of A do not decay within "
                + Limits.STAGES
                + " stages: a mode that the inputs reach and the outputs see is on or outside the unit circle";
    String advice =
        trial.system().states() < 3
            ? ""
            : " If a filter was meant to be stable, rounding its coefficients has moved its poles: pass second-order sections.";
    return new IllegalArgumentException(
        "no window meets tolerance "
            + ((Goal.Within) goal).tolerance()
            + ", because "
            + cause
            + ". Use Accuracy.exactFor(length) for the exact sum over a known length,"
            + " Accuracy.stages(count) for a fixed window, or add withMaxLength(length)."
            + advice);
  }

  static IllegalArgumentException rounding(Trial trial, Precision precision) {
    Rounding rounding = trial.rounding();
    boolean doubleServes =
        precision == Precision.FLOAT
            && rounding.estimate(Precision.DOUBLE, 1) < rounding.estimate(precision, 1) / 1024;
    return new IllegalArgumentException(
        String.format(
            Locale.ROOT,
            "rounding in %s would leave fewer than three digits, because the"
                + " system's terms cancel%s. %s",
            precision,
            trial.system().states() > Rebasing.MOST_STATES
                ? ", and no basis is sought for over " + Rebasing.MOST_STATES + " coupled states"
                : " in the best basis found",
            doubleServes
                ? "Use double"
                : "Give the system as second-order sections or as modes, or in smaller parts"));
  }
}
