package io.ssmcascade.bound;

import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.numerics.Precision;
import io.ssmcascade.operator.Form;
import io.ssmcascade.realization.Dynamics;
import io.ssmcascade.realization.KrylovProjection;
import io.ssmcascade.realization.Projection;
import io.ssmcascade.realization.Realization;
import io.ssmcascade.realization.Rebasing;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Runs a system at a lower order or in its modes, where that can be shown to meet the tolerance.
 * The error is measured, not estimated: the reduced system's taps are compared with the whole
 * one's.
 *
 * @param trial the reduced system
 * @param error the reduction's term of the bound
 * @param rounding what the two sets of taps differ by beyond that, which is their rounding
 */
record Reduction(Trial trial, double error, double rounding) {
  /** With fewer states than this, reduction costs more than it saves. */
  private static final int FEWEST_STATES = 128;

  /** Fewer states are as fast in a dense tile. */
  private static final int FEWEST_MODES = 16;

  /** Finding m modes is repaid by about m³ over this many samples, if the plan is used often. */
  private static final double SAMPLES_PER_CUBE = 4;

  /** A signal this long is taken to repay any modes that can be found. */
  private static final long LONG_SIGNAL = 1 << 18;

  /** Many ports reach many directions, and have many taps to compare. */
  private static final int MOST_PORTS = 8;

  /** Directions are kept down to this share of the tolerance, and at most down to rounding. */
  private static final double DEPTH = 1e-3;

  private static final double FINEST = 0x1p-47;
  private static final double COARSEST = 0x1p-33;

  /** The share of the gain that may count as rounding: a fifth of the 1e-10 promised. */
  private static final double MOST_ROUNDING = 2e-11;

  /** Tries a structured system, before anything is squared. */
  static Optional<Reduction> byProducts(
      Realization whole, Goal goal, AnalysisOptions analysisOptions) {
    if (goal instanceof Goal.Within within
        && applies(whole, analysisOptions)
        && whole.states() >= FEWEST_STATES
        && KrylovProjection.suits(whole.model())) {
      return KrylovProjection.project(whole, Math.max(1, goal.maxLength()), threshold(within))
          .flatMap(projection -> inModesIfPossible(projection, within, analysisOptions));
    }
    return Optional.empty();
  }

  /** Tries a dense system whose powers are known. */
  static Optional<Reduction> byPowers(Trial whole, Goal goal, AnalysisOptions analysisOptions) {
    Window window = whole.window();
    if (!(goal instanceof Goal.Within within)
        || window == null
        || window.budget().total() == 0
        || !applies(whole.realization(), analysisOptions)
        || !whole.system().hasGramians()) {
      return Optional.empty();
    }
    // One more stage leaves a tail that is negligible beside the reduction's share.
    int stages = Math.min(window.stages() + 1, goal.mostStages());
    Realization given = whole.realization();
    // Taps from squared powers drift, so what was measured against them is off by as much.
    double drift = whole.rounding().estimate(Precision.DOUBLE, 1);
    Supplier<double[]> beyond = () -> tails(whole.system(), 1 << stages, goal);
    if (given.states() >= FEWEST_STATES) {
      Optional<Reduction> lower =
          given.map().mixes()
              ? Optional.empty()
              : Projection.byPowers(given, whole.system(), stages, threshold(within), beyond)
                  .flatMap(projection -> inModesIfPossible(projection, within, analysisOptions));
      if (lower.isPresent() || given.states() > Rebasing.MOST_STATES) {
        return lower.map(found -> found.withRounding(drift));
      }
    }
    // A dense triangle, such as HiPPO's, is as far from normal as it can be.
    BandMatrix a = given.a().high();
    return a.lower() > 0
            && a.upper() > 0
            && !given.hasOwnOperator()
            && given.diagonalPart() == null
            && modesRepay(given, goal)
        ? Projection.onModes(given, whole.system(), stages, beyond)
            .flatMap(modal -> measuredInModes(modal, within, analysisOptions))
            .map(found -> found.withRounding(drift))
        : Optional.empty();
  }

  private Reduction withRounding(double more) {
    return new Reduction(trial, error, rounding + more);
  }

  private static boolean modesRepay(Realization system, Goal goal) {
    boolean isLong = goal.maxLength() >= LONG_SIGNAL && system.states() <= Rebasing.MOST_STATES;
    return system.states() > FEWEST_MODES
        && (isLong || goal.maxLength() >= Math.pow(system.states(), 3) / SAMPLES_PER_CUBE);
  }

