package io.ssmcascade.packing;

/** A constant of a plan or an operator does not fit the element type. */
public final class Overflow extends IllegalArgumentException {
  private static final long serialVersionUID = 1;

  /** Reports one value. */
  public Overflow(double value, Class<?> type) {
    super("a matrix entry overflows " + type + ": expected a value in its range, got " + value);
  }
}
