package io.ssmcascade.engine.bank;

import io.ssmcascade.stream.DoubleSignalState;
import org.jspecify.annotations.Nullable;

/** One channel of a bank, which has one input and one output. */
public interface DoubleChannel {
  /** Returns its plan for running in one lane of a vector, or null if it must run its own. */
  @Nullable Response response();

  /** Returns the most samples in one signal. */
  long maxLength();

  /**
   * Returns a signal through the channel's own plan, at a zero state.
   *
   * @param tracksState whether its state will be read
   */
  DoubleSignalState newSignal(boolean tracksState);
}
