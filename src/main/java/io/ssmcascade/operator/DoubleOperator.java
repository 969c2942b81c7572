package io.ssmcascade.operator;

import io.ssmcascade.numerics.Check;
import io.ssmcascade.numerics.wavelet.Wavelets;
import java.util.Arrays;
import java.util.Optional;

/**
 * A matrix in some form that multiplies column-major {@code double[]} blocks. Create one with
 * {@link #of(Matrix)}, or implement this interface and hand it to {@link Matrix#of(Operator)}.
 */
public non-sealed interface DoubleOperator extends Operator {
  /**
   * Packs a matrix in the cheapest form that keeps all its entries.
   *
   * @param matrix the entries
   * @return an operator for many calls
   * @throws IllegalArgumentException if an entry overflows the element type
   */
  static DoubleOperator of(Matrix matrix) {
    return of(matrix, Form.AUTO, 0);
  }

  /**
   * Packs or compresses a matrix. Wavelet forms have 6 vanishing moments.
   *
   * @param matrix the entries
   * @param form the form, or {@link Form#AUTO} for the cheapest
   * @param tolerance the most that may be left out, as an absolute spectral norm
   * @return an operator for many calls
   * @throws IllegalArgumentException if the matrix cannot take the form
   */
  static DoubleOperator of(Matrix matrix, Form form, double tolerance) {
    return of(matrix, form, tolerance, Wavelets.DEFAULT_ORDER);
  }

  /**
   * Packs or compresses a matrix, with wavelets of a chosen order.
   *
   * @param matrix the entries
   * @param form the form, or {@link Form#AUTO} for the cheapest
   * @param tolerance the most that may be left out, as an absolute spectral norm
   * @param waveletOrder the vanishing moments of the wavelet forms, 1 to 10
   * @return an operator for many calls
   * @throws IllegalArgumentException if the matrix cannot take the form
   */
  static DoubleOperator of(Matrix matrix, Form form, double tolerance, int waveletOrder) {
    return DoubleOperators.create(matrix, form, tolerance, waveletOrder);
  }

  /**
   * Computes Y += A·X. Entry (i, j) of X is {@code x[xOffset + i + j * ldx]}, and likewise for Y.
   * The library's operators allocate nothing once warm.
   *
   * @param x holds X, of {@link #columns()} rows
   * @param xOffset the index of X's first entry
   * @param ldx the distance between X's columns
   * @param y holds Y, of {@link #rows()} rows. It may be {@code x} if the blocks lie apart, or if
   *     their columns interleave at one leading dimension
   * @param yOffset the index of Y's first entry
   * @param ldy the distance between Y's columns
   * @param count the number of columns in X and in Y
   * @throws IllegalArgumentException if a block does not fit its array, or the blocks overlap
   */
  void multiplyAdd(double[] x, int xOffset, int ldx, double[] y, int yOffset, int ldy, int count);

  /**
   * Computes y += A·x for one column.
   *
   * @param x exactly {@link #columns()} values
   * @param y exactly {@link #rows()} values, in another array
   */
  default void multiplyAdd(double[] x, double[] y) {
    Check.range("length of x", Check.present("x", x).length, columns(), columns());
    Check.range("length of y", Check.present("y", y).length, rows(), rows());
    multiplyAdd(x, 0, x.length, y, 0, y.length, 1);
  }

  /**
   * Computes Y = A·X, whatever Y held, with the blocks of {@link #multiplyAdd(double[], int, int,
   * double[], int, int, int)}.
   *
   * @param x holds X, of {@link #columns()} rows
   * @param xOffset the index of X's first entry
   * @param ldx the distance between X's columns
   * @param y holds Y, of {@link #rows()} rows
   * @param yOffset the index of Y's first entry
   * @param ldy the distance between Y's columns
   * @param count the number of columns in X and in Y
   */
  default void multiplyInto(
      double[] x, int xOffset, int ldx, double[] y, int yOffset, int ldy, int count) {
    DoubleCheckedOperator.checkBlocks(rows(), columns(), x, xOffset, ldx, y, yOffset, ldy, count);
    for (int j = 0; j < count; j++) {
      Arrays.fill(y, yOffset + j * ldy, yOffset + j * ldy + rows(), 0);
    }
    multiplyAdd(x, xOffset, ldx, y, yOffset, ldy, count);
  }

  /**
   * Lets an operator of the caller's own supply its powers. A plan trusts them to be exact.
   *
   * @return the operator's square, or nothing if the plan should compute it from the entries
   */
  default Optional<DoubleOperator> squared() {
    return Optional.empty();
  }
}
