package io.ssmcascade.numerics;

/** The two element types, as planning sees them. */
public enum Precision {
  DOUBLE(double.class, Double.BYTES, Double.MAX_VALUE, Math.ulp(1.0)),
  FLOAT(float.class, Float.BYTES, Float.MAX_VALUE, Math.ulp(1f));

  private final Class<?> type;
  private final int bytes;
  private final double largest;
  private final double ulp;

  Precision(Class<?> type, int bytes, double largest, double ulp) {
    this.type = type;
    this.bytes = bytes;
    this.largest = largest;
    this.ulp = ulp;
  }

  /** Returns the precision of {@code double.class} or {@code float.class}. */
  public static Precision of(Class<?> type) {
    return type == DOUBLE.type ? DOUBLE : FLOAT;
  }

  public int bytes() {
    return bytes;
  }

  public double largest() {
    return largest;
  }

  /** Returns the distance from 1 to the next number. */
  public double ulp() {
    return ulp;
  }

  /**
   * Returns the share of the gain that a method's own rounding may take: half of what plans
   * promise.
   */
  public double mostRounding() {
    return this == DOUBLE ? 5e-11 : 1e-5;
  }

  @Override
  public String toString() {
    return type.toString();
  }
}
