package io.ssmcascade.engine.recurrence;

/**
 * A recurrence that never starts again decays into subnormal numbers after its input ends, and
 * rounding then keeps it there. Many processors take a hundred times as long over those.
 */
final class DoubleSubnormals {
  /** The steps between two looks at the states, a power of two. */
  static final int INTERVAL = 256;

  private DoubleSubnormals() {}

  /** Returns whether n steps from the one of this number on reach a time to look. */
  static boolean due(long step, int n) {
    return (step & (INTERVAL - 1)) + n >= INTERVAL;
  }

  /** Sets the subnormal states to zero. */
  static void flush(double[] states) {
    for (int i = 0; i < states.length; i++) {
      if (Math.abs(states[i]) < Double.MIN_NORMAL) {
        states[i] = 0;
      }
    }
  }
}
