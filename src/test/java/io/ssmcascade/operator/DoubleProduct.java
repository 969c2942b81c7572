package io.ssmcascade.operator;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.ssmcascade.testing.DoubleValues;
import io.ssmcascade.testing.Family;
import io.ssmcascade.testing.Sizes;
import java.util.Random;

/** One call of Y += A·X at random offsets, with guard cells round both blocks. */
final class DoubleProduct {
  private final Matrix a;
  private final DoubleOperator operator;
  private final int count;
  private final int xAt;
  private final int ldx;
  private final int yAt;
  private final int ldy;
  private final double[] x;
  private final double[] before;
  private final double[] y;

  DoubleProduct(Matrix a, DoubleOperator operator, int count, Random random) {
    this(a, operator, count, 3, random);
  }

  /** With {@code gaps} of 1, both blocks are contiguous. */
  private DoubleProduct(Matrix a, DoubleOperator operator, int count, int gaps, Random random) {
    this.a = a;
    this.operator = operator;
    this.count = count;
    xAt = random.nextInt(20);
    yAt = random.nextInt(20);
    ldx = a.columns() + random.nextInt(gaps) * random.nextInt(9);
    ldy = a.rows() + random.nextInt(gaps) * random.nextInt(9);
    // A stray read of a guard cell spoils the result, even at a weight of zero.
    x =
        DoubleValues.of(
            xAt + count * ldx + 17,
            i -> inside(i, xAt, ldx, a.columns()) ? random.nextGaussian() : Double.NaN);
    before = DoubleValues.noise(yAt + count * ldy + 17, random);
    y = before.clone();
  }

  /** Returns a dense, triangular, banded or block-sparse matrix in the dense form. */
  static DoubleProduct dense(Random random) {
    int rows = Sizes.upTo(130, random);
    int columns = Sizes.upTo(random.nextInt(6) == 0 ? 520 : 70, random);
    int pattern = random.nextInt(6);
    Matrix a =
        Matrix.of(
            rows,
            columns,
            (i, j) -> {
              boolean zero =
                  switch (pattern) {
                    case 0 -> j > i;
                    case 1 -> i > j;
                    case 2 -> (i / 20 + j / 13) % 3 != 0;
                    default -> false;
                  };
              return zero ? 0 : random.nextGaussian();
            });
    return new DoubleProduct(a, DoubleOperator.of(a, Form.DENSE, 0), columnsFor(random), random);
  }

  /** Returns contiguous blocks under a matrix of 2, 4, 8 or 16 rows, of which one is a vector. */
  static DoubleProduct square(Random random) {
    int m = 2 << random.nextInt(4);
    Matrix a = Matrix.of(m, m, (i, j) -> random.nextGaussian());
    return new DoubleProduct(
        a, DoubleOperator.of(a, Form.DENSE, 0), random.nextInt(10, 40), 1, random);
  }

  /** Returns contiguous blocks under a matrix of 2 to 16 rows, and 16, 32 or 64 columns. */
  static DoubleProduct low(Random random) {
    Matrix a =
        Matrix.of(2 << random.nextInt(4), 16 << random.nextInt(3), (i, j) -> random.nextGaussian());
    return new DoubleProduct(
        a, DoubleOperator.of(a, Form.DENSE, 0), random.nextInt(8, 40), 1, random);
  }

  /** Returns a band from LAPACK storage, whose unused corners hold NaN. */
  static DoubleProduct banded(Random random) {
    int rows = Sizes.upTo(200, random);
    int columns = random.nextInt(5) == 0 ? Sizes.upTo(200, random) : rows;
    int lower = random.nextInt(random.nextBoolean() ? 5 : 24);
    int upper = random.nextInt(random.nextBoolean() ? 5 : 24);
    int lda = lower + upper + 1 + random.nextInt(3);
    double[] storage = DoubleValues.of(3 + lda * columns, i -> Double.NaN);
    Matrix a =
        Matrix.banded(
            rows,
            columns,
            lower,
            upper,
            (i, j) -> {
              storage[3 + upper + i - j + j * lda] = (double) random.nextGaussian();
              return storage[3 + upper + i - j + j * lda];
            });
    Matrix stored = Matrix.banded(rows, columns, lower, upper, storage, 3, lda);
    return new DoubleProduct(
        a, DoubleOperator.of(stored, Form.BANDED, 0), columnsFor(random), random);
  }

  static DoubleProduct diagonal(Random random) {
    Family family = random.nextBoolean() ? Family.DIAGONAL : Family.COMPLEX;
    boolean tall = random.nextInt(8) == 0;
    int m = tall ? random.nextInt(513, 560) : Sizes.upTo(130, random);
    Matrix a = Matrix.of(family.matrix(m, 1, random));
    int count = tall ? random.nextInt(1, 7) : columnsFor(random);
    return new DoubleProduct(a, DoubleOperator.of(a, Form.DIAGONAL, 0), count, random);
  }

  static int columnsFor(Random random) {
    return random.nextInt(4) == 0 ? 1 : Sizes.upTo(random.nextInt(5) == 0 ? 200 : 16, random);
  }

  private boolean inside(int index, int at, int ld, int rows) {
    return index >= at && (index - at) / ld < count && (index - at) % ld < rows;
  }

  /** Returns Y's array, which the next call reuses. */
  double[] run() {
    System.arraycopy(before, 0, y, 0, y.length);
    operator.multiplyAdd(x, xAt, ldx, y, yAt, ldy, count);
    return y;
  }

  /**
   * A sum of n rounded terms is within (n + 2) half-units of its magnitudes, as is the oracle's.
   */
  void check() {
    check(0);
  }

  /** {@code normwise} is a further error allowed, in proportion to the norm of X's column. */
  void check(double normwise) {
    double[] kept = x.clone();
    run();
    assertArrayEquals(kept, x);
    for (int at = 0; at < y.length; at++) {
      double sum = before[at];
      double allowed = 0;
      if (inside(at, yAt, ldy, a.rows())) {
        double size = Math.abs(sum);
        double square = 0;
        for (int k = 0; k < a.columns(); k++) {
          double right = x[xAt + (at - yAt) / ldy * ldx + k];
          double term = a.get((at - yAt) % ldy, k) * right;
          sum += term;
          size += Math.abs(term);
          square += right * right;
        }
        allowed = (a.columns() + 2) * DoubleValues.ULP * size + normwise * Math.sqrt(square);
      }
      if (!(Math.abs(sum - y[at]) <= allowed)) {
        assertEquals(sum, y[at], allowed, operator + " on " + count + " columns, at " + at);
      }
    }
  }
}
