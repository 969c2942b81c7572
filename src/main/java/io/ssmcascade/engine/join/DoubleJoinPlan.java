package io.ssmcascade.engine.join;

import io.ssmcascade.bound.Goal;
import io.ssmcascade.join.Join;
import io.ssmcascade.machine.Prices;
import io.ssmcascade.model.StateSpace;
import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.numerics.Check;
import io.ssmcascade.numerics.Norms;
import io.ssmcascade.plan.Joins;
import io.ssmcascade.plan.PlanSummary;
import io.ssmcascade.planner.DoublePlanner;
import io.ssmcascade.planner.DoubleSolution;
import io.ssmcascade.planner.Problem;
import io.ssmcascade.stream.DoubleEngine;
import java.util.ArrayList;
import java.util.List;

/**
 * The plan of a join or of one of its parts. docs/error-bound.md derives the bound.
 *
 * @param outputs the envelope of what it gives, for the inputs that it gets within the whole
 * @param takesChannels whether everything in it has one input and one output
 */
record DoubleJoinPlan(
    DoubleEngine engine, Envelope outputs, double cost, String method, boolean takesChannels) {
  /** The share of a tolerance that the parts are first planned for. */
  private static final double FIRST_SHARE = 1 / 16.0;

  /** Each further attempt has a tolerance this much below what the last one called for. */
  private static final double MARGIN = 4;

  /** The factor by which one attempt may tighten the tolerance, and the attempts. */
  private static final double MOST_TIGHTENING = 1e6;

  private static final int ATTEMPTS = 5;

  /** The lags from which the gain is first found, beside twice the states, and the most lags. */
  private static final long FEWEST_LAGS = 1 << 12;

  private static final long MOST_LAGS = 1 << 22;

  /** More lags are run while the parts' gains are over this many times what the whole has shown. */
  static final double LITTLE_CANCELLATION = 32;

  /**
   * A plan, and lower bounds on the gains of the whole.
   *
   * @param gains a column, with a row for each output
   */
  record Whole(DoubleJoinPlan plan, BandMatrix gains) {
    /** Returns how many times the gain that the parts could have exceeds that of the whole. */
    double cancellation() {
      double most = Norms.max(plan.outputs.size());
      return most == 0 ? 1 : most / Norms.max(gains);
    }

    /** Returns the largest factor by which an output's bound exceeds a share of its own gain. */
    private double excess(double tolerance) {
      double excess = 0;
      for (int i = 0; i < gains.rows(); i++) {
        // A gain counts as no less than the rounding of its own terms.
        double gain = Math.max(gains.get(i, 0), Math.ulp(1.0) * plan.outputs.size().get(i, 0));
        double error = plan.outputs.error().get(i, 0);
        excess = Math.max(excess, error == 0 ? 0 : error / (tolerance * gain));
      }
      return excess;
    }
  }

  /** Plans the parts ever more finely until the whole meets its goal, or refuses it. */
  static Whole of(Problem problem, DoublePlanner planner) {
    if (!(problem.goal() instanceof Goal.Within within)) {
      return attempt(problem, problem.goal(), planner);
    }
    double tolerance = FIRST_SHARE * within.tolerance();
    for (int n = 0; n < ATTEMPTS; n++) {
      Whole whole = attempt(problem, new Goal.Within(tolerance, within.maxLength()), planner);
      double excess = whole.excess(within.tolerance());
      if (excess <= 1) {
        return whole;
      }
      tolerance /= excess < MOST_TIGHTENING ? MARGIN * excess : MOST_TIGHTENING;
    }
    throw Check.bad(
        "tolerance", "one that leaves room for what the parts cancel", within.tolerance());
  }

  private static Whole attempt(Problem problem, Goal goal, DoublePlanner planner) {
    StateSpace system = problem.system();
    DoubleJoinPlan plan = of(system, Envelope.ofInputs(system.inputs()), problem, goal, planner);
    long most = Math.min(Math.min(plan.engine.summary().memory(), goal.maxLength()), MOST_LAGS);
    // Each tap of the engine is within the error bound of the true one.
    for (long lags = FEWEST_LAGS + 2L * system.states(); ; lags *= 8) {
      BandMatrix gains =
          DoubleImpulses.sums(plan.engine, Math.min(lags, most), plan.outputs.error());
      Whole whole = new Whole(plan, gains);
      if (lags >= most || !(whole.cancellation() > LITTLE_CANCELLATION)) {
        return whole;
      }
    }
  }

  private static DoubleJoinPlan of(
      StateSpace system, Envelope inputs, Problem problem, Goal goal, DoublePlanner planner) {
    Join join = Joins.of(system).orElse(null);
    if (join == null) {
      return ofPart(problem.part(system, goal), inputs, planner);
    }
    List<DoubleJoinPlan> parts = new ArrayList<>();
    Envelope outputs = inputs;
    for (StateSpace part : merged(join)) {
      boolean adds = join.kind() == Join.Kind.PARALLEL && !parts.isEmpty();
      DoubleJoinPlan plan = of(part, adds ? inputs : outputs, problem, goal, planner);
      outputs = adds ? outputs.plus(plan.outputs, problem.precision().ulp()) : plan.outputs;
      parts.add(plan);
    }
    boolean takesChannels = parts.stream().allMatch(DoubleJoinPlan::takesChannels);
    DoubleEngine engine =
        new DoubleJoinEngine(
            system,
            join.kind(),
            parts.stream().map(DoubleJoinPlan::engine).toList(),
            takesChannels,
            goal,
            outputs,
            parts.stream().map(DoubleJoinPlan::method).toList());
    double cost =
        parts.stream().mapToDouble(DoubleJoinPlan::cost).sum()
            + (parts.size() - 1) * Prices.CURRENT.blockCopy();
    return new DoubleJoinPlan(engine, outputs, cost, engine.summary().method(), takesChannels);
  }

  /** Returns the parts, with small neighbours as one system, which is then as cheap as either. */
  private static List<StateSpace> merged(Join join) {
    List<StateSpace> parts = new ArrayList<>();
    for (StateSpace part : Joins.parts(join)) {
      int last = parts.size() - 1;
      StateSpace both = last < 0 ? null : Joins.joined(join.kind(), parts.get(last), part);
      if (both != null && Joins.of(both).isEmpty()) {
        parts.set(last, both);
      } else {
        parts.add(part);
      }
    }
    return parts;
  }

  private static DoubleJoinPlan ofPart(Problem part, Envelope inputs, DoublePlanner planner) {
    DoubleSolution solution = planner.plan(part);
    PlanSummary summary = solution.engine().summary();
    BandMatrix gains = DoubleGains.above(part, solution.engine());
    double error = summary.errorBound().getAsDouble();
    // Each output keeps the tolerance relative to its own gain too.
    double tolerance = part.goal() instanceof Goal.Within within ? within.tolerance() : 1;
    BandMatrix errors =
        BandMatrix.of(gains.rows(), 1, (i, j) -> Math.min(error, tolerance * gains.get(i, 0)));
    StateSpace system = part.system();
    return new DoubleJoinPlan(
        solution.engine(),
        inputs.through(gains, errors, summary.roundingEstimate()),
        solution.cost(),
        system.states() + " states by " + solution.choice().method(),
        system.inputs() == 1 && system.outputs() == 1);
  }
}
