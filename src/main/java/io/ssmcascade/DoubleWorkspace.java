package io.ssmcascade;

import io.ssmcascade.numerics.Check;
import io.ssmcascade.stream.DoubleRun;

/** Reusable memory for one {@link DoubleCascade}, to be used by one thread at a time. */
public final class DoubleWorkspace {
  private final DoubleCascade plan;
  private final DoubleRun run;

  DoubleWorkspace(DoubleCascade plan) {
    this.plan = plan;
    run = plan.engine.start(0, 1);
  }

  DoubleRun runOf(DoubleCascade user) {
    if (user != plan) {
      throw Check.bad("workspace", "one from this plan's newWorkspace()", "another plan's");
    }
    return run;
  }
}
