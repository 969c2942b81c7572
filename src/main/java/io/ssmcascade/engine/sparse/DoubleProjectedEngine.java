package io.ssmcascade.engine.sparse;

import io.ssmcascade.initialstate.FreeResponse;
import io.ssmcascade.initialstate.SteppedResponse;
import io.ssmcascade.initialstate.Stepper;
import io.ssmcascade.krylov.Reduced;
import io.ssmcascade.numerics.Extended;
import io.ssmcascade.numerics.Grid;
import io.ssmcascade.plan.Outline;
import io.ssmcascade.stream.DoubleEngine;
import io.ssmcascade.stream.DoubleRun;
import java.util.Optional;
import java.util.function.Function;

/**
 * The engine of a reduced system, with the states and the bound of the large one that it stands
 * for.
 */
public final class DoubleProjectedEngine extends DoubleEngine {
  private final DoubleEngine small;
  private final Grid basis;
  private final Outline outline;
  private final Function<Grid, Stepper> starts;

  /** {@code starts} gives the recurrence from one of the caller's states. */
  public DoubleProjectedEngine(
      DoubleEngine small, Reduced reduced, Function<Grid, Stepper> starts) {
    this.small = small;
    this.starts = starts;
    basis = reduced.basis();
    outline =
        small
            .outline()
            .around(
                reduced.error(),
                reduced.rounding(),
                "reduced from "
                    + basis.rows()
                    + " states to "
                    + basis.columns()
                    + " in a rational Krylov space");
  }

  @Override
  public Outline outline() {
    return outline;
  }

  @Override
  public long bytes() {
    return small.bytes() + basis.bytes();
  }

  @Override
  public DoubleRun newRun(int channels, boolean followed) {
    return small.newRun(channels, followed);
  }

  @Override
  public FreeResponse respond(Extended state) {
    return new SteppedResponse(starts.apply(state.high()), Long.MAX_VALUE);
  }

  @Override
  public Extended stateOf(DoubleRun run, int channel) {
    return Extended.of(basis.times(small.stateOf(run, channel).high()));
  }

  @Override
  public Optional<String> whyStateIsUnknown(DoubleRun run) {
    return small.whyStateIsUnknown(run);
  }
}
