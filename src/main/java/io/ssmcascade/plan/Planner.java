package io.ssmcascade.plan;

import io.ssmcascade.bound.Gramian;
import io.ssmcascade.bound.Window;
import io.ssmcascade.kernel.Platform;
import io.ssmcascade.kernel.Tuning;
import io.ssmcascade.model.StateSpace;
import io.ssmcascade.numerics.Check;
import io.ssmcascade.numerics.Grid;
import io.ssmcascade.numerics.Limits;
import io.ssmcascade.numerics.Norms;
import io.ssmcascade.operator.Operator;
import io.ssmcascade.plan.Request.Kind;
import io.ssmcascade.realize.Dynamics;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Chooses the stages, the schedule, the chunks and the form of each power, by cost. */
public final class Planner<O extends Operator> {

  private static final int MAX_CHUNK_LOG = 12;

  /** A subtraction that makes the window exact may cancel this much: three bits. */
  private static final double CANCELLATION = 8;

  /** Signals shorter than this do not repay the search for nested bases. */
  private static final int WORTH_NESTING = 4096;

  private record Candidate(
      Kind kind, StateScan stateScan, List<Integer> logs, int block, double cost) {}

  private final Dynamics system;
  private final Request request;
  private final ElementType<O> element;
  private final Window window;
  private final Costs costs;
  private final NestedBases compression;
  private final PowerOperators<O> forms;
  private @Nullable Candidate best;

  private Planner(StateSpace model, Request request, ElementType<O> element) {
    this.request = request;
    this.element = element;
    system = Dynamics.of(model, request.extendedPowers());
    window =
        Window.choose(
            system,
            request.tolerance(),
            request.windowed() ? request.stages() : request.cap(),
            request.cap());
    for (int n = 0; n < window.stages(); n++) {
      system.chain().fitting(n, element.largest(), element.type());
    }
    costs = new Costs(element.bytes(), Platform.lanes(element.bytes()), request.maxLength());
    compression = new NestedBases(system, window.stages());
    Gramian gramian = window.gramian();
    int ports = Math.max(system.inputs(), system.outputs());
    if (gramian != null
        && request.allows(Kind.CHUNKS)
        && request.maxLength() >= WORTH_NESTING
        && system.states() > Math.max(2 * costs.lanes(), 4 * ports)) {
      compression.extend(
          system,
          gramian,
          Math.min(window.stages() + 1, request.cap()),
          0.75 * window.spare(),
          costs.lanes());
    }
    // Projecting a chunk's samples can gather the errors of all of them in one.
    boolean nested = compression.bases().size() > 1;
    double amplification = nested ? Math.sqrt((1 << NestedBases.MAX_LOG) * system.outputs()) : 1;
    forms =
        new PowerOperators<>(
            system,
            request,
            element,
            window,
            window.spare() * (nested ? 0.24 : 0.99),
            amplification);
  }

  public static <O extends Operator> Blueprint<O> plan(
      StateSpace system, Request request, ElementType<O> element) {
    Planner<O> planner = new Planner<>(system, request, element);
    int lowest = request.allows(Kind.CHUNKS) ? planner.tryChunks() : 0;
    planner.trySamples(lowest);
    if (planner.best == null) {
      throw Check.bad(
          "schedule",
          "one that can keep this window exact and its matrices in memory, such as PASSES or AUTO",
          (request.chunkSize() > 0 ? "chunks of " + request.chunkSize() : request.kind())
              + ", which would be too long or too large, or would cancel because the system grows");
    }
    return planner.build(planner.best);
  }

  /** Tries chunks from the longest down, and returns the lowest power that this needed. */
  private int tryChunks() {
    int stages = window.stages();
    int longest =
        request.tolerance() > 0
            ? Math.min(Math.max(stages, Window.SHORTEST_SPAN), request.cap())
            : stages;
    int forced = Integer.numberOfTrailingZeros(request.chunkSize());
    int first =
        request.chunkSize() > 0 ? Math.min(forced, longest) : Math.min(longest, MAX_CHUNK_LOG);
    int lowest = stages;
    for (int log2Chunk = first; log2Chunk >= (request.chunkSize() > 0 ? first : 0); log2Chunk--) {
      int block =
          costs.block(
              log2Chunk,
              system.states() + (((long) system.inputs() + system.outputs()) << log2Chunk) / 2);
      Nesting nesting =
          Nesting.cheapest(compression.bases(), system.states(), log2Chunk, block, costs);
      double thin =
          nesting.cost()
              + (request.windowed() ? costs.head(compression.bases().get(0), log2Chunk, block) : 0);
      if (thin == Double.POSITIVE_INFINITY
          || !fits(log2Chunk)
          || (request.windowed() && !overhangIsSafe(log2Chunk))) {
        continue;
      }
      lowest = log2Chunk;
      double cost = offer(Kind.CHUNKS, false, log2Chunk, nesting.logs(), block, thin);
      if (request.windowed()) {
        cost = Math.min(cost, offer(Kind.CHUNKS, true, log2Chunk, nesting.logs(), block, thin));
      }
      // Packing a large power is slow, so stop once shorter chunks have clearly stopped paying.
      if (best != null && cost > 1.25 * best.cost) {
        break;
      }
    }
    return lowest;
  }

