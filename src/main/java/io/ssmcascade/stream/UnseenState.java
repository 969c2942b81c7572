package io.ssmcascade.stream;

import io.ssmcascade.initialstate.FreeResponse;
import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.numerics.DdMatrix;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The part of a resumed state that no output reads. It is advanced only when the state is asked
 * for, and is NaN where it cannot be known. It has one owner.
 */
final class UnseenState {
  private final BandMatrix initial;
  private final Function<DdMatrix, FreeResponse> responses;
  private @Nullable FreeResponse response;

  /** Takes a column of the caller's states that is not zero. */
  UnseenState(BandMatrix initial, Function<DdMatrix, FreeResponse> responses) {
    this.initial = initial;
    this.responses = responses;
  }

  /** Returns the column that stands for a state that is not known. */
  static BandMatrix unknown(int states) {
    return BandMatrix.of(states, 1, (i, j) -> Double.NaN);
  }

  /**
   * Returns a state, or NaN if finding it is refused. Modes that no output sees may overflow, and
   * that must not stop a checkpoint.
   */
  static BandMatrix unlessRefused(int states, Supplier<BandMatrix> state) {
    try {
      return state.get();
    } catch (IllegalArgumentException refusal) {
      return unknown(states);
    }
  }

  /** Returns what is left after this many samples, which are no fewer than the last time. */
  BandMatrix after(long samples) {
    if (samples == 0 || !initial.isFinite()) {
      return initial;
    }
    return unlessRefused(initial.rows(), () -> response().state(samples));
  }

  private FreeResponse response() {
    if (response == null) {
      response = responses.apply(DdMatrix.of(initial));
    }
    return response;
  }

  UnseenState copy() {
    UnseenState copy = new UnseenState(initial, responses);
    copy.response = response == null ? null : response.copy();
    return copy;
  }
}
