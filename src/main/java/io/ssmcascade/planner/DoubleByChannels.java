package io.ssmcascade.planner;

import io.ssmcascade.initialstate.FreeResponse;
import io.ssmcascade.numerics.DdMatrix;
import io.ssmcascade.plan.PlanSummary;
import io.ssmcascade.stream.DoubleEngine;
import io.ssmcascade.stream.DoubleRun;
import java.util.Optional;
import java.util.function.Consumer;

/** One engine for single signals, and another for interleaved channels. Its summary covers both. */
final class DoubleByChannels extends DoubleEngine {
  private final DoubleEngine single;
  private final DoubleEngine several;
  private final PlanSummary summary;

  DoubleByChannels(DoubleEngine single, DoubleEngine several) {
    this.single = single;
    this.several = several;
    summary = single.summary().covering(several.summary());
  }

  private DoubleEngine engine(int channels) {
    return channels == 1 ? single : several;
  }

  @Override
  public PlanSummary summary() {
    return summary;
  }

  @Override
  public long bytes() {
    return single.bytes() + several.bytes();
  }

  @Override
  public DoubleRun newRun(int channels, boolean tracksState) {
    return engine(channels).newRun(channels, tracksState);
  }

  @Override
  public DoubleRun newSliceRun(long first, int channels) {
    return engine(channels).newSliceRun(first, channels);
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
  public Optional<String> whyStateIsUnknown(DoubleRun run) {
    return engine(run.inputs).whyStateIsUnknown(run);
  }

  @Override
  public DdMatrix seenStateOf(DoubleRun run, int channel) {
    return engine(run.inputs).seenStateOf(run, channel);
  }

  @Override
  public Optional<Consumer<DoubleRun>> startAt(DdMatrix states) {
    return engine(states.columns()).startAt(states);
  }
}
