package io.ssmcascade;

import static io.ssmcascade.testing.Checks.assertAtMost;
import static io.ssmcascade.testing.Checks.assertClose;
import static io.ssmcascade.testing.Checks.assertRefused;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ssmcascade.model.ContinuousSystem;
import io.ssmcascade.model.Discretization;
import io.ssmcascade.model.StateSpace;
import io.ssmcascade.operator.Matrix;
import io.ssmcascade.testing.DoubleValues;
import io.ssmcascade.testing.Mesh;
import io.ssmcascade.testing.Model;
import io.ssmcascade.testing.NaiveSum;
import io.ssmcascade.testing.Plain;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CancellationException;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Large sparse systems and descriptor systems, against dense ones that the test forms itself. */
class SparseModelTest {
  /** Just more cells than are planned as a dense system. */
  private static final int SIDE = 21;

  private static final int LENGTH = 700;
  private static final double STEP = 1e-3;

  /** The contract's limit on rounding. */
  private static final double ROUNDING = 1e-10;

  private static double[] stepped(Model model, double[] u, double[] x) {
    double[] y = new double[u.length / model.p() * model.q()];
    for (int l = 0; l < u.length / model.p(); l++) {
      double[] before = x.clone();
      double[] sample = Arrays.copyOfRange(u, l * model.p(), (l + 1) * model.p());
      Arrays.setAll(x, i -> dot(model.a()[i], before) + dot(model.b()[i], sample));
      for (int i = 0; i < model.q(); i++) {
        y[l * model.q() + i] = dot(model.c()[i], x);
      }
    }
    return y;
  }

