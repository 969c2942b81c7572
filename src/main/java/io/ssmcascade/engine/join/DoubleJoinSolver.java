package io.ssmcascade.engine.join;

import io.ssmcascade.bound.Goal;
import io.ssmcascade.engine.stepping.SteppedTaps;
import io.ssmcascade.engine.stepping.Steps;
import io.ssmcascade.join.Join;
import io.ssmcascade.model.StateSpace;
import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.numerics.Check;
import io.ssmcascade.numerics.Norms;
import io.ssmcascade.numerics.Precision;
import io.ssmcascade.plan.Joins;
import io.ssmcascade.plan.PlanSummary;
import io.ssmcascade.plan.Request;
import io.ssmcascade.planner.DoubleOffer;
import io.ssmcascade.planner.DoublePlanner;
import io.ssmcascade.planner.DoubleSolution;
import io.ssmcascade.planner.DoubleSolver;
import io.ssmcascade.planner.Problem;
import io.ssmcascade.sparse.Sparse;
import java.util.List;

/**
 * Systems in series or in parallel, each part by the planner. The taps of the whole are run as one
 * filter instead where an exact window must cut them, or where floats would lose what the parts
 * cancel.
 */
public final class DoubleJoinSolver implements DoubleSolver {
  /** A plan must keep three digits of its gain. */
  private static final double MOST_ROUNDING = 1e-3;

  /** The powers of a join with more states would take minutes and gigabytes. */
  private static final int MOST_DENSE = 1 << 12;

  /** The taps past a window are summed until the rest is this share of the gain. */
  private static final double TAIL_TOLERANCE = 1e-9;

  /** Bounds the taps that a filter leaves out, when somebody asks. */
  private interface Tail {
    double bound();
  }

  @Override
  public String name() {
    return "join";
  }

  @Override
  public DoubleOffer offer(Problem problem, DoublePlanner planner) {
    Join join = Joins.of(problem.system()).orElse(null);
    if (join == null) {
      return new DoubleOffer.Declined("it takes large systems in series or in parallel");
    }
    if (!problem.request().isAutomatic()) {
      return DoubleOffer.FORCED_OPTIONS;
    }
    boolean small = problem.system().states() <= Sparse.FEW_STATES;
    if (small && problem.goal().isWindowed()) {
      return new DoubleOffer.Declined("an exact window of so few states is best run as one system");
    }
    return new DoubleOffer.Estimate(
        join.parts().size(),
        () -> problem.goal().isWindowed() ? inWindow(problem, planner) : byParts(problem, planner));
  }

  private DoubleOffer byParts(Problem problem, DoublePlanner planner) {
    StateSpace system = problem.system();
    DoubleJoinPlan.Whole whole;
    try {
      whole = problem.fact(DoubleJoinPlan.class, () -> DoubleJoinPlan.of(problem, planner));
    } catch (IllegalArgumentException ofPart) {
      var refusal =
          new IllegalArgumentException(
              "in a part of the joined system, " + ofPart.getMessage(), ofPart);
      // The parts may still cancel what is wrong with one, but only the powers of the whole tell.
      if (system.states() > MOST_DENSE) {
        problem.refuseAnalysis(refusal);
      }
      throw refusal;
    }
    PlanSummary summary = whole.plan().engine().summary();
    if (whole.cancellation() > DoubleJoinPlan.LITTLE_CANCELLATION) {
      if (system.states() <= Sparse.FEW_STATES) {
        return new DoubleOffer.Declined("its parts cancel, which one small system does exactly");
      }
      long lags = Math.min(summary.memory(), problem.goal().maxLength());
      Steps steps = Steps.of(system);
      if (problem.precision() == Precision.FLOAT
          && DoubleJoinTapsEngine.fits(system, steps, lags)) {
        // The parts' engines give nothing past their memory, so their bound covers those taps.
        return byTaps(problem, planner, steps, (int) lags, summary.errorBound()::getAsDouble);
      }
    }
    double gain = Norms.max(whole.gains());
    if (gain > 0 && !(summary.roundingEstimate() <= MOST_ROUNDING * gain)) {
      throw Check.bad(
          "joined system",
          "one that keeps three digits in " + problem.precision(),
          "one whose parts cancel more than that");
    }
    return new DoubleOffer.Priced(whole.plan().cost(), whole.plan()::engine);
  }

  private DoubleOffer inWindow(Problem problem, DoublePlanner planner) {
    StateSpace system = problem.system();
    long window = 1L << problem.goal().mostStages();
    Steps steps = Steps.of(system);
    if (!DoubleJoinTapsEngine.fits(system, steps, window)) {
      return new DoubleOffer.Declined("the taps of its window are too many");
    }
    Request request = problem.request();
    Precision precision = problem.precision();
    return byTaps(
        problem,
        planner,
        steps,
        (int) window,
        () -> tail(new Problem(system, request, precision), planner, steps));
  }

  private DoubleOffer byTaps(
      Problem problem, DoublePlanner planner, Steps steps, int lags, Tail tail) {
    Goal goal = problem.goal();
    StateSpace taps = DoubleJoinTapsEngine.filterOf(problem.system(), steps, lags);
    DoubleSolution filter = planner.plan(problem.part(taps, goal));
    PlanSummary own = filter.engine().summary();
    if (!goal.isWindowed() && own.errorBound().getAsDouble() > 0) {
      return new DoubleOffer.Declined("the filter of its taps would be truncated again");
    }
    PlanSummary summary =
        new PlanSummary(
            own.kind(),
            goal.isWindowed() ? goal.mostStages() : goal.stagesWithin(lags + 1L),
            tail::bound,
            own.roundingEstimate(),
            problem.system().states(),
            goal.maxLength(),
            own.chunkSizes(),
            own.period(),
            own.memory(),
            0,
            List.of(),
            (lags + 1) + " taps of the whole, by " + filter.choice().method());
    long window = goal.isWindowed() ? lags : Long.MAX_VALUE;
    return new DoubleOffer.Priced(
        filter.cost(), () -> new DoubleJoinTapsEngine(filter.engine(), steps, window, summary));
  }

  /** Bounds the taps past an exact window: up to the memory of a plan of the parts, and beyond. */
  private static double tail(Problem windowed, DoublePlanner planner, Steps steps) {
    StateSpace system = windowed.system();
    long length = windowed.goal().maxLength();
    DoubleJoinPlan plan;
    try {
      Problem fine = windowed.part(system, new Goal.Within(TAIL_TOLERANCE, length));
      plan = DoubleJoinPlan.of(fine, planner).plan();
    } catch (IllegalArgumentException doesNotDecay) {
      return Double.POSITIVE_INFINITY;
    }
    PlanSummary summary = plan.engine().summary();
    long lags = Math.min(summary.memory(), length);
    int q = system.outputs();
    if ((double) lags * system.inputs() * q > Integer.MAX_VALUE
        || !DoubleJoinTapsEngine.isQuick(system, steps, lags)) {
      return Norms.max(plan.outputs().size());
    }
    long kept = ((1L << windowed.goal().mostStages()) + 1) * system.inputs() * q;
    BandMatrix sums = new BandMatrix(q, 1);
    SteppedTaps.compute(
        steps,
        (int) lags,
        (index, value) -> {
          if (index >= kept) {
            sums.set(index % q, 0, sums.get(index % q, 0) + Math.abs(value));
          }
        });
    return Norms.max(sums) + summary.errorBound().getAsDouble();
  }
}
