package io.ssmcascade.engine.cascade.layout;

import io.ssmcascade.numerics.BandMatrix;
import org.jspecify.annotations.Nullable;

/**
 * What becomes of the states past the window, which is chosen for the outputs alone.
 *
 * @param outlastWindow whether some state keeps more than the tolerance for a window
 * @param power Ā to the power of one period, if some state keeps that much for two
 */
public record LateStates(boolean outlastWindow, @Nullable BandMatrix power) {
  /** For a plan whose window is what the caller asked for, or holds the whole signal. */
  static final LateStates NONE = new LateStates(false, null);
}
