package io.ssmcascade.bound;

import io.ssmcascade.model.StateSpace;
import io.ssmcascade.realize.Dynamics;
import java.util.function.DoubleSupplier;

/** A system with its window. */
public record Analysis(Dynamics system, Window window) {
  /** Analyses a system, or refuses it with the cause. */
  public static Analysis of(StateSpace model, Goal goal, Latitude latitude) {
    Dynamics system = Dynamics.of(model, latitude.extendedPowers());
    Window window = Window.choose(system, goal);
    for (int n = 0; n < window.stages(); n++) {
      system.chain().fitting(n, latitude.precision());
    }
    return new Analysis(system, window);
  }

  /** Returns the bound on a fixed window's tail, which squares again when it is asked for. */
  public DoubleSupplier lazyTail() {
    StateSpace model = system.system();
    int stages = window.stages();
    return () -> Window.tailOf(model, stages);
  }
}
