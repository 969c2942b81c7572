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
    for (int j = 0; power != null && j < older.length; j++) {
      for (int i = power.first(j), end = older[j] == 0 ? 0 : power.end(j); i < end; i++) {
        last[i] += power.get(i, j) * older[j];
      }
    }
    double[] free = older;
    older = last;
    last = free;
  }
}
