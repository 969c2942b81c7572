package io.ssmcascade.run;

import io.ssmcascade.operator.DoubleOperator;
import java.util.Arrays;

/** What is left of an initial state at the end of each window. */
final class DoubleFreeResponse {
  private final DoubleOperator power;
  private final int repeats;
  private final double[] state;
  private final double[] next;
  private boolean active;

  DoubleFreeResponse(DoubleOperator[] powers, int stages) {
    power = powers[Math.max(0, stages - 1)];
    repeats = stages == 0 ? 1 : 2;
    state = new double[power.rows()];
    next = new double[power.rows()];
  }

  void start(double[] initial) {
    System.arraycopy(initial, 0, state, 0, state.length);
    active = true;
  }

  void stop() {
    active = false;
  }

  boolean isActive() {
    return active;
  }

  double[] state() {
    return state;
  }

  /** Moves on by one window. A state that has decayed to subnormal numbers ends there. */
  void advance() {
    for (int i = 0; i < repeats; i++) {
      Arrays.fill(next, 0);
      power.multiplyAdd(state, next);
      System.arraycopy(next, 0, state, 0, state.length);
    }
    active = false;
    for (var value : state) {
      active |= !(Math.abs(value) < Double.MIN_NORMAL);
    }
  }
}
