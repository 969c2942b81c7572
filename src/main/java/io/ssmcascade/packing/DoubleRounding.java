package io.ssmcascade.packing;

/** Rounds plan-time values to the element type. */
public final class DoubleRounding {
  private DoubleRounding() {}

  /** Stores a value, which may become infinite. */
  @SuppressWarnings("cast") // The float copy needs it.
  public static void round(double value, double[] data, int at) {
    data[at] = (double) value;
  }

  /** Stores a value, and refuses one that overflows. */
  public static void store(double value, double[] data, int at) {
    round(value, data, at);
    if (!Double.isFinite(data[at])) {
      throw new Overflow(value, Double.TYPE);
    }
  }

  /** Zeroes subnormal entries, which are slow, if they are far below the largest one's rounding. */
  public static void flush(double[] data) {
    int i = 0;
    while (i < data.length && Math.abs(data[i]) < Double.MIN_NORMAL * 0x1p64) {
      i++;
    }
    if (i == data.length) {
      return;
    }
    for (i = 0; i < data.length; i++) {
      if (Math.abs(data[i]) < Double.MIN_NORMAL) {
        data[i] = 0;
      }
    }
  }
}
