package io.ssmcascade.plan;

import io.ssmcascade.join.Join;
import io.ssmcascade.matrix.Matrices;
import io.ssmcascade.model.StateSpace;
import io.ssmcascade.sparse.Implicit;
import java.util.List;

/** Tells where a system's exact response may not be what its author meant. */
public final class Warnings {
  private static final String RINGING =
      "warning: E is singular, so under this rule an algebraic output can ring, as 2, 0, 2, 0 for"
          + " a constant 1; backward Euler does not (Discretization.BACKWARD_EULER, or --method"
          + " backward-euler)";

  private Warnings() {}

  /** Returns the lines for a plan's description, each of which starts with "warning". */
  public static List<String> of(StateSpace system) {
    return mayRing(system) ? List.of(RINGING) : List.of();
  }

  private static boolean mayRing(StateSpace system) {
    Join join = Join.behind(system.a(), system.b()).orElse(null);
    if (join != null) {
      return Joins.parts(join).stream().anyMatch(Warnings::mayRing);
    }
    return Matrices.deferred(system.a()) instanceof Implicit a && a.pencil().mayRing();
  }
}
