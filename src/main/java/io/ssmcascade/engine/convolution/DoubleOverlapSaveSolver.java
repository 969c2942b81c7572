package io.ssmcascade.engine.convolution;

import io.ssmcascade.bound.Analysis;
import io.ssmcascade.bound.Goal;
import io.ssmcascade.machine.Prices;
import io.ssmcascade.model.StateSpace;
import io.ssmcascade.numerics.Limits;
import io.ssmcascade.numerics.Norms;
import io.ssmcascade.numerics.Precision;
import io.ssmcascade.planner.DoubleOffer;
import io.ssmcascade.planner.DoublePlanner;
import io.ssmcascade.planner.DoubleSolution;
import io.ssmcascade.planner.DoubleSolver;
import io.ssmcascade.planner.Problem;

/**
 * Any system that does not grow, as one convolution by overlap-save. The taps come from a long
 * filter's polynomials, or else from the cascade's powers. A block's rounding reaches all of its
 * outputs, so this is not for strict plans.
 */
public final class DoubleOverlapSaveSolver implements DoubleSolver {
  /**
   * The share of the tolerance for dropping the last taps. The window leaves at least 0.45 unspent.
   */
  private static final double TRIM_SHARE = 0.25;

  /** The taps and their spectra take up to this many bytes for each tap, twice over. */
  private static final int BYTES_PER_TAP = 256;

  /** Finding the taps is paid for over this many samples. */
  private static final double LIKELY_SAMPLES = 0x1p22;

  /** With more states than this, the cascade spends much of its time in its upper tiers. */
  private static final int FEW_STATES = 32;

  private static final DoubleOffer GROWS =
      new DoubleOffer.Declined(
          "the response grows, and a block's rounding is relative to its largest output");

  @Override
  public String name() {
    return "overlap-save";
  }

  @Override
  public DoubleOffer offer(Problem problem, DoublePlanner planner) {
    if (problem.request().strict()) {
      return DoubleOffer.STRICT;
    }
    if (!problem.request().isAutomatic()) {
      return DoubleOffer.FORCED_OPTIONS;
    }
    TransferFunction filter = LongFilter.of(problem).orElse(null);
    if (filter == null || LongFilter.prefersPowers(filter)) {
      return new DoubleOffer.AfterAnalysis(analysis -> ofPowers(problem, analysis, planner));
    }
    long fewest = Math.min(filter.order() + 1, problem.goal().mostTaps());
    return new DoubleOffer.Estimate(
        cost(problem, fewest), () -> ofFilter(problem, filter, planner));
  }

  private static double cost(Problem problem, long taps) {
    StateSpace system = problem.system();
    DoubleBlockSizes sizes =
        new DoubleBlockSizes((int) Math.max(1, taps), system.inputs(), system.outputs());
    return sizes.sampleCost(problem.pieceLength(), problem.goal().maxLength())
            / rivalsSlowdown(problem)
        + problem.splittingCost();
  }

  /** Returns how much longer the cascade would take than its price says, if it is the rival. */
  private static double rivalsSlowdown(Problem problem) {
    boolean nests = problem.system().states() > FEW_STATES && LongFilter.of(problem).isEmpty();
    return nests ? Prices.CURRENT.nestedChunks() : 1;
  }

  private static boolean fits(Problem problem, long taps) {
    long values = taps * problem.system().inputs() * problem.system().outputs();
    return taps > 0 && values <= Limits.planBytes() / BYTES_PER_TAP;
  }

  private DoubleOffer ofPowers(Problem problem, Analysis analysis, DoublePlanner planner) {
    StateSpace system = problem.system();
    int stages = analysis.window().stages();
    long count = Math.min(Taps.inWindow(1L << stages, system.timing()), problem.goal().maxLength());
    if (!Taps.fit(analysis, count) || !fits(problem, count)) {
      return new DoubleOffer.Declined(Taps.TOO_MANY);
    }
    if (analysis.system().growthRate(stages) > 0 && count == problem.goal().maxLength()) {
      return GROWS;
    }
    double finding =
        (double) count
            * system.inputs()
            * system.outputs()
            * (analysis.system().states() + problem.nanos(5));
    // A window is a power of two, so a tolerance may well drop half of its taps.
    long fewest =
        problem.goal() instanceof Goal.Within && count < problem.goal().maxLength()
            ? count / 2
            : count;
    return new DoubleOffer.Estimate(
        cost(problem, fewest) + finding / LIKELY_SAMPLES,
        () -> {
          Taps taps =
              problem.fact(
                  DoubleOverlapSaveSolver.class, () -> tapsOf(problem, analysis, (int) count));
          return taps.grow()
              ? GROWS
              : priced(problem, taps, analysis.roundingEstimate(Precision.DOUBLE, 1, 0), planner);
        });
  }

  private static Taps tapsOf(Problem problem, Analysis analysis, int count) {
    Taps all =
        problem.withPowers(() -> Taps.of(analysis.system(), count, analysis.errorBound(0, 0)));
    return problem.goal() instanceof Goal.Within within
        ? all.trimmed(TRIM_SHARE * within.tolerance())
        : all;
  }

  private DoubleOffer ofFilter(Problem problem, TransferFunction filter, DoublePlanner planner) {
    Taps taps = LongFilter.taps(problem, filter).orElse(null);
    if (taps != null && taps.rest() != null) {
      taps = TapExpansion.allTaps(filter, problem.goal(), problem.system().timing()).orElse(null);
    }
    if (taps == null || !fits(problem, taps.values().rows())) {
      return new DoubleOffer.Declined(Taps.TOO_MANY);
    }
    return !filter.feedback().isEmpty() && taps.grow() ? GROWS : priced(problem, taps, 0, planner);
  }

  private DoubleOffer priced(Problem problem, Taps taps, double rounding, DoublePlanner planner) {
    // A transform's sums are up to a block times the outputs, and its spectra that much smaller.
    double gain = Norms.max(taps.gains());
    if (!(Math.abs(Math.log(gain)) < Math.log(problem.precision().largest()) / 2)) {
      return new DoubleOffer.Declined("its gain is too near the limits of the element type");
    }
    return new DoubleOffer.Priced(
        cost(problem, taps.values().rows()),
        () -> {
          DoubleSolution other = planner.solve(problem.without(name()));
          boolean forced = problem.request().solver().equals(name());
          return new DoubleOverlapSaveEngine(
              taps,
              rounding,
              other,
              forced ? Double.POSITIVE_INFINITY : other.cost() * rivalsSlowdown(problem));
        });
  }
}
