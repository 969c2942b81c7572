package io.ssmcascade.planner;

import io.ssmcascade.model.StateSpace;
import io.ssmcascade.plan.PlanSummary;
import io.ssmcascade.stream.DoubleEngine;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Takes the cheapest offer from a list of solvers. It always follows the offer that is cheapest so
 * far, until that is one with an engine, so a solver works nothing out until it can win. Ties go to
 * the earlier solver.
 */
public final class DoublePlanner {
  /** Plans choose their engine for interleaved channels by its cost for this many. */
  private static final int TYPICAL_CHANNELS = 16;

  private final List<DoubleSolver> solvers;

  public DoublePlanner(List<DoubleSolver> solvers) {
    this.solvers = solvers;
  }

  /** Solves a problem for one signal and for interleaved channels, or refuses it with the cause. */
  public DoubleSolution plan(Problem problem) {
    DoubleSolution single = solve(problem);
    StateSpace system = problem.system();
    // Only the solvers that work from the analysis have a different way to run channels.
    if (system.inputs() != 1 || system.outputs() != 1 || !problem.isAnalysed()) {
      return single;
    }
    DoubleSolution several = solve(problem.withChannels(TYPICAL_CHANNELS));
    PlanSummary own = single.engine().summary();
    PlanSummary other = several.engine().summary();
    // On a strict plan, a channel keeps the very lags that a single signal keeps.
    boolean agree = other.period() == own.period() && other.memory() <= own.memory();
    if (several.choice().method().equals(single.choice().method())
        || (problem.request().strict() && !agree)) {
      return single;
    }
    List<Choice.Outcome> outcomes = new ArrayList<>(single.choice().outcomes());
    outcomes.addAll(several.choice().outcomes());
    return new DoubleSolution(
        new DoubleByChannels(single.engine(), several.engine()),
        single.cost(),
        new Choice(single.choice().method(), several.choice().method(), outcomes));
  }

  /** Solves a problem for its own number of channels. The engine still takes any number. */
  public DoubleSolution solve(Problem problem) {
    List<Bid> bids = new ArrayList<>();
    for (DoubleSolver solver : solvers) {
      if (!problem.excludes(solver.name())) {
        bids.add(new Bid(solver, problem));
      }
    }
    for (Bid best = cheapest(bids); best != null; best = cheapest(bids)) {
      DoubleEngine engine = best.advance();
      if (engine != null) {
        List<Choice.Outcome> outcomes = new ArrayList<>();
        for (Bid bid : bids) {
          outcomes.add(bid.outcome());
        }
        String name = best.solver.name();
        return new DoubleSolution(engine, best.cost(), new Choice(name, name, outcomes));
      }
    }
    throw refusal(bids);
  }

  private static @Nullable Bid cheapest(List<Bid> bids) {
    Bid best = null;
    for (Bid bid : bids) {
      if (bid.offer instanceof DoubleOffer.Declined) {
        continue;
      }
      if (bid.solver.name().equals(bid.problem.request().solver())) {
        return bid;
      }
      if (best == null || bid.cost() < best.cost()) {
        best = bid;
      }
    }
    return best;
  }

  /** The first refusal in the list has the cause, and the solvers that declined may add advice. */
  private static IllegalArgumentException refusal(List<Bid> bids) {
    IllegalArgumentException first = null;
    StringBuilder advice = new StringBuilder();
    for (Bid bid : bids) {
      first = first == null ? bid.refusal : first;
      if (bid.offer instanceof DoubleOffer.Declined declined) {
        advice.append(declined.advice());
      }
    }
    if (first == null) {
      throw new IllegalStateException("every solver declined, and none gave the cause");
    }
    return advice.isEmpty()
        ? first
        : new IllegalArgumentException(first.getMessage() + advice, first);
  }

  /** One solver's latest offer. */
  private final class Bid {
    private final DoubleSolver solver;
    private final Problem problem;
    private DoubleOffer offer;
    private @Nullable IllegalArgumentException refusal;

    Bid(DoubleSolver solver, Problem problem) {
      this.solver = solver;
      this.problem = problem;
      offer = solver.offer(problem, DoublePlanner.this);
    }

    double cost() {
      if (offer instanceof DoubleOffer.Priced priced) {
        return priced.cost();
      }
      if (offer instanceof DoubleOffer.Estimate estimate) {
        return estimate.cost();
      }
      return problem.isAnalysed() ? 0 : problem.costBeforeAnalysis();
    }

    /** Takes the offer one step further, and returns the engine if that step built it. */
    @Nullable DoubleEngine advance() {
      try {
        if (offer instanceof DoubleOffer.Priced priced) {
          return problem.fact(solver, priced.engine());
        }
        if (offer instanceof DoubleOffer.Estimate estimate) {
          offer = estimate.next().get();
        } else if (offer instanceof DoubleOffer.AfterAnalysis waiting) {
          offer = waiting.next().apply(problem.analysis());
        }
      } catch (IllegalArgumentException refused) {
        refusal = refused;
        offer = new DoubleOffer.Declined(String.valueOf(refused.getMessage()));
      }
      return null;
    }

    Choice.Outcome outcome() {
      String reason = offer instanceof DoubleOffer.Declined declined ? declined.reason() : "";
      if (offer instanceof DoubleOffer.AfterAnalysis) {
        reason = "it needs the analysis of the powers, which the winner would beat";
      }
      return new Choice.Outcome(
          solver.name(),
          problem.channels(),
          reason,
          cost(),
          !(offer instanceof DoubleOffer.Priced));
    }
  }
}
