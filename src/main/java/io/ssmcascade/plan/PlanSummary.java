package io.ssmcascade.plan;

import io.ssmcascade.operator.Operator;
import java.math.BigInteger;
import java.util.List;
import java.util.function.DoubleSupplier;

/**
 * What a plan tells its caller.
 *
 * @param order the number of states that the plan runs
 * @param chunkSizes the samples in a chunk at each tier, lowest first
 * @param period a slice repeats the bits of the whole signal if its lead-in starts at a multiple of
 *     this, at least one period before it
 * @param memory the samples after which an input has no effect
 * @param powers the operators of Ā^(2^n), from n = {@code firstPower} on
 * @param method how it runs, for people, if its powers do not say that
 */
public record PlanSummary(
    Request.Kind kind,
    int stages,
    DoubleSupplier errorBound,
    double roundingEstimate,
    int order,
    long maxLength,
    List<Integer> chunkSizes,
    long period,
    long memory,
    int firstPower,
    List<? extends Operator> powers,
    String method) {
  /** Returns the cost of a sample of lead-in, as a share of one with outputs. */
  public double leadCost() {
    return kind == Request.Kind.CHUNKS ? 0.5 : 1;
  }

  /**
   * Returns the outline of a plan that runs this one for another system, which differs by so much.
   */
  public PlanSummary around(double error, double rounding, String how) {
    return new PlanSummary(
        kind,
        stages,
        () -> errorBound.getAsDouble() + error,
        roundingEstimate + rounding,
        order,
        maxLength,
        chunkSizes,
        period,
        memory,
        firstPower,
        powers,
        method.isEmpty() ? how : how + "; " + method);
  }

  /** Returns the summary of a plan that gives some calls to another engine of the same system. */
  public PlanSummary covering(PlanSummary other) {
    long common = BigInteger.valueOf(period).gcd(BigInteger.valueOf(other.period)).longValue();
    return new PlanSummary(
        kind,
        stages,
        () -> Math.max(errorBound.getAsDouble(), other.errorBound.getAsDouble()),
        Math.max(roundingEstimate, other.roundingEstimate),
        order,
        Math.min(maxLength, other.maxLength),
        chunkSizes,
        period / common * other.period,
        Math.max(memory, other.memory),
        firstPower,
        powers,
        method);
  }
}
