package io.ssmcascade.model;

import static io.ssmcascade.testing.Checks.assertAtMost;
import static io.ssmcascade.testing.Checks.assertClose;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.ssmcascade.Accuracy;
import io.ssmcascade.DoubleCascade;
import io.ssmcascade.PlanOptions;
import io.ssmcascade.Schedule;
import io.ssmcascade.operator.DoubleOperator;
import io.ssmcascade.operator.Form;
import io.ssmcascade.operator.Matrix;
import io.ssmcascade.testing.DoubleValues;
import io.ssmcascade.testing.Model;
import io.ssmcascade.testing.NaiveSum;
import io.ssmcascade.testing.Plain;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** HiPPO, its diagonal-plus-low-rank form, and complex modes. */
class StructuredModelTest {
  @Test
  void theHippoMatricesHaveTheirEntries() {
    double r3 = Math.sqrt(3);
    double r5 = Math.sqrt(5);
    double ulps = 2 * Math.ulp(5.0);
    assertClose(
        new double[][] {{-1, 0, 0}, {-r3, -2, 0}, {-r5, -r3 * r5, -3}}, Hippo.legS(3).a(), ulps);
    assertClose(new double[][] {{-2, 0}, {-r3 * r5, -3}}, Hippo.paper(2).a(), ulps);
    assertClose(
        new double[][] {{-1, r3, -r5}, {-r3, -3, r3 * r5}, {-r5, -r3 * r5, -5}},
        Hippo.legT(3).a(),
        ulps);
    assertClose(new double[][] {{1}, {r3}, {r5}}, Hippo.legT(3).b(), ulps);
    assertClose(Plain.rows("-0.5 0; -1 -0.5"), Hippo.lagT(2).a(), 0);
  }

  @Test
  void aContinuousSystemTellsItsSizes() {
    ContinuousSystem system = Hippo.lagT(5).withOutput(Matrix.of(3, 5, (i, j) -> 1));
    assertEquals(List.of(5, 1, 3), List.of(system.states(), system.inputs(), system.outputs()));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 33, 64})
  void legSBecomesDiagonalPlusRankOneWithTheSameOutputs(int m) {
    ContinuousSystem given = Hippo.legS(m).withOutput(Matrix.of(1, m, (i, j) -> Math.cos(j)));
    StateSpace rotated = given.toDiagonalPlusLowRank().discretize(Discretization.BILINEAR, 0.01);
    assertAtMost(1, DoubleOperator.of(rotated.a(), Form.DPLR, 1e-10).rank(), "rank");
    DoubleCascade plan =
        DoubleCascade.of(
            rotated,
            Accuracy.exactFor(300),
            PlanOptions.DEFAULT.withForm(Form.DPLR).withSchedule(Schedule.SWEEP));
    double[] u = DoubleValues.noise(300, new Random(m));
    NaiveSum oracle = new NaiveSum(Model.of(given.discretize(Discretization.BILINEAR, 0.01)), 300);
    // The change of basis rounds each entry of Ā in sums of m terms.
    assertClose(
        oracle.apply(u),
        DoubleValues.apply(plan, u),
        Math.sqrt(m) * oracle.rounding(DoubleValues.ULP),
        plan);
  }

  @ParameterizedTest
  @EnumSource(ComplexModes.Output.class)
  void aComplexModeRespondsAsItsClosedFormSays(ComplexModes.Output output) {
    // λ = −1 − i, with two inputs of weights 1 and i, and c = 2 + 3i.
    ComplexModes modes =
        ComplexModes.of(
            output,
            new double[] {-1},
            new double[] {-1},
            Matrix.of(Plain.rows("1 0")),
            Matrix.of(Plain.rows("0 1")),
            Matrix.of(Plain.scalar(2)),
            Matrix.of(Plain.scalar(3)));
    StateSpace system =
        modes.continuous(Matrix.of(Plain.rows("0 0"))).discretize(Discretization.ZOH, 0.25);
    assertEquals(Form.DIAGONAL, DoubleOperator.of(system.a()).form());
    double weight = output == ComplexModes.Output.CONJUGATE_PAIRS ? 2 : 1;
    double[] y =
        DoubleValues.apply(
            DoubleCascade.of(system, Accuracy.exactFor(20)), DoubleValues.of(40, i -> 1 + i % 2));
    // The step response is Re(c·b·(exp(λt) − 1)/λ), where c·b/λ = (2 + 3i)(1 + 2i)/λ = −1.5 − 5.5i.
    double[] expected =
        DoubleValues.of(
            20,
            l -> {
              double t = 0.25 * (l + 1);
              return weight
                  * (-1.5 * (Math.exp(-t) * Math.cos(t) - 1) - 5.5 * Math.exp(-t) * Math.sin(t));
            });
    assertClose(expected, y, 20 * Math.ulp(12.0), output);
  }

  @ParameterizedTest
  @ValueSource(ints = {44, 128, 256})
  void clusteredEigenvaluesKeepTheirResponseAsDiagonalPlusLowRank(int m) {
    ContinuousSystem lagT = Hippo.lagT(m).withOutput(Matrix.of(1, m, (i, n) -> Math.cos(n)));
    NaiveSum given = new NaiveSum(Model.of(lagT.discretize(Discretization.BILINEAR, 0.01)), 200);
    StateSpace rotated = lagT.toDiagonalPlusLowRank().discretize(Discretization.BILINEAR, 0.01);
    double[] u = new Random(m).doubles(200, -1, 1).toArray();
    assertClose(
        given.apply(u),
        new NaiveSum(Model.of(rotated), 200).apply(u),
        2 * given.rounding(Math.ulp(1.0)),
        m);
    assertEquals(1, DoubleOperator.of(rotated.a(), Form.DPLR, 1e-10).rank());
  }
}
