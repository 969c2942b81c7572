package io.ssmcascade.kernel;

import io.ssmcascade.machine.Platform;

/** One multiply-add, rounded as the vector kernels round it. */
public final class Scalar {
  private Scalar() {}

  public static double mulAdd(double a, double b, double c) {
    return Platform.FMA ? Math.fma(a, b, c) : a * b + c;
  }

  public static float mulAdd(float a, float b, float c) {
    return Platform.FMA ? Math.fma(a, b, c) : a * b + c;
  }
}
