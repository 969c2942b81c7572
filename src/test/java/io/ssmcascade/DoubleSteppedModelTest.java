package io.ssmcascade;

import static io.ssmcascade.testing.Checks.assertAtMost;
import static io.ssmcascade.testing.Checks.assertClose;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.ssmcascade.model.ContinuousSystem;
import io.ssmcascade.model.Discretization;
import io.ssmcascade.model.StateSpace;
import io.ssmcascade.operator.Matrix;
import io.ssmcascade.testing.DoubleValues;
import io.ssmcascade.testing.Grids;
import io.ssmcascade.testing.Plain;
import io.ssmcascade.testing.RefinedSteps;
import java.util.Arrays;
import java.util.Random;
import java.util.concurrent.ForkJoinPool;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The memory and the rounding estimate of sparse models that are stepped. */
@Tag("slow")
class DoubleSteppedModelTest {
  private static final PlanOptions STEPPING = PlanOptions.DEFAULT.withSolver("stepping");
  private static final double TOLERANCE = 1e-9;

  /** A model with a source at one state and a probe at another, whose first states have mass. */
  private record Case(Matrix a, int massive, int source, int probe, double alpha, double step) {
    DoubleCascade plan(Accuracy accuracy) {
      int m = a.rows();
      StateSpace system =
          ContinuousSystem.of(
                  a,
                  Matrix.of(m, 1, (i, j) -> i == source ? 1 : 0),
                  Matrix.of(1, m, (i, j) -> j == probe ? 1 : 0),
                  Matrix.of(1, 1, (i, j) -> 0))
              .withMassMatrix(Matrix.banded(m, m, 0, 0, (i, j) -> i < massive ? 1 : 0))
              .discretize(Discretization.generalizedBilinear(alpha), step);
      DoubleCascade plan = DoubleCascade.of(system, accuracy, STEPPING);
      assertEquals("stepping", plan.method());
      return plan;
    }

    RefinedSteps oracle() {
      return new RefinedSteps(a.toRows(), massive, source, alpha, step);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {700, 2500})
  void aModelThatDecaysForgetsANan(int length) {
    Case plate = new Case(Grids.plate(21, 1).matrix(), 441, 200, 203, 1, 0.01);
    DoubleCascade plan = plate.plan(Accuracy.tolerance(TOLERANCE).withMaxLength(length));
    assertAtMost(length - 100, plan.memory(), plan.describe());
    Random random = new Random(length);
    double[] u = DoubleValues.of(length, l -> random.nextDouble(0.9, 1));
    double[] y = DoubleValues.apply(plan, u);
    RefinedSteps oracle = plate.oracle();
    var exact = oracle.outputs(Plain.widen(u), plate.probe);
    // The taps are positive, so the gain is at most this.
    double gain = Plain.max(exact) / 0.9;
    assertAtMost(TOLERANCE * gain, plan.errorBound(), plan);
    assertClose(exact, y, plan.errorBound() + DoubleValues.ROUNDING * gain, plan);

    double[] spoiled = u.clone();
    spoiled[50] = Double.NaN;
    double[] z = new double[length];
    int gone = 50 + (int) plan.memory();
    DoubleStream stream = plan.newStream();
    for (int at = 0; at < gone; stream = stream.copy()) {
      int n = Math.min(gone - at, random.nextInt(100));
      stream.process(spoiled, at, z, at, n);
      at += n;
    }
    Checkpoint place = stream.checkpoint();
    stream.process(spoiled, gone, z, gone, length - gone);
    assertArrayEquals(Arrays.copyOfRange(y, gone, length), Arrays.copyOfRange(z, gone, length));
    double allowed = (TOLERANCE + DoubleValues.ROUNDING) * Plain.max(oracle.state()) / 0.9;
    assertClose(oracle.state(), stream.state(), allowed, plan);
    stream.resume(place);
    System.arraycopy(y, 0, z, 0, gone);
    stream.process(u, gone, z, gone, length - gone);
    assertClose(exact, z, 2 * (TOLERANCE + DoubleValues.ROUNDING) * gain, plan);
    plan.apply(u, z, ForkJoinPool.commonPool(), 3);
    assertArrayEquals(y, z);
  }

  @ParameterizedTest
  @CsvSource({"0, 1e-3, 0.5", "1, 1e-5, 0.5", "1, 1e-2, 1"})
  void theEstimateCoversAPlateThatHeatsSlowly(double edge, double step, double alpha) {
    assertCovers(new Case(Grids.plate(21, edge).matrix(), 441, 200, 200, alpha, step), 2000);
  }

  @ParameterizedTest
  @CsvSource({"0.5, 1e-3, 400", "0.5, 0.1, 400", "1, 1e-6, 400", "1, 1e-3, 70"})
  void theEstimateCoversThePressureAndTheVelocityOfAFlow(double alpha, double step, int probe) {
    assertCovers(
        new Case(Grids.stokes(13).matrix(), Grids.velocities(13), 70, probe, alpha, step), 1000);
  }

  private static void assertCovers(Case model, int length) {
    DoubleCascade plan = model.plan(Accuracy.exactFor(length));
    double gain = 0;
    for (int sign : new int[] {1, -1}) {
      double[] u = DoubleValues.of(length, l -> l % 2 == 0 ? 0.9 : 0.9 * sign);
      var exact = model.oracle().outputs(Plain.widen(u), model.probe);
      assertClose(exact, DoubleValues.apply(plan, u), plan.roundingEstimate(), plan.describe());
      gain = Math.max(gain, Plain.max(exact));
    }
    assertAtMost(1e-3 * gain, plan.roundingEstimate(), plan);
  }
}
