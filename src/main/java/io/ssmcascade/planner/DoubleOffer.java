package io.ssmcascade.planner;

import io.ssmcascade.bound.Analysis;
import io.ssmcascade.stream.DoubleEngine;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * A solver's answer to a problem. A cost is that of one sample of one channel, in multiply-adds at
 * the processor's peak. Any step may instead throw an {@link IllegalArgumentException}, which is
 * what the caller gets if no other solver succeeds.
 */
public sealed interface DoubleOffer {
  /** The answer of a solver that lacks a strict plan's guarantees. */
  DoubleOffer STRICT = new Declined("the plan is to be strict");

  /** The answer of a solver that has no schedules or forms to force. */
  DoubleOffer FORCED_OPTIONS = new Declined("a schedule or a form is forced");

  /**
   * The solver cannot take the problem.
   *
   * @param advice text to append to the refusal if no solver succeeds, or ""
   */
  record Declined(String reason, String advice) implements DoubleOffer {
    public Declined(String reason) {
      this(reason, "");
    }
  }

  /** The solver costs about this much or more, and must do some work to say more. */
  record Estimate(double cost, Supplier<DoubleOffer> next) implements DoubleOffer {}

  /** The solver can say nothing without the analysis of the powers, which several solvers share. */
  record AfterAnalysis(Function<Analysis, DoubleOffer> next) implements DoubleOffer {}

  /** The solver has a price, and builds its engine if it wins. */
  record Priced(double cost, Supplier<DoubleEngine> engine) implements DoubleOffer {}
}
