package io.ssmcascade.engine;

import io.ssmcascade.model.StateSpace;
import io.ssmcascade.numerics.Heap;
import io.ssmcascade.operator.DoubleOperator;
import io.ssmcascade.plan.Blueprint;
import io.ssmcascade.plan.DoubleElementType;
import io.ssmcascade.plan.Footprint;
import io.ssmcascade.plan.Planner;
import io.ssmcascade.plan.Request;
import io.ssmcascade.run.DoubleEngine;
import io.ssmcascade.run.DoubleStagedEngine;

/** Plans a system, and picks the engine for it. */
public final class DoubleEngines {
  private DoubleEngines() {}

  /** Returns the engine of a system, or refuses it with the cause. */
  public static DoubleEngine of(StateSpace system, Request request) {
    return Heap.within(Footprint.ofPlan(system, request.goal()), () -> staged(system, request));
  }

  private static DoubleEngine staged(StateSpace system, Request request) {
    Blueprint<DoubleOperator> blueprint = Planner.plan(system, request, new DoubleElementType());
    return new DoubleStagedEngine(system, request, blueprint);
  }
}
