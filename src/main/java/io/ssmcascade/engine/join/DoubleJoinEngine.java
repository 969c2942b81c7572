package io.ssmcascade.engine.join;

import io.ssmcascade.bound.Goal;
import io.ssmcascade.engine.stepping.Steps;
import io.ssmcascade.initialstate.FreeResponse;
import io.ssmcascade.initialstate.SteppedResponse;
import io.ssmcascade.join.Join;
import io.ssmcascade.model.StateSpace;
import io.ssmcascade.numerics.DdMatrix;
import io.ssmcascade.numerics.Limits;
import io.ssmcascade.numerics.Norms;
import io.ssmcascade.plan.PlanSummary;
import io.ssmcascade.stream.DoubleEngine;
import io.ssmcascade.stream.DoubleRun;
import io.ssmcascade.stream.DoubleSplitRun;
import java.util.List;
import java.util.Optional;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * The engines of systems in series or in parallel. An initial state's response comes from the
 * parts' plain recurrences, so that no later part's truncation or rounding weighs on it.
 */
final class DoubleJoinEngine extends DoubleEngine {
  /** A sum of periods or memories that is as good as endless, and still far from overflow. */
  private static final long ENDLESS = 1L << 61;

  private final StateSpace system;
  private final Join.Kind kind;
  private final List<DoubleEngine> parts;

  /** Whether every part has one input and one output, and so takes channels. */
  private final boolean takesChannels;

  private final PlanSummary summary;
  private volatile @Nullable Steps steps;

  /** Takes the envelope of its outputs, which counts only if no other join holds this one. */
  DoubleJoinEngine(
      StateSpace system,
      Join.Kind kind,
      List<DoubleEngine> parts,
      boolean takesChannels,
      Goal goal,
      Envelope outputs,
      List<String> methods) {
    this.system = system;
    this.kind = kind;
    this.parts = parts;
    this.takesChannels = takesChannels;
    List<PlanSummary> all = parts.stream().map(DoubleEngine::summary).toList();
    double error = Norms.max(outputs.error());
    long memory = along(all, PlanSummary::memory);
    // A part that leaves nothing out does not limit the window.
    int stages =
        all.stream()
            .filter(part -> part.errorBound().getAsDouble() > 0)
            .mapToInt(PlanSummary::stages)
            .min()
            .orElse(
                Math.min(
                    goal.mostStages(),
                    Math.min(Limits.STAGES, Long.SIZE - Long.numberOfLeadingZeros(memory))));
    summary =
        new PlanSummary(
            all.get(0).kind(),
            stages,
            () -> error,
            Norms.max(outputs.rounding()),
            all.stream().mapToInt(PlanSummary::order).sum(),
            goal.maxLength(),
            List.of(),
            leadIn(),
            memory == ENDLESS ? Long.MAX_VALUE : memory,
            0,
            List.of(),
            methods.stream()
                .collect(
                    Collectors.joining(
                        ", ", kind == Join.Kind.SERIES ? "in series (" : "in parallel (", ")")));
  }

  /** Returns the most that a quantity adds up to along any way from the inputs to the outputs. */
  private <T> long along(List<T> items, ToLongFunction<T> quantity) {
    LongStream each = items.stream().mapToLong(quantity).map(value -> Math.min(value, ENDLESS));
    return kind == Join.Kind.SERIES
        ? each.reduce(0, (sum, value) -> Math.min(sum + value, ENDLESS))
        : each.max().orElseThrow();
  }

  /**
   * Returns the samples after which a slice has the bits of the whole signal. The parts' periods
   * may have no useful common multiple, so each part waits for the start of its own next period,
   * and then needs one more.
   */
  private long leadIn() {
    return along(
        parts,
        part ->
            Math.min(part.summary().period(), ENDLESS)
                * (part instanceof DoubleJoinEngine ? 1 : 2));
  }

  @Override
  public PlanSummary summary() {
    return summary;
  }

  @Override
  public long bytes() {
    return parts.stream().mapToLong(DoubleEngine::bytes).sum();
  }

  @Override
  public DoubleRun newRun(int channels, boolean tracksState) {
    return runFrom(0, channels, tracksState);
  }

  @Override
  public DoubleRun newSliceRun(long first, int channels) {
    return runFrom(first, channels, false);
  }

  private DoubleRun runFrom(long first, int channels, boolean tracksState) {
    if (channels > 1 && !takesChannels) {
      return new DoubleSplitRun(() -> runFrom(first, 1, tracksState), channels);
    }
    DoubleRun[] runs = new DoubleRun[parts.size()];
    long[] missed = new long[runs.length];
    for (int k = 0; k < runs.length; k++) {
      if (parts.get(k) instanceof DoubleJoinEngine inner) {
        runs[k] = inner.runFrom(first, channels, tracksState);
      } else {
        runs[k] = parts.get(k).newRun(channels, tracksState);
        missed[k] = Math.floorMod(-first, parts.get(k).summary().period());
      }
    }
    return new DoubleJoinRun(kind, runs, missed, (run, channel) -> stateOf(run, channel).high());
  }

  @Override
  public FreeResponse respond(DdMatrix state) {
    Steps known = steps;
    if (known == null) {
      known = Steps.of(system);
      steps = known;
    }
    return new SteppedResponse(known.from().apply(state.high()), Long.MAX_VALUE);
  }

  @Override
  public DdMatrix stateOf(DoubleRun run, int channel) {
    return stacked(run, channel, true);
  }

  @Override
  public DdMatrix seenStateOf(DoubleRun run, int channel) {
    return stacked(run, channel, false);
  }

  private DdMatrix stacked(DoubleRun run, int channel, boolean withExpired) {
    if (run instanceof DoubleSplitRun split) {
      return stacked(split.channel(channel), 0, withExpired);
    }
    DdMatrix all = DdMatrix.zero(system.states(), 1, system.states(), 1);
    int first = 0;
    for (int k = 0; k < parts.size(); k++) {
      DoubleRun own = ((DoubleJoinRun) run).part(k);
      DdMatrix state =
          withExpired ? parts.get(k).stateOf(own, channel) : parts.get(k).seenStateOf(own, channel);
      all.put(first, 0, state);
      first += state.rows();
    }
    return all;
  }

  @Override
  public Optional<String> whyStateIsUnknown(DoubleRun run) {
    DoubleJoinRun joined =
        (DoubleJoinRun) (run instanceof DoubleSplitRun split ? split.channel(0) : run);
    return IntStream.range(0, parts.size())
        .mapToObj(k -> parts.get(k).whyStateIsUnknown(joined.part(k)))
        .flatMap(Optional::stream)
        .findFirst();
  }
}
