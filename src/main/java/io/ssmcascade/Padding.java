package io.ssmcascade;

/**
 * How zero-phase filtering extends a signal beyond each end, as SciPy's {@code padtype}. A length
 * of 0 gives no padding.
 */
public enum Padding {
  /** The signal turned half a circle about its end, which keeps its value and its slope there. */
  ODD,
  /** The signal mirrored at its end. */
  EVEN,
  /** The value at the end, repeated. */
  CONSTANT;

  double beyond(double end, double mirrored) {
    return this == ODD ? 2 * end - mirrored : this == EVEN ? mirrored : end;
  }
}
