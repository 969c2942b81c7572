package io.ssmcascade.engine.join;

import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.numerics.Norms;

/**
 * Bounds on a signal inside a join, when no input of the whole exceeds 1. Each is a column, with a
 * row for each value of a sample.
 *
 * @param size on the exact signal
 * @param error on what the parts' truncations have changed in it
 * @param rounding the estimate of what their rounding has changed
 */
record Envelope(BandMatrix size, BandMatrix error, BandMatrix rounding) {
  /** Returns the envelope of the whole system's inputs. */
  static Envelope ofInputs(int count) {
    return new Envelope(
        BandMatrix.of(count, 1, (i, j) -> 1), new BandMatrix(count, 1), new BandMatrix(count, 1));
  }

  /**
   * Returns the envelope after a part. The exact part amplifies what is wrong already, and the
   * part's engine adds errors in proportion to the signal that it really gets.
   *
   * @param gains upper bounds on the sums of |h|, for each of the part's outputs
   * @param errors the bounds of its engine, for each output
   */
  Envelope through(BandMatrix gains, BandMatrix errors, double ownRounding) {
    double exact = Norms.max(size);
    double wrong = Norms.max(error);
    double rounded = Norms.max(rounding);
    int q = gains.rows();
    return new Envelope(
        BandMatrix.of(q, 1, (i, j) -> product(gains.get(i, 0), exact)),
        BandMatrix.of(
            q,
            1,
            (i, j) -> product(gains.get(i, 0), wrong) + product(errors.get(i, 0), exact + wrong)),
        BandMatrix.of(
            q, 1, (i, j) -> product(gains.get(i, 0), rounded) + product(ownRounding, exact)));
  }

  /** No gain, however large, makes anything of an exact zero. */
  private static double product(double first, double second) {
    return first == 0 || second == 0 ? 0 : first * second;
  }

  /** Returns the envelope of the sum of two signals, which is rounded to this unit. */
  Envelope plus(Envelope other, double ulp) {
    BandMatrix sum = size.plus(1, other.size);
    return new Envelope(
        sum, error.plus(1, other.error), rounding.plus(1, other.rounding).plus(ulp, sum));
  }
}
