package io.ssmcascade.initialstate;

import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.numerics.DdMatrix;

/**
 * The outputs' response to one initial state, from its first sample on. Its bits do not depend on
 * how a signal is cut into pieces. It has one owner.
 */
public interface FreeResponse {
  /**
   * Returns how many samples from this one on {@link #values} holds, or 0 once the response is
   * over. Samples must be asked for in order.
   */
  int reach(long sample);

  /** Returns the outputs of the current block. */
  double[] values();

  /** Returns where a sample of the current block starts in {@link #values}. */
  int indexOf(long sample);

  /** Returns what is left of the state after this many samples, in the caller's basis. */
  BandMatrix state(long samples);

  /** As {@link #state}, in double-double, and perhaps without the modes that no output sees. */
  default DdMatrix seenState(long samples) {
    return DdMatrix.of(state(samples));
  }

  /** Returns whether {@link #seenState} leaves anything out. */
  default boolean hasUnseenStates() {
    return false;
  }

  /** Returns a response that goes on from here with the same bits. */
  FreeResponse copy();
}
