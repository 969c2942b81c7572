package io.ssmcascade.stream;

/** Copies between one signal and interleaved ones. */
public final class DoubleStrides {
  private DoubleStrides() {}

  /** Copies values that are a stride apart on each side. */
  public static void copy(
      double[] from, int fromAt, int fromStride, double[] to, int toAt, int toStride, int count) {
    if (fromStride == 1 && toStride == 1) {
      System.arraycopy(from, fromAt, to, toAt, count);
    } else if (toStride == 1) {
      for (int l = 0; l < count; l++, fromAt += fromStride) {
        to[toAt + l] = from[fromAt];
      }
    } else {
      for (int l = 0; l < count; l++, fromAt += fromStride, toAt += toStride) {
        to[toAt] = from[fromAt];
      }
    }
  }
}
