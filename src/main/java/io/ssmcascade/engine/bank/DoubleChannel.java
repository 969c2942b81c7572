package io.ssmcascade.engine.bank;

import io.ssmcascade.stream.DoubleSignalState;

/** One channel of a bank, which has one input and one output. */
public interface DoubleChannel {
  /** Returns the most samples in one signal. */
  long maxLength();

  /**
   * Returns a signal through the channel's own plan, at a zero state.
   *
   * @param tracksState whether its state will be read
   */
  DoubleSignalState newSignal(boolean tracksState);
}
