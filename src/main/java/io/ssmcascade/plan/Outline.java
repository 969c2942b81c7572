package io.ssmcascade.plan;

import io.ssmcascade.operator.Operator;
import java.util.List;
import java.util.function.DoubleSupplier;

/**
 * What a plan tells its caller.
 *
 * @param order the number of states that the plan runs
 * @param chunkSizes the samples in a chunk at each tier, lowest first
 * @param powers the operators of the scan, from its chunk's power on
 */
public record Outline(
    Request.Kind kind,
    int stages,
    DoubleSupplier errorBound,
    double roundingEstimate,
    int order,
    long maxLength,
    List<Integer> chunkSizes,
    StateScan stateScan,
    List<? extends Operator> powers) {
  /** Returns the samples after which an input has no effect. */
  public long memory() {
    return stateScan.memory();
  }

  /**
   * Returns the period: a slice repeats the bits of the whole signal if its lead-in starts at a
   * multiple of this, at least one period before it.
   */
  public long period() {
    return stateScan.period();
  }

  /** Returns the cost of a sample of lead-in, as a share of one with outputs. Tuned on paper. */
  public double leadCost() {
    return kind == Request.Kind.CHUNKS ? 0.5 : 1;
  }
}
