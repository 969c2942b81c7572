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
  private final InitialStates initialStates;

  private DoubleSectionEngine(
      StateSpace system, Request request, Analysis analysis, Sections sections) {
    int stages = analysis.window().stages();
    plan = Restarts.of(sections, stages, request.pieceLength());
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
                + precision.ulp() * analysis.window().gain(),
            analysis.system().states(),
            request.goal().maxLength(),
            List.of(Math.max(1, plan.chunk())),
            plan.period(),
            plan.period() + plan.window(),
            0,
            List.of(),
            sections.count() + " sections in parallel, with their states in registers");
  }

  /** Returns the engine for a tolerance, if the sections are accurate enough. */
  static Optional<DoubleEngine> of(StateSpace system, Request request, Analysis analysis) {
    int stages = analysis.window().stages();
    double tolerance = ((Goal.Within) request.goal()).tolerance();
    Precision precision = Precision.of(Double.TYPE);
    return Sections.of(analysis, tolerance, precision)
        .filter(
            found ->
                stages >= request.goal().mostStages()
                    || !analysis.statesOutlast(
                        Math.max(stages, Window.SHORTEST_SPAN),
                        1,
                        Math.max(tolerance, precision.ulp())))
        .map(found -> new DoubleSectionEngine(system, request, analysis, found));
  }

  @Override
  public PlanSummary summary() {
    return summary;
  }

  @Override
  public long bytes() {
    return (long) Long.BYTES * (plan.sections().coefficients().length + plan.power().length);
  }

  @Override
  public DoubleRun newRun(int channels, boolean tracksState) {
    return new DoubleSectionRun(Lanes.of(plan, channels));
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
