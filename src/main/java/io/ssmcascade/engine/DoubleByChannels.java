package io.ssmcascade.engine;

import io.ssmcascade.initialstate.FreeResponse;
import io.ssmcascade.numerics.Extended;
import io.ssmcascade.plan.Outline;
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
                        other.outline().period() == outline().period()
                            && other.outline().memory() <= outline().memory())
                .orElse(single);
    several = known;
    return known;
  }

  @Override
  public Outline outline() {
    return single.outline();
  }

  @Override
  public long bytes() {
    return single.bytes();
  }

  @Override
  public DoubleRun newRun(int channels, boolean followed) {
    return engine(channels).newRun(channels, followed);
  }

  @Override
  public FreeResponse respond(Extended state) {
    return single.respond(state);
  }

  @Override
  public Extended stateOf(DoubleRun run, int channel) {
    return engine(run.inputs).stateOf(run, channel);
  }

  @Override
  public Optional<String> whyStateIsUnknown(DoubleRun run) {
    return engine(run.inputs).whyStateIsUnknown(run);
  }
}
