package io.ssmcascade.engine.cascade.layout;

import io.ssmcascade.bound.Analysis;
import io.ssmcascade.bound.Goal;
import io.ssmcascade.bound.Window;
import io.ssmcascade.engine.cascade.layout.StateScan.Method;
import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.numerics.Check;
import io.ssmcascade.numerics.Norms;
import io.ssmcascade.numerics.Precision;
import io.ssmcascade.plan.Request;
import io.ssmcascade.plan.Request.Kind;
import io.ssmcascade.realization.Dynamics;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Prices every schedule and chunk size that a request allows, and keeps the cheapest. */
final class LayoutSearch {
  /** The longest chunk, as PlanOptions documents it. */
  private static final int LOG2_LONGEST_CHUNK = 12;

  /** A subtraction that makes the window exact may cancel this much: three bits. */
  private static final double CANCELLATION = 8;

  /** Shorter chunks are not tried once one costs this much over the best. */
  private static final double CLEARLY_WORSE = 1.25;

  /** A tier may always have this many entries, and otherwise as many as this many powers. */
  private static final int SMALL_TIER = 1 << 18;

  private static final int LARGEST_TIER = 16;

  /** Within a span a system may grow so much, which is what its rounding then grows by. */
  private static final double SPAN_GROWTH_IN_DOUBLE = 1024;

  private static final double SPAN_GROWTH_IN_FLOAT = 8;

  /** The log of the samples after which the state is carried on, or all stages if it is not. */
  private final int log2Span;

  private final Dynamics system;
  private final int stages;
  private final Goal goal;
  private final Request request;
  private final Costs costs;
  private final List<ChunkBasis> bases;
  private final PowerOperators<?> operators;
  private @Nullable Layout best;

  /** The lowest power that has been packed, and so can be priced at no further cost. */
  private int lowestPacked;

  LayoutSearch(
      Analysis analysis,
      Request request,
      Costs costs,
      List<ChunkBasis> bases,
      PowerOperators<?> operators) {
    system = analysis.system();
    stages = analysis.window().stages();
    goal = request.goal();
    this.request = request;
    this.costs = costs;
    this.bases = bases;
    this.operators = operators;
    log2Span = log2Span();
  }

  /**
   * A sweep rebuilds each state from all earlier inputs, with other roundings than the outputs had.
   * A controller cancels only the errors that it has seen, so a growing system must keep one state.
   */
  private int log2Span() {
    double rate = goal instanceof Goal.Exact ? system.growthRate(stages) : 0;
    double growth =
        costs.precision() == Precision.DOUBLE ? SPAN_GROWTH_IN_DOUBLE : SPAN_GROWTH_IN_FLOAT;
    int span = Math.max(0, Math.getExponent(Math.log(growth) / rate));
    return span < stages - 1 ? span : stages;
  }

  Layout cheapest() {
    if (request.allows(Kind.CHUNKS)) {
      tryChunks();
    }
    trySamples();
    if (best == null) {
      throw Check.bad(
          "schedule",
          "one that can keep this window exact and its matrices in memory, such as PASSES or AUTO",
          (request.chunkSize().isPresent()
                  ? "chunks of " + request.chunkSize().getAsInt()
                  : request.kind())
              + ", which would be too long or too large, or would cancel because the system grows");
    }
    return best;
  }

