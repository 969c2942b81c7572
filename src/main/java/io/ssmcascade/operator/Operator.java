package io.ssmcascade.operator;

/**
 * What {@link DoubleOperator} and {@link FloatOperator} share. An operator is immutable, and may be
 * used by several threads at once.
 */
public sealed interface Operator permits DoubleOperator, FloatOperator {
  /** {@return the length of an output column} */
  int rows();

  /** {@return the length of an input column} */
  int columns();

  /** {@return how the matrix is stored} */
  default Form form() {
    return Form.CUSTOM;
  }

  /** {@return the rank of the largest low-rank part, or 0 for a form that has none} */
  default int rank() {
    return 0;
  }

  /** {@return the size of the stored entries, or 0 if it is unknown} */
  default long bytes() {
    return 0;
  }

  /** {@return a bound on the spectral norm of what compression left out, rounding aside} */
  default double error() {
    return 0;
  }

  /**
   * Estimates the time for one of many columns. Plans choose their schedule by it, so an operator
   * of the caller's own that beats a dense product should override it. Estimates may change between
   * releases.
   *
   * @return the time, in multiply-adds at the machine's peak rate
   */
  default double cost() {
    return (double) rows() * columns();
  }
}
