package io.ssmcascade.initialstate;

import io.ssmcascade.bound.Goal;
import io.ssmcascade.model.StateSpace;
import io.ssmcascade.numerics.DdMatrix;
import io.ssmcascade.numerics.Precision;
import io.ssmcascade.operator.Matrix;
import io.ssmcascade.realization.Dynamics;
import io.ssmcascade.realization.StateMap;
import org.jspecify.annotations.Nullable;

/** What one plan needs for initial states. It is planned when the first comes that is not zero. */
public final class InitialStates {
  private final StateSpace model;
  private final Goal goal;
  private final int stages;
  private final StateSpace planned;
  private final StateMap plannedMap;
  private final Precision precision;
  private volatile @Nullable FreeSystem outputs;
  private volatile @Nullable FreeSystem states;

  /** Takes the caller's system, and the realization of it that the plan runs. */
  public InitialStates(
      StateSpace model,
      Goal goal,
      int stages,
      StateSpace planned,
      StateMap plannedMap,
      Precision precision) {
    this.model = model;
    this.goal = goal;
    this.stages = stages;
    this.planned = planned;
    this.plannedMap = plannedMap;
    this.precision = precision;
  }

  /** Returns the outputs' response to a column of the caller's states. */
  public FreeResponse response(DdMatrix state) {
    FreeSystem system = outputs;
    if (system == null) {
      system = FreeSystem.of(model, goal, stages);
      outputs = system;
    }
    // Rounding would start a growing mode that cancels, in a state that has none of it.
    if (system.grows && plannedMap.cancelsModesAbsentFrom(state.high(), 8 * precision.ulp())) {
      system = new FreeSystem(Dynamics.of(planned), plannedMap, goal);
    }
    return new BlockResponse(system, state, this::ofStates);
  }

  private FreeSystem ofStates() {
    FreeSystem system = states;
    if (system == null) {
      int m = model.states();
      system =
          FreeSystem.of(model.withOutput(Matrix.banded(m, m, 0, 0, (i, j) -> 1)), goal, stages);
      states = system;
    }
    return system;
  }
}
