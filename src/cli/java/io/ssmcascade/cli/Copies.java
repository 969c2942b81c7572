package io.ssmcascade.cli;

/**
 * Copies between a file's values, which are doubles, and those of either element type. Each returns
 * whether all are finite.
 */
final class Copies {
  private Copies() {}

  /** Returns room for a file's values. */
  static double[] newValues(int count) {
    return new double[count];
  }

  static boolean copy(double[] from, int fromAt, double[] to, int toAt, int count) {
    System.arraycopy(from, fromAt, to, toAt, count);
    return allFinite(from, fromAt, count);
  }

  static boolean copy(double[] from, int fromAt, float[] to, int toAt, int count) {
    for (int i = 0; i < count; i++) {
      to[toAt + i] = (float) from[fromAt + i];
    }
    return allFinite(from, fromAt, count);
  }

  static boolean copy(float[] from, int fromAt, double[] to, int toAt, int count) {
    for (int i = 0; i < count; i++) {
      to[toAt + i] = from[fromAt + i];
    }
    return allFinite(to, toAt, count);
  }

  private static boolean allFinite(double[] values, int at, int count) {
    for (int i = at; i < at + count; i++) {
      if (!(Math.abs(values[i]) <= Double.MAX_VALUE)) {
        return false;
      }
    }
    return true;
  }
}
