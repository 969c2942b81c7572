package io.ssmcascade.engine.cascade.layout;

import io.ssmcascade.bound.Goal;
import io.ssmcascade.operator.Operator;

/**
 * How the stages are applied to columns of states, where a column stands for 2^log2Chunk samples.
 *
 * @param stages the stages that remain above the chunks
 * @param swept the stages that a sweep has. If they are not all, the state is carried from each
 *     span of 2^swept columns to the next, as in the plain recurrence.
 */
public record StateScan(Method method, int log2Chunk, int stages, int swept) {
  StateScan(Method method, int log2Chunk, int stages) {
    this(method, log2Chunk, stages, stages);
  }

  /** Returns this scan with spans of 2^log2Span samples, or of one chunk if that is longer. */
  StateScan carriedEvery(int log2Span) {
    if (method != Method.SWEEP) {
      return this;
    }
    return new StateScan(
        method, log2Chunk, stages, Math.min(stages, Math.max(0, log2Span - log2Chunk)));
  }

  /** Returns whether it carries the state from span to span. */
  public boolean carries() {
    return swept < stages;
  }

  /** The order of the products. A windowed one leaves no lag past the window. */
  public enum Method {
    SWEEP,
    WINDOWED_SWEEP,
    PASSES,
    WINDOWED_PASSES;

    static Method sweep(Goal goal) {
      return goal.isWindowed() ? WINDOWED_SWEEP : SWEEP;
    }

    static Method passes(Goal goal) {
      return goal.isWindowed() ? WINDOWED_PASSES : PASSES;
    }
  }

  /** Returns whether lags past the window are absent. */
  public boolean isWindowed() {
    return method == Method.WINDOWED_SWEEP || method == Method.WINDOWED_PASSES;
  }

  private boolean isPasses() {
    return method == Method.PASSES || method == Method.WINDOWED_PASSES;
  }

  /** Returns how many powers it needs, from the chunk's on. Reading a state needs at least one. */
  int powers() {
    return method == Method.WINDOWED_SWEEP || carries() ? swept + 1 : Math.max(stages, 1);
  }

  /** Returns the samples in a window, or in a chunk if that is longer. */
  long period() {
    return 1L << (log2Chunk + stages);
  }

  /** Returns the samples after which an input has no effect. */
  long memory() {
    return period() + (isPasses() ? 1L << log2Chunk : period());
  }

  /** Returns the longest delay in columns. */
  long delay() {
    return isPasses() ? 1L << stages >> 1 : isWindowed() ? 1L << stages : 0;
  }

  /** Returns the cost of the stages from {@code first} on. */
  double cost(PowerOperators<?> operators, int first, int block, Costs costs) {
    double cost = 0;
    for (int n = Math.max(first, log2Chunk); n < log2Chunk + stages; n++) {
      Operator power = operators.get(n);
      // A sweep passes each level twice, and the windowed one is two sweeps.
      cost +=
          isPasses()
              ? onEveryColumn(power, block, costs)
              : (isWindowed() ? 4 : 2) * costs.product(power.cost(), n + 1, block / 2);
    }
    if (method == Method.WINDOWED_SWEEP) {
      cost += onEveryColumn(operators.get(log2Chunk + stages), block, costs);
    }
    return cost;
  }

  /** A delay line copies each column in, out, and into place for the product. */
  private double onEveryColumn(Operator power, int block, Costs costs) {
    return costs.product(power.cost(), log2Chunk, block) + 3 * costs.copy(power.rows(), log2Chunk);
  }
}
