package io.ssmcascade.operator;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import io.ssmcascade.testing.DoubleValues;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/**
 * Every small size at which a product or a pass changes its tiles. The entries are small integers,
 * so every sum is exact in float, and the results must equal the naive sums.
 */
class DoubleKernelShapesTest {
  private static final int GUARD = 3;

  private final Random random = new Random(32);

  @Test
  void squareMatricesOfEveryOrderGiveTheNaiveProduct() {
    for (int m = 1; m <= 33; m++) {
      checkProduct(band(m, m - 1, m - 1), Form.DENSE, 24 + m % 7, m);
      checkProduct(band(m, m - 1, 0), Form.DENSE, 25, m);
      checkProduct(band(m, 0, m - 1), Form.DENSE, 24 + m % 2 * 10, m);
    }
  }

  /** A matrix that is lower than its vector stores beyond each column, which must not show. */
  @Test
  void aColumnOfNaNsStaysInItsPlaceInAContiguousBlock() {
    for (int m = 2; m <= 17; m++) {
      for (int n = 25; n <= 35; n++) {
        Matrix a = n % 3 == 0 ? band(m, m - 1, 0) : band(m, m - 1, m - 1);
        double[] x = block(m, n);
        double[] y = block(m, n);
        for (int column : new int[] {m % 8, 7, 23, n - 3, n - 1}) {
          x[GUARD + column * m] = Double.NaN;
        }
        double[] expected = naive(a, x, 0, y, m, n);
        DoubleOperator.of(a, Form.DENSE, 0).multiplyAdd(x, GUARD, m, y, GUARD, m, n);
        assertArrayEquals(expected, y, a + " on " + n + " columns");
      }
    }
  }

  @Test
  void bandsOfEveryWidthGiveTheNaiveProduct() {
    for (int diagonals = 1; diagonals <= 35; diagonals++) {
      for (int m : new int[] {diagonals, diagonals + 5, diagonals + 14, 64, 115}) {
        int lower = random.nextInt(diagonals);
        checkProduct(band(m, lower, diagonals - 1 - lower), Form.BANDED, 7, m + m % 2);
      }
    }
  }

  /** Streams rely on this, since the number of columns follows from how a signal is cut. */
  @Test
  void aBandsColumnHasTheSameBitsAloneAndAmongOthers() {
    int m = 131;
    int n = 7;
    for (int half = 1; half <= 17; half++) {
      Matrix a = Matrix.banded(m, m, half - half % 3, half, (i, j) -> random.nextGaussian());
      DoubleOperator operator = DoubleOperator.of(a, Form.BANDED, 0);
      double[] x = DoubleValues.noise(m * n, random);
      double[] together = DoubleValues.noise(m * n, random);
      double[] alone = together.clone();
      operator.multiplyAdd(x, 0, m, together, 0, m, n);
      for (int j = 0; j < n; j++) {
        operator.multiplyAdd(x, j * m, m, alone, j * m, m, 1);
      }
      assertArrayEquals(alone, together, a::toString);
    }
  }

  @Test
  void bandsThatMissTheMainDiagonalGiveTheNaiveProduct() {
    for (int shift : new int[] {1, 2, 7, 30, 44}) {
      for (int diagonals = 1; diagonals <= 6; diagonals++) {
        checkProduct(band(50, shift + diagonals - 1, -shift), Form.BANDED, 5, 50);
        checkProduct(band(50, -shift, shift + diagonals - 1), Form.BANDED, 5, 51);
      }
    }
  }

  @Test
  void aPassGivesTheNaiveSumOnContiguousAndSpacedColumns() {
    for (int m : new int[] {1, 2, 3, 4, 5, 8, 11, 12, 13, 17}) {
      // The block must be longer than one strip, which has more columns if they are short.
      int length = m <= 2 ? 4000 : 210;
      for (int gap = 0; gap <= 1; gap++) {
        checkPass(band(m, m - 1, m - 1), m % 3, length, m + gap);
        checkPass(band(m, 0, 0), m % 2, length, m + gap);
      }
    }
  }

  private Matrix band(int m, int lower, int upper) {
    return Matrix.of(m, m, (i, j) -> i - j <= lower && j - i <= upper ? 1 + random.nextInt(5) : 0);
  }

  private double[] block(int ld, int n) {
    return DoubleValues.of(ld * n + 2 * GUARD, i -> random.nextInt(-9, 10));
  }

  private void checkProduct(Matrix a, Form form, int n, int ld) {
    double[] x = block(ld, n);
    double[] y = block(ld, n);
    double[] expected = naive(a, x, 0, y, ld, n);
    DoubleOperator.of(a, form, 0).multiplyAdd(x, GUARD, ld, y, GUARD, ld, n);
    assertArrayEquals(expected, y, () -> form + " " + a + ", ld " + ld);
  }

  private void checkPass(Matrix a, int stage, int length, int ld) {
    double[] v = block(ld, length);
    double[] expected = naive(a, v, 1 << stage, v, ld, length);
    DoubleOperator power = DoubleOperator.of(a);
    DoublePowers.of(List.of(power, power, power)).pass(stage, v, GUARD, ld, length);
    assertArrayEquals(expected, v, () -> a + ", ld " + ld);
  }

  /** Returns a copy of y, with Y[:, l] += A·X[:, l − shift]. */
  private static double[] naive(Matrix a, double[] x, int shift, double[] y, int ld, int n) {
    double[] sum = y.clone();
    for (int i = 0; i < a.rows(); i++) {
      for (int k = 0; k < a.columns(); k++) {
        int entry = (int) a.get(i, k);
        for (int l = shift; l < n; l++) {
          sum[GUARD + i + l * ld] += entry * x[GUARD + k + (l - shift) * ld];
        }
      }
    }
    return sum;
  }
}