  private static double dot(double[] row, double[] x) {
    double sum = 0;
    for (int j = 0; j < x.length; j++) {
      sum += row[j] * x[j];
    }
    return sum;
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 4})
  @Tag("slow")
  void theBoundHoldsReducedOrStepped(int kind) {
    Random random = new Random(kind);
    Mesh mesh =
        Mesh.plate(
            SIDE,
            kind % 2 * 0.1,
            kind / 2 % 2 * 0.12,
            kind == 4 ? 21 : 0,
            kind == 3 ? 2 : 1,
            random);
    double alpha = kind == 1 ? 1 : 0.5;
    double tolerance = kind == 0 ? 1e-12 : kind == 3 ? 1e-3 : 1e-6;
    Accuracy accuracy = Accuracy.tolerance(tolerance);
    DoubleCascade plan =
        DoubleCascade.of(
            mesh.system().discretize(Discretization.generalizedBilinear(alpha), STEP),
            kind == 4 ? accuracy.withMaxLength(2000) : accuracy);
    assertTrue(
        plan.describe().contains(kind == 4 ? "not shown to lose energy" : "Krylov"),
        plan::describe);
    Model dense = mesh.discrete(alpha, STEP);
    NaiveSum oracle = new NaiveSum(dense, LENGTH);
    double gain = oracle.sumFrom(0);
    assertAtMost(1.01 * tolerance * gain, plan.errorBound(), plan);
    double[] u = DoubleValues.noise(LENGTH * dense.p(), random);
    for (double[] signal : List.of(u, oracle.worstInput())) {
      assertClose(
          oracle.apply(signal),
          DoubleValues.apply(plan, signal),
          plan.errorBound() + ROUNDING * gain,
          plan);
    }
    // No state exceeds 1 at the start, or the gain of the source's own cell, which is under 1,
    // later.
    double[] x = DoubleValues.noise(dense.m(), random);
    DoubleStream stream = plan.newStream(x);
    double[] piece = Arrays.copyOf(u, 60 * dense.p());
    double[] y = new double[piece.length];
    stream.process(piece, y);
    assertClose(stepped(dense, piece, x), y, 2 * (tolerance + ROUNDING), plan);
    assertClose(x, stream.state(), 2 * (tolerance + ROUNDING), plan);
  }

  @Test
  @Tag("slow")
  void aHoldGivesTheSumOfARodsModes() {
    int m = 3000;
    double rate = (m + 1.0) * (m + 1);
    ContinuousSystem rod =
        ContinuousSystem.of(
            Matrix.banded(m, m, 1, 1, (i, j) -> i == j ? -2 * rate : rate),
            Matrix.of(m, 1, (i, j) -> i == 1000 ? 1 : 0),
            Matrix.of(1, m, (i, j) -> j == 1500 ? 1 : 0),
            Matrix.of(1, 1, (i, j) -> 0));
    for (boolean holds : new boolean[] {true, false}) {
      DoubleCascade plan =
          DoubleCascade.of(
              rod.discretize(holds ? Discretization.ZOH : Discretization.BILINEAR, 1e-4),
              Accuracy.tolerance(1e-10));
      double[] y = DoubleValues.apply(plan, DoubleValues.of(4000, l -> 1));
      double gain = 1001.0 * 1500 / (m + 1) / rate;
      for (int l = 0; l < y.length; l += 97) {
        double sum = 0;
        for (int k = m; k > 0; k--) {
          double angle = Math.PI * k / (m + 1);
          double decay = 4 * rate * Math.pow(Math.sin(angle / 2), 2);
          double pole = holds ? Math.exp(-1e-4 * decay) : (1 - 5e-5 * decay) / (1 + 5e-5 * decay);
          sum +=
              2
                  * Math.sin(1001 * angle)
                  * Math.sin(1501 * angle)
                  / (m + 1)
                  / decay
                  * (1 - Math.pow(pole, l + 1));
        }
        // One rounding of the fastest rate moves the slowest by this share, in any recurrence.
        assertEquals(sum, y[l], gain * (1e-10 + Math.ulp(4 * rate) / (Math.PI * Math.PI)));
      }
    }
  }

  private static ContinuousSystem descriptor(String a) {
    return ContinuousSystem.of(
            Plain.rows(a), Plain.rows("0; 1"), Plain.rows("0 1"), Plain.rows("0"))
        .withMassMatrix(Matrix.of(Plain.rows("1 0; 0 0")));
  }

  @Test
  void aSingularMassMatrixWorksUnderAnImplicitRuleAndASingularPencilIsRefused() {
    ContinuousSystem system = descriptor("-2 1; 1 -1");
    StateSpace discrete = system.discretize(Discretization.BACKWARD_EULER, 1);
    for (Accuracy accuracy :
        List.of(Accuracy.tolerance(1e-13), Accuracy.exactFor(3), Accuracy.stages(4))) {
      assertClose(
          new double[] {1.5, 1.75, 1.875},
          DoubleValues.apply(DoubleCascade.of(discrete, accuracy), new double[] {1, 1, 1}),
          1e-12,
          accuracy);
    }
    assertEquals(2, discrete.steadyGain().get(0, 0), 1e-15);
    assertRefused(() -> system.discretize(Discretization.ZOH, 1), "singular", "implicit rule");
    assertRefused(() -> system.discretize(Discretization.FOH, 1), "singular", "implicit rule");
    assertRefused(
        () -> descriptor("-2 0; 1 0").discretize(Discretization.BACKWARD_EULER, 1),
        "do not fix the state");
  }

  @Test
  void circuitsWithZerosOnTheDiagonalAreSteppedAsTheirDenseFormIs() {
    Random random = new Random(23);
    for (int trial = 0; trial < 20; trial++) {
      int nodes = 3 + random.nextInt(30);
      int m = nodes + 2;
      double[][] e =
          Plain.matrix(
              m, m, (i, j) -> i == j && i < nodes ? random.nextInt(2) * random.nextDouble() : 0);
      double[][] a = Plain.matrix(m, m, (i, j) -> i == j && i < nodes ? -0.1 : 0);
      for (int k = 0; k < 2 * nodes; k++) {
        int i = random.nextInt(nodes);
        int j = random.nextInt(nodes);
        double conductance = random.nextDouble();
        a[i][i] -= conductance;
        a[j][j] -= conductance;
        a[i][j] += conductance;
        a[j][i] += conductance;
      }
      for (int source = 0; source < 2; source++) {
        a[source][nodes + source] = 1;
        a[nodes + source][source] = -1;
      }
      Mesh circuit =
          new Mesh(
              e,
              a,
              Plain.matrix(m, 2, (i, j) -> i == nodes + j ? 1 : 0),
              Plain.matrix(2, m, (i, j) -> j == nodes + i ? 1 : 0));
      DoubleCascade plan =
          DoubleCascade.of(
              circuit.system().discretize(Discretization.BACKWARD_EULER, 0.1),
              Accuracy.exactFor(12));
      NaiveSum oracle = new NaiveSum(circuit.discrete(1, 0.1), 12);
      double[] u = DoubleValues.noise(24, random);
      assertClose(oracle.apply(u), DoubleValues.apply(plan, u), ROUNDING * oracle.sumFrom(0), plan);
    }
  }

  @Test
  void aSparseMatrixIsAValueLikeTheOthers() {
    Matrix dense = Matrix.of(Plain.rows("0 3 0; 1 0 0"));
    Matrix triplets =
        Matrix.sparse(
            2,
            3,
            new int[] {0, 1, 0, 1, 1},
            new int[] {1, 0, 1, 2, 2},
            new double[] {1, 1, 2, 5, -5});
    assertEquals(dense, triplets);
    assertEquals(
        triplets,
        Matrix.sparseColumns(2, new int[] {0, 1, 2, 2}, new int[] {1, 0}, new double[] {1, 3}));
    assertEquals(dense.hashCode(), triplets.hashCode());
    assertEquals(dense.transpose(), triplets.transpose());
    assertRefused(() -> Matrix.sparse(2, 2, new int[] {2}, new int[] {0}, new double[] {1}), "row");
    assertRefused(
        () -> Matrix.sparse(2, 2, new int[] {0}, new int[] {0}, new double[] {Double.NaN}),
        "finite");
    assertRefused(
        () -> Matrix.sparseColumns(2, new int[] {0, 2}, new int[] {0}, new double[] {1}),
        "starts[1]");
  }

  @Test
  @Tag("slow")
  void longPlanningStopsForAnInterrupt() {
    StateSpace large = Model.hippo(1500, 1e-6);
    Thread.currentThread().interrupt();
    try {
      assertThrows(
          CancellationException.class,
          () ->
              DoubleCascade.of(
                  large,
                  Accuracy.exactFor(1L << 40),
                  PlanOptions.DEFAULT.withExtendedPowers(true)));
    } finally {
      assertTrue(Thread.interrupted());
    }
  }
}
