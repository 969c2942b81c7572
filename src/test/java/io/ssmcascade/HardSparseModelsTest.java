package io.ssmcascade;

import static io.ssmcascade.testing.Checks.assertAtMost;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ssmcascade.model.ContinuousSystem;
import io.ssmcascade.model.Discretization;
import io.ssmcascade.operator.Matrix;
import io.ssmcascade.testing.DoubleValues;
import io.ssmcascade.testing.Grids;
import io.ssmcascade.testing.Plain;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;

/**
 * Sparse models that are not reduced. Their states must satisfy the equations of backward Euler,
 * and their outputs must be those states.
 */
class HardSparseModelsTest {
  private static final int SAMPLES = 8;

  /** The contract's limit on rounding. */
  private static final double ROUNDING = 1e-10;

  /** Returns the plan's description. The first states have a mass of 1, and the others none. */
  private static String assertStepped(Grids.Entries a, int masses, double step, int length) {
    int m = a.size();
    ContinuousSystem system =
        Grids.withPorts(a, 2)
            .withMassMatrix(Matrix.banded(m, m, 0, 0, (i, j) -> i < masses ? 1 : 0));
    DoubleCascade plan =
        DoubleCascade.of(
            system.discretize(Discretization.BACKWARD_EULER, step),
            Accuracy.tolerance(1e-9).withMaxLength(length));
    assertEquals("stepping", plan.method());
    double[] u = DoubleValues.noise(2 * SAMPLES, new Random(1));
    double[] y = DoubleValues.apply(plan, u);
    double[] x = new double[m * SAMPLES];
    plan.states(u, x);
    double[] before = new double[m];
    for (int l = 0; l < SAMPLES; l++) {
      double[] after = Arrays.copyOfRange(x, l * m, (l + 1) * m);
      double[] rates = a.times(after);
      for (int j = 0; j < 2; j++) {
        rates[Grids.cell(m, 2, j)] += u[2 * l + j];
        assertEquals(after[Grids.cell(m, 2, j) + 1], y[2 * l + j], ROUNDING * step);
      }
      for (int i = 0; i < masses; i++) {
        rates[i] -= (after[i] - before[i]) / step;
      }
      assertAtMost(ROUNDING, Plain.max(rates), "the residual, beside inputs of 1");
      before = after;
    }
    return plan.describe();
  }

  @Test
  void stokesFlowKeepsItsEquations() {
    assertStepped(Grids.stokes(40), Grids.velocities(40), 1e-3, SAMPLES);
  }

  @Test
  void anEdgeHeldByAPenaltyIsSteppedWithoutASearch() {
    String description = assertStepped(Grids.plate(32, 1e10 / 33 / 33), 32 * 32, 1e-3, 2000);
    assertTrue(description.contains("so stiff"), description);
  }

  @Test
  void anInsulatedPlateIsSteppedWhereTheSearchWouldTakeLonger() {
    String description = assertStepped(Grids.plate(64, 0), 64 * 64, 1e-2, 2000);
    assertTrue(description.contains("no small model"), description);
  }
}
