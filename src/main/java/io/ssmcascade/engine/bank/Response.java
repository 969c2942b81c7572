package io.ssmcascade.engine.bank;

/** The impulse response of a channel that may be convolved. */
public interface Response {
  /** Returns the taps that the accuracy needs, at least 1. */
  long memory();

  /** Returns the first taps, at least one and at most {@link #memory()}. */
  double[] taps(int count);
}
