package io.ssmcascade.bound;

import io.ssmcascade.numerics.Limits;
import io.ssmcascade.numerics.PowerChain;
import io.ssmcascade.numerics.Precision;
import io.ssmcascade.operator.Form;
import io.ssmcascade.realization.Realization;
import io.ssmcascade.realization.Rebasing;
import io.ssmcascade.realization.StateScales;
import org.jspecify.annotations.Nullable;

/**
 * Finds a realization in which rounding does little harm. It tries the one that it is given, and
 * pays for a change of basis, for squaring in double-double or for new units only where that fails.
 *
 * @param known the window, if it has been found on the system without its hidden modes
 */
record BasisSearch(Goal goal, AnalysisOptions analysisOptions, @Nullable Window known) {
  /**
   * A basis is good while its terms exceed its outputs by at most this much. A float then keeps
   * 2e-5 with a margin of ten. HiPPO and random dense systems stay below it.
   */
  private static final double GOOD = 32;

  /**
   * A double has digits to spare, so a large system or a diagonal, worth keeping, may lose three.
   */
  private static final double GOOD_ENOUGH_IN_DOUBLE = 1024;

  private static final int LARGE = 48;

  /** Squaring may cancel this much in any basis that is kept: four bits. */
  private static final double CANCELLATION = 16;

  /** The share of the gain that squaring in double may cost: a third of the 1e-10 promised. */
  private static final double DRIFT = 3e-11;

  Trial best(Realization given) {
    boolean free = analysisOptions.form() == Form.AUTO && !given.hasOwnOperator();
    Trial best = attempt(free ? given.grouped() : given, analysisOptions.extendedPowers());
    if (!isGood(best)) {
      best = rebased(best);
    }
    if (!best.system().chain().isExtended() && drifts(best)) {
      best = attempt(best.realization(), true);
    }
    StateScales steady = best.evenSurvey().steady();
    boolean overflows = best.window() != null && !best.fits(analysisOptions.precision());
    if (overflows || (steady.isUneven() && !best.realization().hasOwnOperator())) {
      Realization scaled = best.realization().inUnits(steady.units());
      if (scaled.isFinite()) {
        best = attempt(scaled, best.system().chain().isExtended());
      }
    }
    return best;
  }

  /** Returns whether a trial needs neither another basis nor finer squaring. */
  boolean accepts(Trial trial) {
    return isGood(trial) && !drifts(trial);
  }

  private Trial attempt(Realization system, boolean extended) {
    PowerChain chain = extended ? new PowerChain(system.a()) : new PowerChain(system.a().high());
    return Trial.of(system, chain, goal, known);
  }

  private Trial rebased(Trial given) {
    Rebasing rebasing =
        Rebasing.of(given.realization(), Math.min(goal.mostStages(), Limits.STAGES)).orElse(null);
    if (rebasing == null) {
      return given;
    }
    Trial rough =
        given.system().states() > Rebasing.MANY_STATES && given.system().hasGramians()
            ? attempt(rebasing.roughly(), analysisOptions.extendedPowers())
            : given;
    if (isGood(rough) && rough.window() != null && beats(rough, given)) {
      return rough;
    }
    Trial best = better(given, rebasing.byGroups());
    return isGood(best) || analysisOptions.form() == Form.DIAGONAL
        ? best
        : rebasing.asOne().map(changed -> better(best, changed)).orElse(best);
  }

  /** A new basis must gain a factor of two, since it costs the caller's structure and operators. */
  private Trial better(Trial best, Realization changed) {
    Trial trial = attempt(changed, true);
    return beats(trial, best) ? trial : best;
  }

  private static boolean beats(Trial trial, Trial best) {
    return 2 * trial.badness() < best.badness()
        || best.cancellation() > Math.max(CANCELLATION, 2 * trial.cancellation());
  }

  private boolean isGood(Trial trial) {
    boolean spare =
        analysisOptions.precision() == Precision.DOUBLE
            && (trial.system().states() > LARGE || analysisOptions.form() == Form.DIAGONAL);
    return trial.cancellation() <= CANCELLATION
        && trial.evenRounding().conditioning() <= (spare ? GOOD_ENOUGH_IN_DOUBLE : GOOD);
  }

  private boolean drifts(Trial trial) {
    // A float's own rounding hides more drift.
    double allowed = Math.max(DRIFT, analysisOptions.precision().ulp() / 4);
    Rounding rounding = trial.evenRounding();
    return trial.window() != null
        && (trial.cancellation() > CANCELLATION || rounding.drift() > allowed * rounding.gain());
  }
}
