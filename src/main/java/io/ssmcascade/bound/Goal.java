package io.ssmcascade.bound;

/** The accuracy that a caller asks for. */
public sealed interface Goal {
  /** The length of a signal that has no limit. */
  long ENDLESS = Long.MAX_VALUE;

  /** Every lag of a signal of up to {@code maxLength} samples. */
  record Exact(long maxLength) implements Goal {}

  /** Exactly the lags below 2^stages, which is less than {@code maxLength}. */
  record Windowed(int stages, long maxLength) implements Goal {}

  /** An error of at most {@code tolerance} times the gain. */
  record Within(double tolerance, long maxLength) implements Goal {}

  /** Returns the most samples in a signal, or {@link #ENDLESS}. */
  long maxLength();

  /** Returns the goal for a number of stages, which is exact if the window holds the signal. */
  static Goal ofStages(int stages, long maxLength) {
    Goal exact = new Exact(maxLength);
    return stages < exact.mostStages() ? new Windowed(stages, maxLength) : exact;
  }

  /** Returns this goal for signals of another length. */
  default Goal withMaxLength(long length) {
    return this instanceof Within within
        ? new Within(within.tolerance, length)
        : this instanceof Windowed windowed ? ofStages(windowed.stages, length) : new Exact(length);
  }

  /** Returns the most stages that can matter: the fixed number, or those that hold the signal. */
  default int mostStages() {
    if (this instanceof Windowed windowed) {
      return windowed.stages;
    }
    return maxLength() <= 1 ? 0 : Long.SIZE - Long.numberOfLeadingZeros(maxLength() - 1);
  }

  /** Returns the most stages that can matter and whose window lies within so many lags. */
  default int stagesWithin(long lags) {
    return lags >= maxLength() ? mostStages() : Long.SIZE - 1 - Long.numberOfLeadingZeros(lags);
  }

  /** Returns the most taps that can matter. An output-first system has one more than its window. */
  default long mostTaps() {
    return isWindowed() ? (1L << mostStages()) + 1 : maxLength();
  }

  /** Returns whether lags past the window must be absent, rather than merely negligible. */
  default boolean isWindowed() {
    return this instanceof Windowed;
  }
}
