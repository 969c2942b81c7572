package io.ssmcascade.engine;

import io.ssmcascade.initialstate.FreeResponse;
import io.ssmcascade.numerics.DdMatrix;
import io.ssmcascade.plan.PlanSummary;
import io.ssmcascade.stream.DoubleEngine;
import io.ssmcascade.stream.DoubleRun;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One engine for single signals, and another for channels, which is planned when the first come.
 */
final class DoubleByChannels extends DoubleEngine {
  private final DoubleEngine single;
  private final Supplier<Optional<DoubleEngine>> planner;
  private volatile @Nullable DoubleEngine several;

  DoubleByChannels(DoubleEngine single, Supplier<Optional<DoubleEngine>> planner) {
    this.single = single;
    this.planner = planner;
  }

  private DoubleEngine engine(int channels) {
    DoubleEngine known = channels == 1 ? single : several;
    return known != null ? known : plan();
  }

  /** The outline must hold for both, so they share a period. */
  private synchronized DoubleEngine plan() {
    DoubleEngine known = several;
    known =
        known != null
            ? known
            : planner
                .get()
                .filter(
                    other ->
                        other.summary().period() == summary().period()
                            && other.summary().memory() <= summary().memory())
                .orElse(single);
    several = known;
    return known;
  }

  @Override
  public PlanSummary summary() {
    return single.summary();
  }

  @Override
  public long bytes() {
    return single.bytes();
  }

  @Override
  public DoubleRun newRun(int channels, boolean tracksState) {
    return engine(channels).newRun(channels, tracksState);
  }

  @Override
  public FreeResponse respond(DdMatrix state) {
    return single.respond(state);
  }

  @Override
  public DdMatrix stateOf(DoubleRun run, int channel) {
    return engine(run.inputs).stateOf(run, channel);
  }

  @Override
  public DdMatrix seenStateOf(DoubleRun run, int channel) {
    return engine(run.inputs).seenStateOf(run, channel);
  }

  @Override
  public Optional<String> whyStateIsUnknown(DoubleRun run) {
    return engine(run.inputs).whyStateIsUnknown(run);
  }
}
