package io.ssmcascade.engine.recurrence;

import io.ssmcascade.bound.Analysis;
import io.ssmcascade.bound.Goal;
import io.ssmcascade.bound.Window;
import io.ssmcascade.initialstate.FreeResponse;
import io.ssmcascade.initialstate.InitialStates;
import io.ssmcascade.model.StateSpace;
import io.ssmcascade.numerics.DdMatrix;
import io.ssmcascade.numerics.Precision;
import io.ssmcascade.plan.PlanSummary;
import io.ssmcascade.plan.Request;
import io.ssmcascade.planner.Problem;
import io.ssmcascade.realization.StateMap;
import io.ssmcascade.stream.DoubleEngine;
import io.ssmcascade.stream.DoubleRun;
import java.util.List;
import java.util.Optional;

/** The engine that runs a small filter as sections, with their states in registers. */
public final class DoubleSectionEngine extends DoubleEngine {

  private final Restarts plan;
  private final PlanSummary summary;
  private final StateMap map;

  /** Whether a state may outlast the window, which only sections without restarts allow. */
  private final boolean outlasts;

  private final InitialStates initialStates;

  private DoubleSectionEngine(
      StateSpace system, Request request, Analysis analysis, Restarts plan, boolean outlasts) {
    int stages = analysis.window().stages();
    Sections sections = plan.sections();
    this.plan = plan;
    this.outlasts = outlasts;
    long period = plan.restarts() ? plan.period() : 2L << Math.max(stages, Window.SHORTEST_SPAN);
    map = analysis.map();
    Precision precision = Precision.of(Double.TYPE);
    initialStates =
        new InitialStates(
            system, request.goal(), stages, analysis.system().system(), map, precision);
    double bound = analysis.errorBound(0, 0);
    summary =
        new PlanSummary(
            Request.Kind.CHUNKS,
            stages,
            () -> bound,
            sections.rounding()
                + analysis.roundingEstimate(Precision.DOUBLE, 1, 0)
                + precision.ulp() * analysis.gain(),
            analysis.system().states(),
            request.goal().maxLength(),
            List.of(Math.max(1, plan.chunk())),
            period,
            period + plan.window(),
            0,
            List.of(),
            sections.count() + " sections in parallel, with their states in registers");
  }

  /** Returns the engine, if the sections are accurate enough and restarts would lose no state. */
  static Optional<DoubleEngine> of(Problem problem, Analysis analysis, boolean restarts) {
    int stages = analysis.window().stages();
    Request request = problem.request();
    boolean outlasts =
        problem.goal() instanceof Goal.Within within
            && stages < within.mostStages()
            && analysis.statesOutlast(
                Math.max(stages, Window.SHORTEST_SPAN),
                1,
                Math.max(within.tolerance(), problem.precision().ulp()));
    if (restarts && outlasts) {
      return Optional.empty();
    }
    return problem
        .fact(Sections.class, () -> Sections.of(analysis, Sections.allowedRounding(problem)))
        .map(
            found ->
                restarts
                    ? Restarts.of(found, stages, request.pieceLength())
                    : Restarts.none(found, request.pieceLength()))
        .map(plan -> new DoubleSectionEngine(problem.system(), request, analysis, plan, outlasts));
  }

  @Override
  public PlanSummary summary() {
    return summary;
  }

  @Override
  public long bytes() {
    return (long) Long.BYTES * (plan.sections().coefficients().length + plan.power().length)
        + plan.sections().toStates().bytes();
  }

  @Override
  public DoubleRun newRun(int channels, boolean tracksState) {
    return new DoubleSectionRun(Lanes.of(plan, channels), tracksState && outlasts);
  }

  @Override
  public FreeResponse respond(DdMatrix state) {
    return initialStates.response(state);
  }

  @Override
  public DdMatrix stateOf(DoubleRun run, int channel) {
    return map.toCaller(DdMatrix.of(run.state(channel)));
  }

  @Override
  public Optional<String> whyStateIsUnknown(DoubleRun run) {
    return whyStatesAreLost(map, run);
  }
}
