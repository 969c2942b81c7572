package io.ssmcascade.engine.cascade;

import io.ssmcascade.engine.cascade.layout.Blueprint;
import io.ssmcascade.engine.cascade.layout.LateStates;
import io.ssmcascade.engine.cascade.layout.StateScan;
import io.ssmcascade.engine.cascade.layout.Tier;
import io.ssmcascade.initialstate.FreeResponse;
import io.ssmcascade.initialstate.InitialStates;
import io.ssmcascade.kernel.DoubleRowTiles;
import io.ssmcascade.model.StateSpace;
import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.numerics.DdMatrix;
import io.ssmcascade.numerics.Norms;
import io.ssmcascade.numerics.Precision;
import io.ssmcascade.operator.DoubleOperator;
import io.ssmcascade.operator.Operator;
import io.ssmcascade.plan.PlanSummary;
import io.ssmcascade.plan.Request;
import io.ssmcascade.realization.StateMap;
import io.ssmcascade.stream.DoubleEngine;
import io.ssmcascade.stream.DoubleRun;
import io.ssmcascade.stream.DoubleSplitRun;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The engine that applies powers of Ā in stages: the passes, the sweep, or chunks under one of
 * those.
 */
public final class DoubleCascadeEngine extends DoubleEngine {
  private final PlanSummary summary;
  private final Supplier<DoubleCascadeRun> runs;
  private final Blueprint.@Nullable Channels channelLayout;
  private volatile @Nullable DoubleChannels channels;
  private final long bytes;
  private final StateMap map;
  private final LateStates lateStates;
  private final InitialStates initialStates;

  /** Whether its runs carry all the caller's states, and so can start at any. */
  private final boolean carriesStates;

  /** Packs a blueprint of the caller's system. */
  public DoubleCascadeEngine(
      StateSpace system, Request request, Blueprint<DoubleOperator> blueprint) {
    summary = blueprint.summary();
    map = blueprint.map();
    channelLayout = blueprint.channels();
    lateStates = blueprint.lateStates();
    initialStates =
        new InitialStates(
            system,
            request.goal(),
            summary.stages(),
            blueprint.system(),
            map,
            Precision.of(Double.TYPE));
    StateScan stateScan = blueprint.scan();
    carriesStates =
        stateScan.carries() && summary.order() == system.states() && blueprint.tiers().size() <= 1;
    DoubleOperator[] powers = blueprint.powers().toArray(new DoubleOperator[0]);
    int block = blueprint.block();
    long size = blueprint.powers().stream().mapToLong(Operator::bytes).sum();
    if (blueprint.tiers().isEmpty()) {
      DoubleSampleRun.Ends ends = DoubleSampleRun.Ends.of(blueprint.system());
      bytes = size + ends.bytes();
      runs = () -> new DoubleSampleRun(stateScan, powers, ends, block, lateStates);
    } else {
      List<DoubleTier> tiers = blueprint.tiers().stream().map(DoubleTier::of).toList();

      Tier late = blueprint.overhang();
      DoubleTier overhang = late == null ? null : DoubleTier.of(late);
      bytes =
          size
              + tiers.stream().mapToLong(DoubleTier::bytes).sum()
              + (overhang == null ? 0 : overhang.response().bytes());
      runs = () -> new DoubleChunkRun(stateScan, powers, tiers, overhang, block, lateStates);
    }
  }

  @Override
  public PlanSummary summary() {
    return summary;
  }

  @Override
  public long bytes() {
    return bytes;
  }

  @Override
  public DoubleRun newRun(int count, boolean tracksState) {
    if (count == 1) {
      DoubleCascadeRun run = runs.get();
      if (tracksState) {
        run.keepExpired();
      }
      return run;
    }
    if (channelLayout == null || count < DoubleRowTiles.HALF) {
      return new DoubleSplitRun(runs, count);
    }
    DoubleChannels across = channels;
    if (across == null) {
      across = new DoubleChannels(channelLayout);
      channels = across;
    }
    return across.newRun(count, lateStates);
  }

  @Override
  public FreeResponse respond(DdMatrix state) {
    return initialStates.response(state);
  }

  /** Apart from the run, a growing response would have to cancel against the controller's. */
  @Override
  public Optional<Consumer<DoubleRun>> startAt(DdMatrix states) {
    if (!carriesStates) {
      return Optional.empty();
    }
    BandMatrix[] starts = new BandMatrix[states.columns()];
    Arrays.setAll(starts, c -> map.fromCaller(states.block(0, c, states.rows(), 1)));
    double largest = Precision.of(Double.TYPE).largest();
    if (!Arrays.stream(starts).allMatch(start -> Norms.max(start) <= largest)) {
      return Optional.empty();
    }
    return Optional.of(
        run -> {
          for (int c = 0; c < starts.length; c++) {
            if (run instanceof DoubleSplitRun split) {
              ((DoubleCascadeRun) split.channel(c)).start(starts[c], 0);
            } else {
              ((DoubleCascadeRun) run).start(starts[c], c);
            }
          }
        });
  }

  @Override
  public Optional<String> whyStateIsUnknown(DoubleRun run) {
    if (map.losesStates()) {
      return whyStatesAreLost(map, run);
    }
    return lateStates.outlastWindow() && !run.keepsExpired() && run.position() > summary.period()
        ? Optional.of(
            "some states outlast the window that the outputs need, and the passes keep nothing older;"
                + " use another schedule, or Accuracy.exactFor(length)")
        : Optional.empty();
  }

  @Override
  public DdMatrix stateOf(DoubleRun run, int channel) {
    return map.toCaller(DdMatrix.of(run.state(channel)));
  }

  @Override
  public DdMatrix seenStateOf(DoubleRun run, int channel) {
    if (run instanceof DoubleSplitRun split) {
      return seenStateOf(split.channel(channel), 0);
    }
    return map.toCaller(DdMatrix.of(((DoubleCascadeRun) run).state(channel, false)));
  }
}
