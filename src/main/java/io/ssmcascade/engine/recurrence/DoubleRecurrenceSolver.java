package io.ssmcascade.engine.recurrence;

import io.ssmcascade.bound.Analysis;
import io.ssmcascade.engine.convolution.LongFilter;
import io.ssmcascade.engine.convolution.TransferFunction;
import io.ssmcascade.machine.Prices;
import io.ssmcascade.model.StateSpace;
import io.ssmcascade.numerics.Precision;
import io.ssmcascade.planner.DoubleOffer;
import io.ssmcascade.planner.DoublePlanner;
import io.ssmcascade.planner.DoubleSolver;
import io.ssmcascade.planner.Problem;

/**
 * The plain recurrence, in whichever form a system has: a comb as one delay line, a small filter as
 * sections, or a diagonal system as its modes. It never starts again, so a NaN stays in its state,
 * and it is not for strict plans.
 */
public final class DoubleRecurrenceSolver implements DoubleSolver {
  private static final DoubleOffer CANCELS =
      new DoubleOffer.Declined("its recurrence would lose too many digits");

  @Override
  public String name() {
    return "recurrence";
  }

  @Override
  public DoubleOffer offer(Problem problem, DoublePlanner planner) {
    if (problem.request().strict()) {
      return DoubleOffer.STRICT;
    }
    if (!problem.request().isAutomatic()) {
      return DoubleOffer.FORCED_OPTIONS;
    }
    if (problem.goal().isWindowed()) {
      return new DoubleOffer.Declined("it keeps every lag, and the window is to be exact");
    }
    TransferFunction filter = LongFilter.of(problem).orElse(null);
    return filter != null
        ? ofComb(problem, filter)
        : new DoubleOffer.AfterAnalysis(analysis -> ofSmall(problem, analysis));
  }

  private static DoubleOffer ofComb(Problem problem, TransferFunction filter) {
    Comb comb = Comb.of(filter).orElse(null);
    if (comb == null) {
      return new DoubleOffer.Declined("the filter is long, and no stable comb of one delay");
    }
    Precision precision = problem.precision();
    if (!(comb.rounding(precision) <= precision.mostRounding() * comb.gain()
        && comb.gain() < precision.largest())) {
      return CANCELS;
    }
    return new DoubleOffer.Priced(
        Prices.CURRENT.blockCopy(), () -> new DoubleDelayLineEngine(filter, comb, problem.goal()));
  }

  private static DoubleOffer ofSmall(Problem problem, Analysis analysis) {
    if (!Sections.mayFit(analysis.realization())) {
      return ofModes(problem, analysis);
    }
    double cost = Lanes.cost(problem, (analysis.system().states() + 1) / 2, false);
    return new DoubleOffer.Estimate(
        cost,
        () ->
            DoubleSectionEngine.of(problem, analysis, false)
                .<DoubleOffer>map(engine -> new DoubleOffer.Priced(cost, () -> engine))
                .orElseGet(() -> ofModes(problem, analysis)));
  }

  private static DoubleOffer ofModes(Problem problem, Analysis analysis) {
    StateSpace system = problem.system();
    if (!ModalForm.mayFit(system)) {
      return new DoubleOffer.Declined(
          "it takes a diagonal system or a few accurate sections, with one input and one output");
    }
    double cost = ModalForm.cost(problem);
    return new DoubleOffer.Estimate(
        cost,
        () ->
            ModalForm.of(system)
                .filter(
                    form -> form.rounding() <= Sections.allowedRounding(problem) * analysis.gain())
                .<DoubleOffer>map(
                    form ->
                        new DoubleOffer.Priced(
                            cost,
                            () -> new DoubleModalEngine(system, problem.goal(), analysis, form)))
                .orElse(CANCELS));
  }
}
