package io.ssmcascade.run;

import io.ssmcascade.free.InitialStates;
import io.ssmcascade.kernel.DoubleRowTiles;
import io.ssmcascade.model.StateSpace;
import io.ssmcascade.numerics.Grid;
import io.ssmcascade.numerics.Heap;
import io.ssmcascade.numerics.Precision;
import io.ssmcascade.operator.DoubleOperator;
import io.ssmcascade.operator.Operator;
import io.ssmcascade.packing.DoubleRounding;
import io.ssmcascade.plan.Blueprint;
import io.ssmcascade.plan.DoubleElementType;
import io.ssmcascade.plan.Footprint;
import io.ssmcascade.plan.LateStates;
import io.ssmcascade.plan.Outline;
import io.ssmcascade.plan.Planner;
import io.ssmcascade.plan.Request;
import io.ssmcascade.plan.StateScan;
import io.ssmcascade.plan.Tier;
import io.ssmcascade.realize.StateMap;
import io.ssmcascade.threads.Slices;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A plan's packed matrices. Immutable; each signal gets a {@link DoubleStatefulRun} of its own. */
public final class DoubleEngine {
  private final Outline outline;
  private final Supplier<DoubleStatefulRun> runs;
  private final Blueprint.@Nullable Channels channelLayout;
  private volatile @Nullable DoubleChannels channels;
  private final long bytes;
  private final StateMap map;
  private final LateStates lateStates;
  private final InitialStates initialStates;

  /** Plans a system. */
  public static DoubleEngine of(StateSpace system, Request request) {
    return Heap.within(
        Footprint.ofPlan(system, request.goal()), () -> new DoubleEngine(system, request));
  }

  private DoubleEngine(StateSpace system, Request request) {
    Blueprint<DoubleOperator> blueprint = Planner.plan(system, request, new DoubleElementType());
    outline = blueprint.outline();
    map = blueprint.map();
    channelLayout = blueprint.channels();
    lateStates = blueprint.lateStates();
    initialStates =
        new InitialStates(
            system,
            request.goal(),
            outline.stages(),
            blueprint.system(),
            map,
            Precision.of(Double.TYPE));
    StateScan stateScan = outline.stateScan();
    DoubleOperator[] powers = blueprint.powers().toArray(new DoubleOperator[0]);
    int block = blueprint.block();
    long size = blueprint.powers().stream().mapToLong(Operator::bytes).sum();
    if (blueprint.tiers().isEmpty()) {
      DoubleSampleRun.Ends ends = DoubleSampleRun.Ends.of(blueprint.system());
      bytes = size + ends.bytes();
      runs = () -> new DoubleSampleRun(stateScan, powers, ends, block);

    } else {
      List<DoubleTier> tiers = blueprint.tiers().stream().map(DoubleTier::of).toList();

      Tier late = blueprint.overhang();
      DoubleTier overhang = late == null ? null : DoubleTier.of(late);
      bytes =
          size
              + tiers.stream().mapToLong(DoubleTier::bytes).sum()
              + (overhang == null ? 0 : overhang.response().bytes());
      runs = () -> new DoubleChunkRun(stateScan, powers, tiers, overhang, block);
    }
  }

  public Outline outline() {
    return outline;
  }

  public long bytes() {
    return bytes;
  }

  /** Returns a run at a zero state, for a signal of at most {@code length} samples. */
  public DoubleStatefulRun newRun(long length) {
    DoubleStatefulRun run = runs.get();
    run.reset(length);
    return run;
  }

  public InitialStates initialStates() {
    return initialStates;
  }

  /** As {@link #newRun}, for a run whose state will be read. */
  public DoubleStatefulRun newFollowedRun(long length) {
    DoubleStatefulRun run = newRun(length);
    run.followed =
        lateStates.outlastWindow()
            && run.follow(new OldWindows(outline.order(), lateStates.power()));
    return run;
  }

  /** Returns why a run's state is not known, if it is not. */
  public Optional<String> whyStateIsUnknown(DoubleStatefulRun run) {
    if (map.losesStates() && run.position() > 0) {
      return Optional.of(
          "this plan leaves out modes that no output sees, since they or others like them grow too fast;"
              + " plan the system with C = I, and a length for which its states fit "
              + Double.TYPE);
    }
    return lateStates.outlastWindow() && !run.followed && run.position() > outline.period()
        ? Optional.of(
            "some states outlast the window that the outputs need, and the passes keep nothing older;"
                + " use another schedule, or Accuracy.exactFor(length)")
        : Optional.empty();
  }

  /** Returns a run's state in the caller's basis. */
  public double[] stateOf(DoubleStatefulRun run) {
    double[] state = new double[outline.order()];
    run.state(state);
    return map.isIdentity()
        ? state
        : rounded(map.toCaller(Grid.of(state.length, 1, (i, j) -> state[i])));
  }

  private static double[] rounded(Grid column) {
    double[] values = new double[column.rows()];
    for (int i = 0; i < values.length; i++) {
      DoubleRounding.round(column.get(i, 0), values, i);
    }
    return values;
  }

  /** As {@link #newRun}, for interleaved channels through a plan of one input and one output. */
  public DoubleRun newRun(long length, int count) {
    DoubleRun run;
    if (count == 1) {
      run = runs.get();
    } else if (channelLayout != null && count >= DoubleRowTiles.HALF) {
      DoubleChannels across = channels;
      if (across == null) {
        across = new DoubleChannels(channelLayout);
        channels = across;
      }
      run = across.newRun(count);
    } else {
      run = new DoubleSplitRun(runs, count);
    }
    run.reset(length);
    return run;
  }

  /** Computes the outputs [from, to) of a signal alone, to the bits that one run over it gives. */
  public void slice(double[] u, double[] y, int count, int from, int to) {
    int lead = Slices.leadStart(from, outline.period());
    DoubleRun run = newRun(to - lead, count);
    run.leadIn(u, lead * run.inputs, from - lead);
    run.process(u, from * run.inputs, y, from * run.outputs, to - from);
  }
}