  /** Goes from the longest chunks down, since packing a large power is slow. */
  private void tryChunks() {
    int span = Window.span(goal, stages);
    int longest =
        Math.min(
            span,
            Integer.numberOfTrailingZeros(request.chunkSize().orElse(1 << LOG2_LONGEST_CHUNK)));
    if (log2Span < stages && request.chunkSize().isEmpty()) {
      longest = Math.min(longest, log2Span);
    }
    int shortest = request.chunkSize().isPresent() ? longest : 0;
    lowestPacked = stages;
    for (int log2Chunk = longest; log2Chunk >= shortest; log2Chunk--) {
      long ports = (long) system.inputs() + system.outputs();
      int block = costs.block(log2Chunk, system.states() + (ports << log2Chunk) / 2);
      Nesting nesting = Nesting.cheapest(bases, system.states(), log2Chunk, block, costs);
      double tierCost =
          nesting.cost() + (goal.isWindowed() ? costs.head(bases.get(0), log2Chunk, block) : 0);
      if (tierCost == Double.POSITIVE_INFINITY
          || dwarfsPowers(log2Chunk)
          || !fits(log2Chunk)
          || (goal.isWindowed() && !overhangIsSafe(log2Chunk))) {
        continue;
      }
      lowestPacked = log2Chunk;
      double cost = Double.POSITIVE_INFINITY;
      for (Method method :
          goal.isWindowed()
              ? List.of(Method.WINDOWED_SWEEP, Method.WINDOWED_PASSES)
              : List.of(Method.SWEEP)) {
        StateScan scan = scan(method, log2Chunk);
        cost =
            Math.min(cost, offer(new Layout(Kind.CHUNKS, scan, nesting.logs(), block, tierCost)));
      }
      if (best != null && cost > CLEARLY_WORSE * best.cost()) {
        break;
      }
    }
  }

  private void trySamples() {
    int block = costs.block(0, Math.max(1, system.states()));
    double portCost = costs.ports(system);
    for (Kind kind : List.of(Kind.SWEEP, Kind.PASSES)) {
      StateScan atLeast =
          new StateScan(kind == Kind.SWEEP ? Method.SWEEP : Method.PASSES, 0, stages);
      if (request.allows(kind)
          && (kind == Kind.SWEEP || request.kind() == kind || log2Span == stages)
          && (best == null
              || portCost + atLeast.cost(operators, lowestPacked, block, costs) < best.cost())) {
        Method method = kind == Kind.SWEEP ? Method.sweep(goal) : Method.passes(goal);
        offer(new Layout(kind, scan(method, 0), List.of(), block, portCost));
      }
    }
  }

  private StateScan scan(Method method, int log2Chunk) {
    return new StateScan(method, log2Chunk, Math.max(0, stages - log2Chunk)).carriedEvery(log2Span);
  }

  /** Adds the scan's cost to a layout that lacks it, keeps the best, and returns that sum. */
  private double offer(Layout layout) {
    StateScan scan = layout.stateScan();
    if (scan.method() == Method.WINDOWED_SWEEP
        && !(Norms.infinity(system.power(stages)) <= CANCELLATION)) {
      return Double.POSITIVE_INFINITY;
    }
    double cost = layout.cost() + scan.cost(operators, 0, layout.block(), costs);
    if (best == null || cost < best.cost()) {
      best = new Layout(layout.kind(), scan, layout.tiers(), layout.block(), cost);
    }
    return cost;
  }

  /** A narrow band's chunks stay short, so that its plan is no larger than a few of its powers. */
  private boolean dwarfsPowers(int log2Chunk) {
    BandMatrix power = system.power(log2Chunk);
    long entries =
        ((long) system.states() * Math.max(system.inputs(), system.outputs())) << log2Chunk;
    return request.chunkSize().isEmpty()
        && bases.size() == 1
        && entries > Math.max(SMALL_TIER, LARGEST_TIER * power.bytes() / Double.BYTES);
  }

  /** Returns whether the power and the outputs across one chunk are within the type's range. */
  private boolean fits(int log2Chunk) {
    double power = system.chain().largest(log2Chunk);
    double ports = Math.max(Norms.max(system.b()), Norms.max(system.c()));
    return power * Math.max(1, ports) <= costs.precision().largest();
  }

  /** Returns whether the lags that the overhang takes away are not far above those that stay. */
  private boolean overhangIsSafe(int log2Chunk) {
    BandMatrix seen = system.observe(system.c(), 0, log2Chunk);
    BandMatrix late = system.b();
    for (int n = log2Chunk; n < stages; n++) {
      late = system.power(n).times(late);
    }
    double kept = Math.max(Norms.max(seen.times(system.b())), Norms.max(seen.times(late)));
    double taken = Norms.max(seen.times(system.power(log2Chunk).times(late)));
    return taken <= CANCELLATION * kept && taken <= costs.precision().largest();
  }
}
