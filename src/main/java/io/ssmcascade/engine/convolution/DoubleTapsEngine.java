package io.ssmcascade.engine.convolution;

import io.ssmcascade.bound.Goal;
import io.ssmcascade.initialstate.FreeResponse;
import io.ssmcascade.kernel.fourier.DoubleBins;
import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.numerics.DdMatrix;
import io.ssmcascade.numerics.Heap;
import io.ssmcascade.numerics.Limits;
import io.ssmcascade.numerics.Norms;
import io.ssmcascade.numerics.Precision;
import io.ssmcascade.plan.PlanSummary;
import io.ssmcascade.plan.Request;
import io.ssmcascade.stream.DoubleEngine;
import io.ssmcascade.stream.DoubleRun;
import io.ssmcascade.stream.DoubleSplitRun;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The engine that runs a system as a convolution with its taps. It keeps no states, and finds one
 * from the last inputs when it is asked for.
 */
public final class DoubleTapsEngine extends DoubleEngine {
  /** The fewest samples in a step, which has a few of the longest chunks. */
  static final int BLOCK = 1 << 12;

  /** Finds a run's state, with or without what the window of its rest has let go. */
  private interface States {
    DdMatrix of(DoubleTapsRun run, boolean withExpired);
  }

  private final List<DoubleConvolver> convolvers;
  private final int inputs;
  private final int block;
  private final int longestChunk;

  /** More than the convolver of one channel takes. */
  private final long mostRunBytes;

  private final PlanSummary summary;
  private final @Nullable DoubleEngine rest;

  /** The inputs that a run keeps, if it has a rest or tracks its state. */
  private final long lag;

  /** The size of the engine that it keeps for its rest or for its states. */
  private final long otherBytes;

  private final States states;
  private final Function<DdMatrix, FreeResponse> responses;

  private DoubleTapsEngine(
      Taps taps,
      Goal goal,
      int order,
      @Nullable DoubleEngine rest,
      long lag,
      double rounding,
      long otherBytes,
      States states,
      Function<DdMatrix, FreeResponse> responses) {
    this.rest = rest;
    this.lag = lag;
    this.otherBytes = otherBytes;
    this.states = states;
    this.responses = responses;
    inputs = taps.inputs();
    int count = taps.values().rows();
    List<BandMatrix> columns =
        IntStream.range(0, taps.values().columns())
            .mapToObj(j -> taps.values().block(0, j, count, 1))
            .toList();
    boolean few =
        columns.stream()
            .allMatch(
                column ->
                    DoubleSparseFir.lagsOf(column).length
                        <= Math.min(DoubleSparseFir.MOST, 1 + count / 8));
    DoublePartition partition =
        few ? new DoublePartition(List.of(1), true, 0) : DoublePartition.of(count);
    List<DoubleBins> transforms =
        partition.direct()
            ? List.of()
            : partition.sizes().stream().map(size -> new DoubleBins(2 * size)).toList();
    convolvers =
        columns.stream()
            .map(
                column ->
                    few
                        ? DoubleSparseFir.of(column)
                        : DoublePartitionedConvolver.of(column, partition, transforms))
            .toList();
    longestChunk = partition.top();
    mostRunBytes = 8L * (count + BLOCK) * Double.BYTES;
    block = Math.max(BLOCK, 4 * partition.top());
    PlanSummary later = rest == null ? null : rest.summary();
    long reach = Math.max(partition.top(), count + (later == null ? 0 : 2 * later.period()));
    int stages = Math.min(Long.SIZE - Long.numberOfLeadingZeros(reach - 1), Limits.STAGES + 2);
    // A state is found from the last inputs, so a checkpoint remembers all of those.
    long memory =
        Math.max(
            lag + 1, count + Math.max(2L * partition.top(), later == null ? 0 : later.memory()));
    // A transform errs by a few units in the last place of its inputs' size, for each of its
    // passes.
    double own =
        Precision.of(Double.TYPE).ulp()
            * Norms.max(taps.gains())
            * (8 + 2 * Math.sqrt(partition.sizes().get(0)) + stages);
    PlanSummary alone =
        new PlanSummary(
            Request.Kind.CHUNKS,
            stagesKept(taps, later, goal, stages),
            taps::error,
            own + rounding,
            order,
            goal.maxLength(),
            partition.sizes(),
            1L << stages,
            memory,
            0,
            List.of(),
            count + " taps, " + (partition.direct() ? "by direct products" : "in Fourier tiers"));
    summary =
        later == null
            ? alone
            : alone.around(
                later.errorBound().getAsDouble(),
                later.roundingEstimate(),
                later.order() + " states for the later taps");
  }

