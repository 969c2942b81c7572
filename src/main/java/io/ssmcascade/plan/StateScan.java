package io.ssmcascade.plan;

import io.ssmcascade.operator.Operator;

/**
 * How the stages on columns of states are applied, where a column stands for 2^log2Chunk samples.
 *
 * @param stages the stages that remain at this basis
 * @param windowed whether lags past the window must be absent
 */
public record StateScan(boolean passes, boolean windowed, int log2Chunk, int stages) {
  /**
   * Returns how many powers it needs, from Ā^(2^log2Chunk) on. An initial state needs at least one.
   */
  public int powers() {
    return windowed && !passes ? stages + 1 : Math.max(stages, 1);
  }

  /** Returns the longest delay in columns. */
  public long delay() {
    return passes ? 1L << stages >> 1 : windowed ? 1L << stages : 0;
  }

  /** Returns the cost of the stages from {@code first} on. */
  double cost(PowerOperators<?> forms, int first, int block, Costs costs) {
    double cost = 0;
    for (int n = Math.max(first, log2Chunk); n < log2Chunk + stages; n++) {
      Operator power = forms.get(n);
      cost +=
          passes
              ? costs.product(power.cost(), log2Chunk, block)
                  + 3 * costs.copy(power.rows(), log2Chunk)
              : (windowed ? 4 : 2) * costs.product(power.cost(), n + 1, block / 2);
    }
    if (windowed && !passes) {
      Operator power = forms.get(log2Chunk + stages);
      cost +=
          costs.product(power.cost(), log2Chunk, block) + 3 * costs.copy(power.rows(), log2Chunk);
    }
    return cost;
  }
}
