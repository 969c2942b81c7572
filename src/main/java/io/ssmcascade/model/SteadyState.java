package io.ssmcascade.model;

import io.ssmcascade.join.Join;
import io.ssmcascade.join.Part;
import io.ssmcascade.matrix.Matrices;
import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.numerics.Check;
import io.ssmcascade.numerics.DdMatrix;
import io.ssmcascade.numerics.factor.Elimination;
import io.ssmcascade.sparse.Equations;
import java.util.Objects;

/** Where a discrete system's states and outputs settle, with a column for each constant input. */
record SteadyState(DdMatrix states, DdMatrix outputs) {
  /** Solves for them in double-double, or refuses a system whose Ā has the eigenvalue 1. */
  static SteadyState of(Part system) {
    SteadyState steady = Join.behind(system).map(SteadyState::ofParts).orElse(null);
    if (steady == null) {
      DdMatrix states = statesOf(system);
      DdMatrix seen = Matrices.extended(system.c()).times(states);
      steady = new SteadyState(states, Matrices.extended(system.d()).plus(1, seen));
    }
    if (!steady.states.high().isFinite() || !steady.outputs.high().isFinite()) {
      throw integrator();
    }
    return steady;
  }

  private static DdMatrix statesOf(Part system) {
    Join join = Join.behind(system.a(), system.b()).orElse(null);
    if (join != null) {
      return ofParts(join).states;
    }
    Equations equations =
        Matrices.deferred(system.a()) == null
            ? null
            : Matrices.equations(system.a(), system.b()).orElse(null);
    if (equations == null) {
      return Elimination.solve(
          DdMatrix.identity(system.states()).plus(-1, Matrices.extended(system.a())),
          Matrices.extended(system.b()));
    }
    BandMatrix states = equations.steadyStates();
    if (states == null) {
      throw integrator();
    }
    return DdMatrix.of(states);
  }

  private static SteadyState ofParts(Join join) {
    int m = join.parts().stream().mapToInt(Part::states).sum();
    int p = join.parts().get(0).inputs();
    DdMatrix states = DdMatrix.zero(m, p, m, p);
    DdMatrix outputs = null;
    int first = 0;
    for (Part part : join.parts()) {
      SteadyState own = of(part);
      if (outputs != null && join.kind() == Join.Kind.SERIES) {
        states.put(first, 0, own.states.times(outputs));
        outputs = own.outputs.times(outputs);
      } else {
        states.put(first, 0, own.states);
        outputs = outputs == null ? own.outputs : outputs.plus(1, own.outputs);
      }
      first += part.states();
    }
    return new SteadyState(states, Objects.requireNonNull(outputs));
  }

  private static IllegalArgumentException integrator() {
    return Check.bad("system", "one with a steady state", "one with an integrator (a pole at 1)");
  }
}