  /** Returns an S for which every lag below 2^S is kept. It is {@code enough} if all lags are. */
  private static int stagesKept(Taps taps, @Nullable PlanSummary later, Goal goal, int enough) {
    if (goal.isWindowed()) {
      return goal.mostStages();
    }
    if (taps.error() == 0 && (later == null || later.errorBound().getAsDouble() == 0)) {
      return Math.min(enough, goal.mostStages());
    }
    return goal.stagesWithin(taps.values().rows() + (later == null ? 0 : 1L << later.stages()));
  }

  /** Returns the engine of a filter, given that of its taps' rest if they have one. */
  public static DoubleEngine of(
      TransferFunction filter, Taps taps, Goal goal, @Nullable DoubleEngine rest) {
    int m = filter.order() * filter.inputs();
    long window = goal.isWindowed() ? 1L << goal.mostStages() : Long.MAX_VALUE;
    long lag =
        Math.min(
            window,
            taps.values().rows()
                + (rest == null && !filter.feedback().isEmpty() ? filter.order() : 0L));
    States states =
        (run, withExpired) -> {
          DdMatrix start = DdMatrix.of(new BandMatrix(0, 1));
          DoubleRun later = run.rest();
          if (rest != null && later != null) {
            start = withExpired ? rest.stateOf(later, 0) : rest.seenStateOf(later, 0);
          }
          double[] past = run.past();
          return FilterState.after(filter, start, i -> past[i], past.length);
        };
    return new DoubleTapsEngine(
        taps,
        goal,
        m,
        rest,
        lag,
        0,
        rest == null ? 0 : rest.bytes(),
        states,
        new FilterResponses(filter, goal)::of);
  }

  /**
   * Returns the engine of a system that another engine could run too, and which that one gives the
   * states of.
   */
  public static DoubleEngine inPlaceOf(DoubleEngine other, Taps taps, Goal goal) {
    PlanSummary summary = other.summary();
    States states =
        (run, withExpired) -> {
          double[] past = run.past();
          DoubleRun replay = other.start(past.length / run.inputs, 1);
          replay.leadIn(past, 0, past.length / run.inputs);
          return other.stateOf(replay, 0);
        };
    return new DoubleTapsEngine(
        taps,
        goal,
        summary.order(),
        null,
        // The states are known to die out within the other's period, which may be the longer.
        Math.max(taps.values().rows(), summary.period()),
        summary.roundingEstimate(),
        other.bytes(),
        states,
        other::respond);
  }

  @Override
  public PlanSummary summary() {
    return summary;
  }

  @Override
  public long bytes() {
    return convolvers.stream().mapToLong(DoubleConvolver::bytes).sum() + otherBytes;
  }

  @Override
  public DoubleRun newRun(int channels, boolean tracksState) {
    if (channels > 1) {
      boolean large = (double) channels * mostRunBytes > Heap.size() / 8.0;
      return new DoubleSplitRun(
          () -> large ? filled(newRun(1, tracksState)) : newRun(1, tracksState), channels);
    }
    return new DoubleTapsRun(
        inputs,
        convolvers,
        block,
        rest == null ? null : rest.newRun(1, tracksState),
        tracksState || rest != null ? lag : 0,
        run -> states.of(run, true));
  }

  /**
   * A convolver takes its memory when its first chunk ends. This brings that forward, so that a
   * shortage is found before any output is written.
   */
  private DoubleRun filled(DoubleRun run) {
    run.reset(longestChunk);
    run.leadIn(new double[longestChunk * inputs], 0, longestChunk);
    return run;
  }

  private static DoubleTapsRun channel(DoubleRun run, int channel) {
    return (DoubleTapsRun) (run instanceof DoubleSplitRun split ? split.channel(channel) : run);
  }

  @Override
  public DdMatrix stateOf(DoubleRun run, int channel) {
    return states.of(channel(run, channel), true);
  }

  @Override
  public DdMatrix seenStateOf(DoubleRun run, int channel) {
    return states.of(channel(run, channel), false);
  }

  @Override
  public Optional<String> whyStateIsUnknown(DoubleRun run) {
    DoubleRun later = channel(run, 0).rest();
    return rest == null || later == null ? Optional.empty() : rest.whyStateIsUnknown(later);
  }

  @Override
  public FreeResponse respond(DdMatrix state) {
    return responses.apply(state);
  }
}
