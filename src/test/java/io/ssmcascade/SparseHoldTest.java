package io.ssmcascade;

import static io.ssmcascade.testing.Checks.assertClose;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.ssmcascade.model.ContinuousSystem;
import io.ssmcascade.model.Discretization;
import io.ssmcascade.operator.Matrix;
import io.ssmcascade.testing.DoubleValues;
import io.ssmcascade.testing.Grids;
import io.ssmcascade.testing.Plain;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Holds on sparse models, against Taylor's series over steps so short that nothing cancels. */
class SparseHoldTest {
  /** The contract's limit on rounding. */
  private static final double ROUNDING = 1e-10;

  /** Returns the outputs at the samples of E·x′ = A·x + B·u, for E = mass·I, from rest. */
  private static double[] integrated(
      Grids.Entries a,
      double mass,
      double fastest,
      int ports,
      double step,
      double[] u,
      boolean linear) {
    int m = a.size();
    int parts = (int) Math.ceil(fastest * step / mass);
    double span = step / parts;
    double[] x = new double[m];
    double[] y = new double[u.length];
    for (int at = linear ? ports : 0; at < u.length; at += ports) {
      for (int part = 0; part < parts; part++) {
        double[] term = x.clone();
        for (int n = 1; n <= 20; n++) {
          double[] rates = a.times(term);
          for (int j = 0; n <= 2 && j < ports; j++) {
            double rise = linear ? (u[at + j] - u[at - ports + j]) / parts : 0;
            rates[Grids.cell(m, ports, j)] += n == 1 ? u[at + j] - (parts - part) * rise : rise;
          }
          for (int i = 0; i < m; i++) {
            term[i] = rates[i] * span / mass / n;
            x[i] += term[i];
          }
        }
      }
      for (int i = 0; i < ports; i++) {
        y[at + i] = x[Grids.cell(m, ports, i) + 1];
      }
    }
    return y;
  }

  private static double fastest(int side) {
    return 9 * (side + 1.0) * (side + 1);
  }

  /** The steps run from gentle to stiff, and a drift makes A unsymmetric. */
  @ParameterizedTest
  @CsvSource({
    "1e-5, 0, 1",
    "3e-3, 0, 1",
    "0.1, 0, 1",
    "1e-5, 100, 1",
    "1e-2, 100, 1",
    "1e-3, 0, 0"
  })
  void bothHoldsAreSteppedExactly(double step, double drift, double edge) {
    int side = 21;
    Grids.Entries a = Grids.plate(side, edge);
    for (int i = 1; i < a.size(); i++) {
      a.add(i, i - 1, drift);
      a.add(i - 1, i, -drift);
    }
    ContinuousSystem system =
        Grids.withPorts(a, 2).withMassMatrix(Matrix.banded(a.size(), a.size(), 0, 0, (i, j) -> 2));
    double[] u = DoubleValues.noise(2 * 6, new Random(1));
    DoubleCascade held =
        DoubleCascade.of(system.discretize(Discretization.ZOH, step), Accuracy.exactFor(6));
    assertEquals("stepping", held.method());
    double[] expected = integrated(a, 2, fastest(side), 2, step, u, false);
    assertClose(expected, DoubleValues.apply(held, u), ROUNDING * Plain.max(expected), held);

    DoubleSimulation linear = DoubleSimulation.of(system, step, Accuracy.exactFor(6));
    assertEquals("stepping", linear.plan().method());
    double[] y = new double[u.length];
    linear.apply(u, y);
    expected = integrated(a, 2, fastest(side), 2, step, u, true);
    assertClose(expected, y, ROUNDING * Plain.max(expected), linear.plan());
  }

  @Test
  void aGridWithThirtyPortsIsStepped() {
    Grids.Entries a = Grids.plate(64, 1);
    DoubleCascade plan =
        DoubleCascade.of(
            Grids.withPorts(a, 30).discretize(Discretization.ZOH, 1e-4),
            Accuracy.tolerance(1e-9).withMaxLength(2000));
    assertEquals("stepping", plan.method());
    double[] u = DoubleValues.noise(30 * 10, new Random(2));
    double[] expected = integrated(a, 1, fastest(64), 30, 1e-4, u, false);
    assertClose(expected, DoubleValues.apply(plan, u), ROUNDING * Plain.max(expected), plan);
  }

  @Test
  @Tag("slow")
  void aLinearInputNeedsNoGreatestLength() {
    int side = 24;
    Grids.Entries a = Grids.plate(side, 1);
    DoubleSimulation simulation =
        DoubleSimulation.of(Grids.withPorts(a, 3), 1e-3, Accuracy.tolerance(1e-6));
    assertEquals("reduction", simulation.plan().method());
    double[] u = new double[3 * 40];
    Arrays.setAll(u, i -> Math.cos(i / 3 * 0.1 + i % 3));
    double[] y = new double[u.length];
    simulation.apply(u, y);
    // No cell rises above the sum of what the three sources give it in the end, which is under
    // this.
    double gain = 3.0 / (side * side);
    assertClose(
        integrated(a, 1, fastest(side), 3, 1e-3, u, true), y, 1e-6 * gain, simulation.plan());
  }
}
