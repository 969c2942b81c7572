package io.ssmcascade.engine.cascade;

import io.ssmcascade.numerics.BandMatrix;
import org.jspecify.annotations.Nullable;

/**
 * What a stream's state owes to inputs that the sweep has let go. The window is chosen for the
 * outputs, so a mode that they hardly see may last much longer. Outputs never read this. It is kept
 * in double for either element type, since an integrator adds it up for good.
 */
final class ExpiredWindows {
  /** Ā to the power of one window, or null if nothing outlasts two. */
  private final @Nullable BandMatrix power;

  /** The state at the end of the last window but one. */
  double[] older;

  /** What the last window's own inputs left at its end. */
  double[] last;

  /** Takes the values in the states of all channels, which are interleaved. */
  ExpiredWindows(int states, @Nullable BandMatrix power) {
    this.power = power;
    older = new double[states];
    last = new double[states];
  }

  /** Returns whether all is gone after two windows, a NaN too. */
  boolean forgets() {
    return power == null;
  }

  /** Returns how many of n windows that end together must be taken, from the last back. */
  int needed(int n) {
    return power == null ? Math.min(n, 2) : n;
  }

  /** Ends a window, whose total the caller then writes to {@link #last}. */
  void shift() {
    if (power != null) {
      int channels = older.length / power.columns();
      for (int j = 0; j < power.columns(); j++) {
        for (int i = power.first(j), end = power.end(j); i < end; i++) {
          add(power.get(i, j), j * channels, i * channels, channels);
        }
      }
    }
    double[] free = older;
    older = last;
    last = free;
  }

  private void add(double factor, int from, int to, int channels) {
    for (int c = 0; c < channels; c++) {
      if (older[from + c] != 0) {
        last[to + c] += factor * older[from + c];
      }
    }
  }
}
