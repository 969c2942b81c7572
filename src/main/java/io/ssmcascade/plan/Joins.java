package io.ssmcascade.plan;

import io.ssmcascade.join.Join;
import io.ssmcascade.join.Part;
import io.ssmcascade.model.StateSpace;
import io.ssmcascade.model.Timing;
import java.util.List;
import java.util.Optional;

/** The parts of joined systems, as systems of their own. */
public final class Joins {
  private Joins() {}

  /** Returns the join that a system is, if it has kept its parts. */
  public static Optional<Join> of(StateSpace system) {
    boolean outputFirst = system.timing() == Timing.OUTPUT_FIRST;
    return Join.behind(new Part(system.a(), system.b(), system.c(), system.d(), outputFirst));
  }

  /** Returns the parts, in the order of their states. */
  public static List<StateSpace> parts(Join join) {
    return join.parts().stream()
        .map(
            part ->
                StateSpace.of(part.a(), part.b(), part.c(), part.d())
                    .withTiming(part.outputFirst() ? Timing.OUTPUT_FIRST : Timing.UPDATE_FIRST))
        .toList();
  }

  /** Returns two systems joined in one of the two ways. */
  public static StateSpace joined(Join.Kind kind, StateSpace first, StateSpace second) {
    return kind == Join.Kind.SERIES ? first.inSeriesWith(second) : first.inParallelWith(second);
  }
}
