package io.ssmcascade.model;

import static io.ssmcascade.testing.Checks.assertClose;
import static io.ssmcascade.testing.Checks.assertRefused;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.ssmcascade.operator.Matrix;
import io.ssmcascade.testing.Design;
import io.ssmcascade.testing.DoubleValues;
import io.ssmcascade.testing.Family;
import io.ssmcascade.testing.Model;
import io.ssmcascade.testing.NaiveSum;
import io.ssmcascade.testing.Plain;
import io.ssmcascade.testing.Sizes;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

/** The rules of discretization, against closed forms. */
class DiscretizationTest {
  private static final double ULP = Math.ulp(1.0);

  private static ContinuousSystem system(double[][] a) {
    int m = a.length;
    return ContinuousSystem.of(
        a,
        Plain.matrix(m, 1, (i, j) -> i == m - 1 ? 1 : 0),
        Plain.matrix(1, m, (i, j) -> 1),
        Plain.scalar(0));
  }

  private static double[] entries(StateSpace scalar) {
    return Stream.of(scalar.a(), scalar.b(), scalar.c(), scalar.d())
        .mapToDouble(matrix -> matrix.get(0, 0))
        .toArray();
  }

  @Test
  void zeroOrderHoldNeedsNoInverse() {
    StateSpace held = system(Plain.rows("0 1; 0 0")).discretize(Discretization.ZOH, 1);
    assertClose(Plain.rows("1 1; 0 1"), held.a(), ULP);
    assertClose(Plain.rows("0.5; 1"), held.b(), ULP);
  }

  @Test
  void aLargeExponentKeepsItsDigits() {
    // The condition number of exp at 20 is 20.
    assertEquals(
        485165195.4097903,
        system(Plain.scalar(20)).discretize(Discretization.ZOH, 1).a().get(0, 0),
        20 * ULP * 4.9e8);
  }

  @Test
  void aBadlyScaledExponentialIsRightInEveryEntry() {
    double[][] a = {{0, 1e-8, 0}, {-(2e10 + 4e8 / 6), -3, 2e10}, {200.0 / 3, 0, -200.0 / 3}};
    double[][] expected =
        Plain.rows(
            "0.446849468283 1.54044157384e-9 0.462811453559; -5743067.77948 -0.0152830038687 -4526542.71278;"
                + " 0.447722977849 1.5427048452e-9 0.463480648838");
    Matrix exp = system(a).discretize(Discretization.ZOH, 1).a();
    // The answers are given to 11 digits or more.
    assertClose(
        Plain.matrix(3, 3, (i, j) -> 1),
        Matrix.of(3, 3, (i, j) -> exp.get(i, j) / expected[i][j]),
        5e-11);
  }

  @Test
  void aPoleAnOverflowAndABadStepAreErrors() {
    assertRefused(() -> system(Plain.scalar(2)).discretize(Discretization.BILINEAR, 1), "singular");
    assertRefused(
        () -> system(Plain.rows("1 1; 1 1")).discretize(Discretization.BILINEAR, 1), "singular");
    assertRefused(() -> system(Plain.scalar(800)).discretize(Discretization.ZOH, 1), "overflow");
    assertRefused(
        () -> system(Plain.scalar(1)).discretize(Discretization.ZOH, 0), "step", "positive");
    assertRefused(() -> Discretization.generalizedBilinear(2), "alpha");
  }

  @Test
  void eachRuleHasItsClosedFormOnAScalar() {
    ContinuousSystem scalar =
        ContinuousSystem.of(Plain.scalar(-2), Plain.scalar(3), Plain.scalar(5), Plain.scalar(7));
    double e = Math.exp(-1);
    Map<Discretization, double[]> expected =
        Map.of(
            Discretization.BILINEAR,
            new double[] {1.0 / 3, 1, 5, 7},
            Discretization.FORWARD_EULER,
            new double[] {0, 1.5, 5, 7},
            Discretization.BACKWARD_EULER,
            new double[] {0.5, 0.75, 5, 7},
            Discretization.generalizedBilinear(0.25),
            new double[] {0.2, 1.2, 5, 7},
            Discretization.ZOH,
            new double[] {e, 1.5 * (1 - e), 5, 7},
            Discretization.SCIPY_BILINEAR,
            new double[] {1.0 / 3, 1, 10.0 / 3, 9.5},
            Discretization.scipyGeneralizedBilinear(0.25),
            new double[] {0.2, 1.2, 4, 8.5},
            Discretization.FOH,
            new double[] {e, 1.5 * (1 - e) * (1 - e), 5, 7 + 7.5 * e});
    expected.forEach(
        (rule, values) -> {
          StateSpace discrete = scalar.discretize(rule, 0.5);
          assertClose(values, entries(discrete), 4 * ULP * 10, rule);
          assertEquals(
              values[3] == 7 ? Timing.UPDATE_FIRST : Timing.OUTPUT_FIRST, discrete.timing());
        });
  }

