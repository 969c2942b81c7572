package io.ssmcascade.operator;

import static io.ssmcascade.testing.Checks.assertClose;
import static io.ssmcascade.testing.Checks.assertRefused;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assertions.fail;

import io.ssmcascade.model.ContinuousSystem;
import io.ssmcascade.model.Discretization;
import io.ssmcascade.model.Hippo;
import io.ssmcascade.testing.Model;
import io.ssmcascade.testing.Plain;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Matrices and their powers. */
class MatrixTest {
  @Test
  void factoriesCopyTheirInputAndFindTheBandwidths() {
    double[] storage = {9, 1, 2, 9, 0, 3, 9};
    Matrix a = Matrix.dense(2, 2, storage, 1, 3);
    storage[1] = 7;
    assertClose(Plain.rows("1 0; 2 3"), a, 0);
    assertEquals(List.of(1, 0), List.of(a.lower(), a.upper()));
    assertClose(Plain.rows("1 0; 2 3"), Matrix.dense(2, 2, new float[] {1, 2, 0, 3}, 0, 2), 0);
    assertClose(
        Plain.rows("1 -2; 2 1"), Matrix.complexDiagonal(new double[] {1}, new double[] {2}), 0);
  }

  @Test
  void badEntriesAndShapesAreNamed() {
    assertRefused(() -> Matrix.of(Plain.rows("1 2; 3 NaN")), "entry (1, 1)", "finite", "NaN");
    assertRefused(() -> Matrix.of(Plain.rows("1 2; 3")), "row 1", "expected 2", "got 1");
    assertRefused(() -> Matrix.of(2, 3, (i, j) -> 1).powers(2), "square");
    assertRefused(() -> Matrix.banded(4, 4, 1, 1, new double[11], 0, 3), "at least 12");
  }

  @Test
  void sizesPastTheLimitsAreRefusedBeforeAnyEntryIsAskedFor() {
    Matrix.Entry never = (i, j) -> fail("asked for an entry");
    assertRefused(() -> Matrix.of(70_000, 70_000, never), "stored entries");
    assertRefused(() -> Matrix.banded((1 << 20) + 1, 1, 0, 0, never), "1048576");
    assertRefused(() -> Matrix.of(16_000, 16_000, never), "-Xmx");
  }

  @Test
  void extendedPowersAreRoundedOnlyOnce() {
    Matrix a = Model.hippo(6, 5e-4).a();
    BigDecimal[][] exact =
        Arrays.stream(a.toRows())
            .map(row -> Arrays.stream(row).mapToObj(BigDecimal::new).toArray(BigDecimal[]::new))
            .toArray(BigDecimal[][]::new);
    for (int n = 0; n < 11; n++) {
      exact = square(exact);
    }
    double[][] plain = a.powers(12).get(11).toRows();
    double[][] extended = a.extendedPowers(12).get(11).toRows();
    int plainMisses = 0;
    for (int i = 0; i < 6; i++) {
      for (int j = 0; j <= i; j++) {
        double expected = exact[i][j].doubleValue();
        assertEquals(expected, extended[i][j], Math.ulp(expected));
        plainMisses += Math.abs(plain[i][j] - expected) > 4 * Math.ulp(expected) ? 1 : 0;
      }
    }
    assertTrue(plainMisses > 0, "plain squaring loses digits here");
  }

  private static BigDecimal[][] square(BigDecimal[][] a) {
    BigDecimal[][] square = new BigDecimal[a.length][a.length];
    for (int i = 0; i < a.length; i++) {
      Arrays.fill(square[i], BigDecimal.ZERO);
      for (int j = 0; j < a.length; j++) {
        for (int k = 0; k < a.length; k++) {
          square[i][j] = square[i][j].add(a[i][k].multiply(a[k][j]), new MathContext(60));
        }
      }
    }
    return square;
  }

  /** Counts the bytes of exp(ΔA) and of the bilinear Ā in wavelets, for the heat equation. */
  @ParameterizedTest
  @EnumSource(names = {"WAVELET", "MULTIWAVELET"})
  @Tag("slow")
  void forDiffusionTheExponentialIsSparserInWaveletsThanTheBilinearMatrix(Form form) {
    int m = 512;
    Matrix laplacian = Matrix.banded(m, m, 1, 1, (i, j) -> i == j ? -2 : 1);
    ContinuousSystem heat =
        ContinuousSystem.of(
            laplacian,
            Matrix.of(m, 1, (i, j) -> 1),
            Matrix.of(1, m, (i, j) -> 1),
            Matrix.of(1, 1, (i, j) -> 0));
    double step = Math.pow(m / 16.0, 2) / 2;
    long exponential =
        DoubleOperator.of(heat.discretize(Discretization.ZOH, step).a(), form, 1e-8).bytes();
    long bilinear =
        DoubleOperator.of(heat.discretize(Discretization.BILINEAR, step).a(), form, 1e-8).bytes();
    assertTrue(exponential < bilinear, exponential + " against " + bilinear);
  }

  @ParameterizedTest
  @EnumSource(names = {"WAVELET", "MULTIWAVELET"})
  @Tag("slow")
  void forHippoTheBilinearMatrixIsTheSparser(Form form) {
    ContinuousSystem hippo = Hippo.paper(512);
    long exponential =
        DoubleOperator.of(hippo.discretize(Discretization.ZOH, 5e-4).a(), form, 1e-8).bytes();
    long bilinear =
        DoubleOperator.of(hippo.discretize(Discretization.BILINEAR, 5e-4).a(), form, 1e-8).bytes();
    assertTrue(bilinear < exponential, bilinear + " against " + exponential);
  }
}