  private static Optional<Reduction> inModesIfPossible(
      Projection projection, Goal.Within goal, AnalysisOptions analysisOptions) {
    Optional<Projection> modal =
        modesRepay(projection.reduced(), goal) ? projection.onModes() : Optional.empty();
    return modal
        .flatMap(modes -> measuredInModes(modes, goal, analysisOptions))
        .or(() -> measured(projection, goal, analysisOptions));
  }

  /** Modes whose responses cancel are no gain, since they would need another basis. */
  private static Optional<Reduction> measuredInModes(
      Projection modal, Goal.Within goal, AnalysisOptions analysisOptions) {
    AnalysisOptions diagonal =
        new AnalysisOptions(
            analysisOptions.precision(),
            Form.DIAGONAL,
            analysisOptions.extendedPowers(),
            analysisOptions.order());
    return measured(modal, goal, diagonal)
        .filter(found -> new BasisSearch(goal, diagonal, null).accepts(found.trial));
  }

  /** Bounds what a signal can meet past these lags, which are all of them or a power of two. */
  private static double[] tails(Dynamics system, int lags, Goal goal) {
    return lags >= goal.maxLength()
        ? new double[system.outputs()]
        : Window.tailsOf(system, Integer.numberOfTrailingZeros(lags));
  }

  private static boolean applies(Realization whole, AnalysisOptions analysisOptions) {
    return analysisOptions.form() == Form.AUTO
        && analysisOptions.order() == AnalysisOptions.Order.LEAST
        && Math.max(whole.b().columns(), whole.c().rows()) <= MOST_PORTS;
  }

  private static double threshold(Goal.Within goal) {
    return Math.max(FINEST, Math.min(COARSEST, DEPTH * goal.tolerance()));
  }

  private static Optional<Reduction> measured(
      Projection projection, Goal.Within goal, AnalysisOptions analysisOptions) {
    Goal rest = new Goal.Within(ErrorBudget.AFTER_REDUCTION * goal.tolerance(), goal.maxLength());
    Trial trial = new BasisSearch(rest, analysisOptions, null).best(projection.reduced());
    if (!trial.fits(analysisOptions.precision())) {
      return Optional.empty();
    }
    Dynamics system = trial.system();
    int p = system.inputs();
    int q = system.outputs();
    double[] taps = projection.taps();
    int lags = taps.length / (p * q);
    double[] gains = new double[p * q];
    double[] errors = new double[p * q];
    system.taps(
        system.c(),
        lags,
        (index, value) -> {
          double direct = index < p * q ? system.d().get(index % q, index / q) : 0;
          boolean met = index / (p * q) + (system.outputFirst() ? 1 : 0) < goal.maxLength();
          double tap = met ? taps[index] : 0;
          gains[index % (p * q)] +=
              system.outputFirst() ? Math.abs(tap) + Math.abs(direct) : Math.abs(tap + direct);
          errors[index % (p * q)] += met ? Math.abs(tap - value) : 0;
        });
    double[] ownBeyond = tails(system, lags, goal);
    double share = ErrorBudget.REDUCTION_SHARE * goal.tolerance();
    double error = 0;
    double rounding = 0;
    for (int i = 0; i < q; i++) {
      double gain = sum(gains, i, q, p);
      double measured = sum(errors, i, q, p);
      double room = share * gain - projection.beyond()[i] - ownBeyond[i];
      if (!(room >= 0 && measured <= room + MOST_ROUNDING * gain)) {
        return Optional.empty();
      }
      error = Math.max(error, share * gain - Math.max(0, room - measured));
      // The whole system's taps carry the rounding of a recurrence, which grows as √lags.
      rounding =
          Math.max(rounding, Math.max(0, measured - room) + Math.sqrt(lags) * Math.ulp(gain));
    }
    for (int j = 0; j < p; j++) {
      if (sum(errors, j * q, 1, q) > (share + MOST_ROUNDING) * sum(gains, j * q, 1, q)) {
        return Optional.empty();
      }
    }
    return Optional.of(new Reduction(trial, error, rounding));
  }

  private static double sum(double[] values, int first, int stride, int count) {
    return IntStream.range(0, count).mapToDouble(i -> values[first + i * stride]).sum();
  }
}