  @Test
  void firstOrderHoldIsExactForARamp() {
    StateSpace twice =
        system(Plain.rows("0 1; 0 0"))
            .withOutput(Matrix.of(Plain.rows("1 0")))
            .discretize(Discretization.FOH, 0.5);
    double[] y = new NaiveSum(Model.of(twice), 8).apply(DoubleValues.of(8, l -> 0.5 * l));
    assertClose(DoubleValues.of(8, l -> Math.pow(0.5 * l, 3) / 6), y, 8 * 8 * ULP, "t^3 / 6");
  }

  @Property(seed = "50", tries = 30)
  void theBilinearMatrixSolvesItsEquationAndTheExponentialItsSeries(
      @ForAll Family family, @ForAll long seed) {
    Random random = new Random(seed);
    int m = Sizes.upTo(70, random);
    double[][] a = family.matrix(m, 1, random);
    double[][] bilinear = system(a).discretize(Discretization.BILINEAR, 1).a().toRows();
    double[][] product = Plain.times(a, bilinear);
    assertClose(
        Plain.matrix(m, m, (i, j) -> (i == j ? 1 : 0) + a[i][j] / 2),
        Matrix.of(m, m, (i, j) -> bilinear[i][j] - product[i][j] / 2),
        3 * (m + 2) * ULP);
    double[][] series = Plain.identity(m);
    for (int k = 40; k > 0; k--) {
      double[][] inner = Plain.times(a, series);
      double weight = 3.0 / k;
      series = Plain.matrix(m, m, (i, j) -> (i == j ? 1 : 0) + weight * inner[i][j]);
    }
    assertClose(
        series, system(a).discretize(Discretization.ZOH, 3).a(), (m + 40) * ULP * Math.exp(3));
  }

  @Test
  void aMassMatrixIsSolvedForUnlessItIsSingular() {
    ContinuousSystem given = system(Plain.rows("2 4; 6 8"));
    ContinuousSystem solved = given.withMassMatrix(Matrix.of(Plain.rows("0 2; 4 0")));
    assertClose(Plain.rows("1.5 2; 1 2"), solved.a(), 0);
    assertClose(Plain.rows("0.25; 0"), solved.b(), 0);
    assertRefused(
        () -> given.withMassMatrix(Matrix.of(Plain.rows("1 0; 0 0"))).a().get(0, 0), "singular");
  }

  @Test
  void shapesThatDoNotFitAreNamed() {
    double[][] one = Plain.scalar(1);
    assertRefused(() -> StateSpace.of(one, Plain.rows("1; 1"), one, one), "b", "1 x 1", "2 x 1");
    assertRefused(() -> StateSpace.of(one, one, Plain.scalar(Double.NaN), one), "c", "finite");
  }

  @Test
  void aCompanionFormIsDiscretizedToItsLastBits() {
    // Six equal lags, whose step response is known.
    int m = 6;
    double[] a = {1};
    for (int k = 0; k < m; k++) {
      a = Design.convolve(a, new double[] {1, 1});
    }
    Model given = Design.companion(Plain.values("0 0 0 0 0 0 1"), a);
    StateSpace held =
        ContinuousSystem.of(given.a(), given.b(), given.c(), given.d())
            .discretize(Discretization.ZOH, 0.125);
    // The last entry of B̄ is the response after one step: e^−t times the series from t^6 / 6! on.
    double series = 0;
    double term = 1;
    for (int k = 1; k < 30; k++) {
      term *= 0.125 / k;
      series += k >= m ? term : 0;
    }
    assertEquals(Math.exp(-0.125) * series, held.b().get(m - 1, 0), 8 * Math.ulp(series));
  }
}
