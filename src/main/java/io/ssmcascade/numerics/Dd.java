package io.ssmcascade.numerics;

import io.ssmcascade.machine.Platform;

/** A number in double-double: about 32 digits, as the unevaluated sum high + low. */
public record Dd(double high, double low) {
  /** Dekker's constant, which splits a double into halves whose products are exact. */
  private static final double SPLITTER = 0x1p27 + 1;

  public static Dd of(double value) {
    return new Dd(value, 0);
  }

  public Dd plus(Dd other) {
    double sum = high + other.high;
    return normalized(sum, sumError(high, other.high, sum) + low + other.low);
  }

  public Dd negated() {
    return new Dd(-high, -low);
  }

  public Dd times(Dd other) {
    double product = high * other.high;
    return normalized(
        product, productError(high, other.high, product) + high * other.low + low * other.high);
  }

  public Dd over(Dd other) {
    double first = high / other.high;
    return normalized(first, plus(other.times(of(-first))).high / other.high);
  }

  /** Returns the root of a positive number, by one Newton step. */
  public Dd sqrt() {
    double first = Math.sqrt(high);
    return normalized(first, plus(of(first).times(of(-first))).high / (2 * first));
  }

  private static Dd normalized(double large, double small) {
    double sum = large + small;
    return new Dd(sum, sumError(large, small, sum));
  }

  /** Returns a + b − sum exactly, by Knuth's method. */
  public static double sumError(double a, double b, double sum) {
    double part = sum - a;
    return (a - (sum - part)) + (b - part);
  }

  /** Returns a·b − product exactly. */
  public static double productError(double a, double b, double product) {
    if (Platform.FMA) {
      return Math.fma(a, b, -product);
    }
    double a1 = upperHalf(a);
    double b1 = upperHalf(b);
    return a1 * b1 - product + a1 * (b - b1) + (a - a1) * b1 + (a - a1) * (b - b1);
  }

  private static double upperHalf(double value) {
    double spread = SPLITTER * value;
    return spread - (spread - value);
  }
}
