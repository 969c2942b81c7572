package io.ssmcascade.engine.sparse;

import io.ssmcascade.initialstate.FreeResponse;
import io.ssmcascade.initialstate.SteppedResponse;
import io.ssmcascade.initialstate.Stepper;
import io.ssmcascade.krylov.Reduced;
import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.numerics.DdMatrix;
import io.ssmcascade.plan.PlanSummary;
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
  private final BandMatrix basis;
  private final PlanSummary summary;
  private final Function<BandMatrix, Stepper> starts;

  /** {@code starts} gives the recurrence from one of the caller's states. */
  public DoubleProjectedEngine(
      DoubleEngine small, Reduced reduced, Function<BandMatrix, Stepper> starts) {
    this.small = small;
    this.starts = starts;
    basis = reduced.basis();
    summary =
        small
            .summary()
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
  public PlanSummary summary() {
    return summary;
  }

  @Override
  public long bytes() {
    return small.bytes() + basis.bytes();
  }

  @Override
  public DoubleRun newRun(int channels, boolean tracksState) {
    return small.newRun(channels, tracksState);
  }

  @Override
  public FreeResponse respond(DdMatrix state) {
    return new SteppedResponse(starts.apply(state.high()), Long.MAX_VALUE);
  }

  @Override
  public DdMatrix stateOf(DoubleRun run, int channel) {
    return DdMatrix.of(basis.times(small.stateOf(run, channel).high()));
  }

  @Override
  public DdMatrix seenStateOf(DoubleRun run, int channel) {
    return DdMatrix.of(basis.times(small.seenStateOf(run, channel).high()));
  }

  @Override
  public Optional<String> whyStateIsUnknown(DoubleRun run) {
    return small.whyStateIsUnknown(run);
  }
}