  private void trySamples(int lowest) {
    int m = system.states();
    int block = costs.block(0, Math.max(1, m));
    double ends = 2 * costs.copy(m + system.outputs(), 0);
    for (Grid matrix : List.of(system.b(), system.c(), system.d())) {
      ends +=
          Tuning.productCost(
              matrix.rows(),
              Math.min(matrix.columns(), matrix.lower() + matrix.upper() + 1),
              costs.lanes());
    }
    for (Kind kind : List.of(Kind.SWEEP, Kind.PASSES)) {
      StateScan known = new StateScan(kind == Kind.PASSES, false, 0, window.stages());
      if (request.allows(kind)
          && (best == null || ends + known.cost(forms, lowest, block, costs) < best.cost)) {
        offer(kind, kind == Kind.PASSES, 0, List.of(), block, ends);
      }
    }
  }

  private double offer(
      Kind kind, boolean passes, int log2Chunk, List<Integer> logs, int block, double thin) {
    if (request.windowed()
        && !passes
        && !(Norms.infinity(system.power(window.stages())) <= CANCELLATION)) {
      return Double.POSITIVE_INFINITY;
    }
    StateScan stateScan =
        new StateScan(
            passes, request.windowed(), log2Chunk, Math.max(0, window.stages() - log2Chunk));
    double cost = thin + stateScan.cost(forms, 0, block, costs);
    if (best == null || cost < best.cost) {
      best = new Candidate(kind, stateScan, logs, block, cost);
    }
    return cost;
  }

  /** Returns whether the power and the outputs across one chunk are within the type's range. */
  private boolean fits(int log2Chunk) {
    double power = Norms.max(system.power(log2Chunk));
    return power <= element.largest()
        && power * Math.max(Norms.max(system.b()), Norms.max(system.c())) <= element.largest();
  }

  /**
   * Returns whether the lags that a chunk's overhang takes away are not far above those that it
   * keeps.
   */
  private boolean overhangIsSafe(int log2Chunk) {
    Grid seen = system.observe(system.c(), 0, log2Chunk);
    Grid late = system.b();
    for (int n = log2Chunk; n < window.stages(); n++) {
      late = system.power(n).times(late);
    }
    double kept = Math.max(Norms.max(seen.times(system.b())), Norms.max(seen.times(late)));
    double taken = Norms.max(seen.times(system.power(log2Chunk).times(late)));
    return taken <= CANCELLATION * kept && taken <= element.largest();
  }

  private Blueprint<O> build(Candidate choice) {
    StateScan stateScan = choice.stateScan;
    int log2Chunk = stateScan.log2Chunk();
    int stages = window.stages();
    List<O> powers =
        IntStream.range(log2Chunk, log2Chunk + stateScan.powers()).mapToObj(forms::get).toList();
    boolean chunks = choice.kind == Kind.CHUNKS;
    List<Tier> tiers = chunks ? Tier.nest(system, compression, choice.logs) : List.of();
    Tier overhang = chunks && request.windowed() ? Tier.overhang(system, stages, log2Chunk) : null;
    int largest = tiers.size() > 1 ? choice.logs.get(tiers.size() - 2) : 0;
    double bound =
        window.tail()
            + forms.bound(log2Chunk, log2Chunk + stateScan.stages())
            + compression.bound(compression.bases().get(largest));
    StateSpace model = system.system();
    long period = 1L << (log2Chunk + stateScan.stages());
    Outline outline =
        new Outline(
            choice.kind,
            stages,
            request.windowed() ? () -> Window.tailOf(model, stages) : () -> bound,
            stateScan.passes() ? period + (1L << log2Chunk) : 2 * period,
            maxLength(stateScan, overhang != null),
            choice.logs.stream().map(n -> 1 << n).distinct().toList(),
            log2Chunk,
            powers,
            period,
            chunks ? 0.5 : 1);
    return new Blueprint<>(outline, stateScan, powers, tiers, overhang, choice.block);
  }

  /** A delay too long for an array limits the signal to what the array can hold. */
  private long maxLength(StateScan stateScan, boolean hasOverhang) {
    long most = request.maxLength();
    long columns = Limits.HISTORY / Math.max(1, system.states());
    if (stateScan.delay() > columns) {
      most = Math.min(most, (columns - 1) << stateScan.log2Chunk());
    }
    if (hasOverhang && 1L << window.stages() > Limits.HISTORY / system.inputs()) {
      most = Math.min(most, Limits.HISTORY / system.inputs());
    }
    return most;
  }
}
