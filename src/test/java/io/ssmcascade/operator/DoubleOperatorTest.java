package io.ssmcascade.operator;

import static io.ssmcascade.testing.Checks.assertAtMost;
import static io.ssmcascade.testing.Checks.assertRefused;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ssmcascade.testing.DoubleValues;
import io.ssmcascade.testing.Family;
import io.ssmcascade.testing.Plain;
import io.ssmcascade.testing.Sizes;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The forms, and the checks of the low-level API. */
class DoubleOperatorTest {
  private final Random random = new Random(7);

  @ParameterizedTest
  @EnumSource(names = {"AUTO", "DENSE", "BANDED", "DPLR", "PLR", "WAVELET", "MULTIWAVELET"})
  void everyFormStaysWithinItsStatedErrorAtAnySize(Form form) {
    for (int trial = 0; trial < 24; trial++) {
      int m = Sizes.upTo(200, random);
      var rows = Family.values()[trial % Family.values().length].matrix(m, 1, random);
      double tolerance = trial % 4 == 3 ? 0 : Math.pow(10, -random.nextInt(1, 10));
      Matrix a = Matrix.of(rows);
      DoubleOperator operator = DoubleOperator.of(a, form, tolerance, random.nextInt(1, 11));
      assertAtMost(tolerance, operator.error(), operator);
      assertTrue(form == Form.AUTO || operator.form() == form);
      // A change of basis spreads rounding over all entries, so it is relative to the norm.
      double rounding = Math.sqrt(m) * DoubleValues.ULP * Plain.norm(rows);
      new DoubleProduct(a, operator, DoubleProduct.columnsFor(random), random)
          .check(operator.error() + rounding);
    }
  }

  @Test
  void aRectangularMatrixTakesThePartitionedForm() {
    Matrix a = Matrix.of(150, 333, (i, j) -> 1 / (1 + Math.abs(i / 150.0 - j / 333.0)));
    DoubleOperator operator = DoubleOperator.of(a, Form.PLR, 1e-3);
    assertAtMost(DoubleOperator.of(a).bytes() / 2.0, operator.bytes(), "bytes");
    new DoubleProduct(a, operator, 7, random).check(operator.error());
  }

  @Test
  void exactStructureInADenseMatrixIsDetected() {
    assertEquals(
        Form.DIAGONAL, DoubleOperator.of(Matrix.of(Family.COMPLEX.matrix(40, 1, random))).form());
    assertEquals(
        Form.BANDED,
        DoubleOperator.of(Matrix.of(90, 90, (i, j) -> Math.abs(i - j) < 3 ? 1 : 0)).form());
    DoubleOperator full = DoubleOperator.of(Matrix.of(512, 512, (i, j) -> 1));
    DoubleOperator triangle = DoubleOperator.of(Matrix.of(512, 512, (i, j) -> i >= j ? 1 : 0));
    assertEquals(512 * 512 * Double.BYTES, full.bytes());
    // Half, and a staircase whose steps are at most 64 rows high.
    assertAtMost(full.bytes() * (0.5 + 32.0 / 512), triangle.bytes(), "bytes");
    assertAtMost(0.6 * full.cost(), triangle.cost(), "cost");
  }

  @Test
  @Tag("slow")
  void aWideSmoothBandIsPartitionedAndANarrowOneIsKept() {
    int m = 4096;
    for (int half : new int[] {255, 400}) {
      Matrix a =
          Matrix.banded(
              m, m, half, half, (i, j) -> Math.exp(-Math.pow(5.0 * (i - j) / half, 2)) / half);
      DoubleOperator operator = DoubleOperator.of(a, Form.AUTO, 1e-8);
      assertEquals(half < m / 16 ? Form.BANDED : Form.PLR, operator.form());
      assertAtMost(1e-8, operator.error(), operator);
    }
  }

  @Test
  void aDiagonalPlusLowRankMatrixKeepsItsRank() {
    Matrix diagonal = Matrix.of(Family.COMPLEX.matrix(300, 1, random));
    Matrix a =
        Matrix.diagonalPlusLowRank(
            diagonal,
            Matrix.of(300, 2, (i, j) -> random.nextGaussian() / 20),
            Matrix.of(2, 300, (i, j) -> random.nextGaussian() / 20));
    DoubleOperator operator = DoubleOperator.of(a, Form.AUTO, 1e-10);
    assertEquals(Form.DPLR, operator.form());
    assertEquals(2, operator.rank());
    assertEquals(4, DoubleOperator.of(a.powers(2).get(1), Form.DPLR, 1e-10).rank());
    new DoubleProduct(a, operator, 13, random).check(1e-10 + 20 * DoubleValues.ULP);
  }

  @Test
  void subnormalEntriesAreFlushedOnlyBesideLargeOnes() {
    double tiny = Double.MIN_NORMAL / 4;
    for (double beside : List.of(1.0, 0.0)) {
      double[] y = new double[2];
      DoubleOperator.of(Matrix.of(2, 2, (i, j) -> i != j ? 0 : i == 0 ? beside : tiny))
          .multiplyAdd(new double[] {1, 1}, y);
      assertEquals(beside == 0 ? tiny : 0, y[1]);
    }
  }

  @Test
  void badBlocksAreRefusedBeforeAnythingIsWritten() {
    DoubleOperator operator = DoubleOperator.of(Matrix.of(3, 2, (i, j) -> 1));
    double[] x = {1, 1, 1, 1};
    double[] y = new double[6];
    assertRefused(() -> operator.multiplyAdd(x, 1, 2, y, 0, 3, 2), "x", "at least 5", "got 4");
    assertRefused(() -> operator.multiplyAdd(x, 0, 2, y, 0, 2, 2), "leading dimension of y");
    assertRefused(() -> operator.multiplyAdd(x, -1, 2, y, 0, 3, 2), "offset of x");
    assertRefused(() -> operator.multiplyAdd(x, 0, 2, y, 0, 3, -1), "count");
    assertRefused(() -> operator.multiplyAdd(x, 0, Integer.MAX_VALUE, y, 0, 3, 3), "x");
    assertRefused(() -> operator.multiplyAdd(y, 0, 2, y, 1, 3, 1), "overlaps");
    assertRefused(() -> operator.multiplyAdd(x, y), "length of x");
    assertArrayEquals(new double[6], y);
  }

  @Test
  void formsThatAMatrixCannotTakeAreRefused() {
    Matrix full = Matrix.of(3, 3, (i, j) -> 1);
    assertRefused(() -> DoubleOperator.of(full, Form.DIAGONAL, 0), "diagonal");
    assertRefused(() -> DoubleOperator.of(Matrix.of(3, 2, (i, j) -> 1), Form.WAVELET, 0), "square");
    assertRefused(() -> DoubleOperator.of(full, Form.CUSTOM, 0), "form");
    assertRefused(() -> DoubleOperator.of(full, Form.PLR, -1), "tolerance");
    assertRefused(() -> DoubleOperator.of(full, Form.WAVELET, 0, 11), "waveletOrder");
    assertRefused(() -> DoublePowers.of(full, 12), "overflows");
  }
}
