package io.ssmcascade;

import static io.ssmcascade.testing.Checks.assertAtMost;
import static io.ssmcascade.testing.Checks.assertClose;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ssmcascade.model.Hippo;
import io.ssmcascade.model.LemmaBound;
import io.ssmcascade.model.StateSpace;
import io.ssmcascade.operator.DoubleOperator;
import io.ssmcascade.operator.Form;
import io.ssmcascade.operator.Matrix;
import io.ssmcascade.testing.DoubleValues;
import io.ssmcascade.testing.Model;
import io.ssmcascade.testing.NaiveSum;
import io.ssmcascade.testing.Plain;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The paper's example, and the places where the paper needs care. */
class PaperTest {
  private static final StateSpace SYSTEM = Model.hippo(100, 5e-4);

  private static double norm(Matrix a) {
    return LemmaBound.of(StateSpace.of(a, SYSTEM.b(), SYSTEM.c(), SYSTEM.d())).gamma();
  }

  @Test
  void theExtremeEigenvaluesAreThePapersAndS4CountsFromZero() {
    assertEquals(0.999000499750125, SYSTEM.a().get(0, 0), 5e-16);
    assertEquals(0.9507437210436478, SYSTEM.a().get(99, 99), 5e-16);
    assertEquals(0, SYSTEM.a().upper());
    assertEquals(-2, Hippo.paper(3).a().get(0, 0));
    assertEquals(-1, Hippo.legS(3).a().get(0, 0));
  }

  @Test
  void aPowerIsFarLargerThanItsEigenvaluesSuggest() {
    Matrix power = SYSTEM.a().powers(16).get(15);
    assertEquals(5.875e-15, power.get(0, 0), 5e-18);
    assertEquals(1.0e-9, norm(power), 5e-11);
    assertEquals(16, DoubleCascade.of(SYSTEM, Accuracy.tolerance(1e-12)).stages());
  }

  @Test
  void theLemmasBoundIsTrueButFarFromTight() {
    LemmaBound lemma = LemmaBound.of(SYSTEM);
    assertEquals(0.99985, lemma.gamma(), 5e-6);
    assertEquals(47.5, lemma.resolvent(15), 0.05);
    assertAtMost(
        1e-8 * lemma.transfer(15),
        DoubleCascade.of(SYSTEM, Accuracy.stages(15)).errorBound(),
        "bound");
    assertEquals(
        Double.POSITIVE_INFINITY, LemmaBound.of(Model.of("1", "1", "1").system()).resolvent(3));
  }

  @Test
  void theOffDiagonalRankIsOneAndGrowsWithThePower() {
    List<Integer> ranks =
        SYSTEM.a().powers(16).stream()
            .map(power -> DoubleOperator.of(power, Form.PLR, 1e-12).rank())
            .toList();
    assertEquals(List.of(1, 2, 4), ranks.subList(0, 3));
    assertTrue(Collections.max(ranks) > 30, ranks::toString);
    for (int i = 1; i < 99; i++) {
      // Every 2 × 2 minor below the diagonal vanishes.
      Matrix a = SYSTEM.a();
      assertEquals(
          a.get(i, 0) * a.get(99, i - 1),
          a.get(i, i - 1) * a.get(99, 0),
          100 * Math.ulp(a.get(i, i - 1) * a.get(99, 0)));
    }
  }

  @Test
  @Tag("slow")
  void theExampleMeetsItsTolerancePastItsWindow() {
    double[] u = new Random(1).doubles(100_000, -1, 1).toArray();
    NaiveSum oracle = new NaiveSum(Model.of(SYSTEM), 1 << 16);
    DoubleCascade plan = DoubleCascade.of(SYSTEM, Accuracy.tolerance(1e-12));
    assertAtMost(1e-12 * oracle.sumFrom(0), plan.errorBound(), "bound");
    assertClose(oracle.apply(u), DoubleValues.apply(plan, u), plan.errorBound(), plan);
  }

  @Test
  void aCoarseApproximationRuinsTheRecurrenceButNotTheCascade() {
    // A slow mode that the ports barely touch is stable only through a weak coupling.
    int m = 8;
    double[][] a =
        Plain.matrix(
            m,
            m,
            (i, j) ->
                i + j == 0 ? 1.0008 : i == j ? 0.9 - 0.05 * i : i + j == 1 ? 0.0117 * (i - j) : 0);
    double[][] b = Plain.matrix(m, 1, (i, j) -> i == 0 ? 1e-4 : i == 1 ? 0 : 1);
    Model exact =
        new Model(a, b, Plain.matrix(1, m, (i, j) -> j == 1 ? 0 : 1), Plain.scalar(0), false);
    DoubleOperator coarse = DoubleOperator.of(Matrix.of(a), Form.BANDED, 0.025);
    Model rough = Model.of(exact.system(Matrix.of(coarse)));
    assertEquals(0, Matrix.of(coarse).lower() + Matrix.of(coarse).upper());
    assertTrue(rough.a()[0][0] > 1, "an eigenvalue of the diagonal approximation");
    assertTrue(
        DoubleCascade.of(exact.system(), Accuracy.tolerance(1e-6)).errorBound() < 1,
        "the system is stable");

    double[] u = new Random(2).doubles(60_000, -1, 1).toArray();
    double[] truth = recurrence(exact, u);
    assertTrue(Plain.max(recurrence(rough, u)) > 1e12 * Plain.max(truth));
    double[] y = DoubleValues.apply(DoubleCascade.of(rough.system(), Accuracy.stages(8)), u);
    assertAtMost(0.01 * Plain.max(truth), Plain.distance(truth, y), "error");
  }

  private static double[] recurrence(Model model, double[] u) {
    double[] y = new double[u.length];
    double[] x = new double[model.m()];
    for (int l = 0; l < u.length; l++) {
      x = Plain.times(model.a(), x);
      for (int i = 0; i < x.length; i++) {
        x[i] += model.b()[i][0] * u[l];
      }
      y[l] = Plain.times(model.c(), x)[0];
    }
    return y;
  }
}
