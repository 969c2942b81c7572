package io.ssmcascade.plan;

import io.ssmcascade.operator.Form;

/**
 * What a caller asks of a plan.
 *
 * @param stages the exact number of stages, or −1
 * @param tolerance the tolerance, or 0; with neither, the plan is exact for {@code maxLength}
 * @param maxLength the most samples, or {@code Long.MAX_VALUE}
 * @param chunkSize a forced chunk size, for which {@code kind} is CHUNKS, or 0
 */
public record Request(
    int stages,
    double tolerance,
    long maxLength,
    Kind kind,
    int chunkSize,
    Form form,
    int waveletOrder,
    boolean extendedPowers) {
  /** The schedules. */
  public enum Kind {
    AUTO,
    PASSES,
    SWEEP,
    CHUNKS
  }

  /** Returns the stages whose window holds the longest signal; 63 if there is no such limit. */
  public int cap() {
    return maxLength <= 1 ? 0 : Long.SIZE - Long.numberOfLeadingZeros(maxLength - 1);
  }

  /** Returns whether lags past the window must be absent, rather than merely negligible. */
  public boolean windowed() {
    return stages >= 0 && stages < cap();
  }

  public boolean allows(Kind schedule) {
    return kind == schedule || kind == Kind.AUTO;
  }
}
