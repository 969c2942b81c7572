package io.ssmcascade;

import static io.ssmcascade.testing.Checks.assertAtMost;
import static io.ssmcascade.testing.Checks.assertClose;
import static io.ssmcascade.testing.Checks.assertRefused;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ssmcascade.model.Discretization;
import io.ssmcascade.model.StateSpace;
import io.ssmcascade.operator.Form;
import io.ssmcascade.operator.Matrix;
import io.ssmcascade.testing.Design;
import io.ssmcascade.testing.DoubleValues;
import io.ssmcascade.testing.Exact;
import io.ssmcascade.testing.Family;
import io.ssmcascade.testing.Model;
import io.ssmcascade.testing.Plain;
import io.ssmcascade.testing.Practice;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Filters as people have them, against the recurrence in double-double. */
class DoubleConditioningTest {
  private static final boolean WIDE = Double.BYTES == 8;
  private static final double PROMISED = WIDE ? 1e-10 : 2e-5;

  /** So far below the rounding that all of the error is rounding's. */
  private static final Accuracy FINE = Accuracy.tolerance(DoubleValues.ULP / 64);

  private static final int LENGTH = 12_000;
  private static final Model CLUSTERED =
      Design.companion(
          Plain.values("0 0 0 0 2.4e-7"), Plain.values("1 -3.9 5.7035 -3.70695 0.90345024"));

  private static List<double[]> signals(Random random) {
    double[] noise = DoubleValues.noise(LENGTH, random);
    return List.of(
        noise, DoubleValues.of(LENGTH, l -> 1), DoubleValues.of(LENGTH, l -> 1000 + noise[l]));
  }

  private static void assertRight(Model model, DoubleCascade plan, double[] u) {
    var exact = Exact.outputs(model, Plain.widen(u));
    assertClose(exact, DoubleValues.apply(plan, u), PROMISED * Plain.max(exact), plan);
  }

  /** Ā is zero, so all the rounding is that of one sum, whose many terms cancel. */
  @Test
  void theEstimateCoversAnOutputThatSumsManyStates() {
    Random random = new Random(71);
    var a = Plain.matrix(1200, 1200, (i, j) -> 0);
    for (int draw = 0; draw < 8; draw++) {
      Model model = Model.around(a, 1, 1, random);
      double[] u = DoubleValues.of(4, l -> 1 - l / 7.0);
      DoubleCascade plan = DoubleCascade.of(model.system(), Accuracy.stages(1));
      var exact = Exact.outputs(model, Plain.widen(u));
      assertClose(exact, DoubleValues.apply(plan, u), plan.roundingEstimate(), plan);
      // The terms are products of two normal draws, whose sizes add up to about 2m/π.
      assertAtMost(DoubleValues.ULP * 4 * a.length, plan.roundingEstimate(), plan);
    }
  }

  @ParameterizedTest
  @EnumSource(Practice.class)
  @Tag("slow")
  void everyStableSystemIsRightAndItsEstimateHoldsWithoutBeingLoose(Practice family) {
    Random random = new Random(70);
    List<Number> looseness = new ArrayList<>();
    for (int draw = 0; draw < 24; draw++) {
      Model model = family.draw(random);
      List<double[]> signals = signals(random);
      DoubleCascade plan;
      try {
        plan = DoubleCascade.of(model.system(), FINE);
      } catch (IllegalArgumentException refusal) {
        var u = Plain.widen(signals.get(0));
        var exact = Exact.outputs(model, u);
        assertFalse(
            Plain.distance(exact, Exact.plainOutputs(model, u)) < 1e-6 * Plain.max(exact),
            refusal::getMessage);
        continue;
      }
      for (double[] u : signals) {
        var exact = Exact.outputs(model, Plain.widen(u));
        double error = Plain.distance(exact, Plain.widen(DoubleValues.apply(plan, u)));
        double estimate = plan.roundingEstimate() * Plain.max(Plain.widen(u));
        assertAtMost(PROMISED * Plain.max(exact), error, plan);
        assertAtMost(estimate, error, plan);
        looseness.add(estimate / error);
      }
    }
    var sorted = looseness.stream().mapToDouble(Number::doubleValue).sorted().toArray();
    assertAtMost(1000, sorted[sorted.length / 2], "median of estimate over error");
  }

  @ParameterizedTest
  @EnumSource(Schedule.class)
  void clusteredPolesKeepTheirStepResponseAtEveryAccuracy(Schedule schedule) {
    for (Accuracy accuracy : List.of(FINE, Accuracy.exactFor(5000), Accuracy.stages(12))) {
      DoubleCascade plan =
          DoubleCascade.of(
              CLUSTERED.system(), accuracy, PlanOptions.DEFAULT.withSchedule(schedule));
      double[] y = DoubleValues.apply(plan, DoubleValues.of(5000, l -> 1));
      assertClose(
          Plain.values("0.1582482579321116 0.9739632402279894 0.9999999996011699"),
          new double[] {y[100], y[500], y[4999]},
          PROMISED,
          plan);
    }
  }

  @Test
  void theImpulseResponseAndAFixedWindowsBoundUseAGoodBasis() {
    var h = Exact.outputs(CLUSTERED, Plain.widen(DoubleValues.of(9000, l -> l == 0 ? 1 : 0)));
    assertClose(
        h, DoubleCascade.impulseResponse(CLUSTERED.system(), 9000), PROMISED * Plain.max(h), "h");
    double tail = Arrays.stream(h, 1025, 9000).map(Math::abs).sum();
    assertEquals(
        1.0625,
        DoubleCascade.of(CLUSTERED.system(), Accuracy.stages(10)).errorBound() / tail,
        0.0626);
  }

  @ParameterizedTest
  @EnumSource(names = {"BIQUADS", "JORDAN", "OBSERVER", "SCALED"})
  @Tag("slow")
  void statesComeAndGoInTheCallersCoordinates(Practice family) {
    Random random = new Random(71);
    for (int draw = 0; draw < 3; draw++) {
      Model model = family.draw(random);
      int m = model.m();
      double[] u = DoubleValues.noise(30_000, random);
      var states = Exact.outputs(model.withStatesOut(), Plain.widen(u));
      DoubleCascade plan = DoubleCascade.of(model.system(), FINE);
      double[] x = new double[states.length];
      plan.states(u, x);
      DoubleStream stream = plan.newStream();
      int split = model.outputFirst() ? 29_999 : 30_000;
      stream.process(u, 0, new double[split], 0, split);
      double[] last = stream.state();
      for (int i = 0; i < m; i++) {
        var own = Plain.every(states, i, m);
        assertClose(own, Plain.every(Plain.widen(x), i, m), PROMISED * Plain.max(own), plan);
        assertEquals(own[29_999], last[i], PROMISED * Plain.max(own), plan::toString);
      }
      var exact = Exact.outputs(model, Plain.widen(u), Plain.widen(last));
      double[] y = new double[30_000];
      plan.apply(u, y, last);
      assertClose(exact, y, PROMISED * Plain.max(exact), plan);
    }
  }

  @Test
  void aFreeResponseIsRightWhereNoInputReachesTheBadBlock() {
    Model model =
        new Model(CLUSTERED.a(), Plain.rows("0; 0; 0; 0"), CLUSTERED.c(), CLUSTERED.d(), true);
    var exact = Exact.outputs(model, Plain.widen(new double[3000]), Plain.values("1 0 0 0"));
    for (Accuracy accuracy : List.of(FINE, Accuracy.exactFor(3000))) {
      double[] y = new double[3000];
      DoubleCascade.of(model.system(), accuracy)
          .apply(new double[3000], y, new double[] {1, 0, 0, 0});
      // A window of one chunk carries the state on by a rounded power, 47 times.
      assertClose(exact, y, PROMISED * Plain.max(exact), accuracy);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "1; 0.001, 1 0; 0 1e-6, 1",
    "1 0; 0 1e-9, 1 0; 0 1, 1",
    "1 0; 0 1e-12, 1 1; 1 1, 1e9"
  })
  void eachPortIsAccurateInItsOwnUnits(String b, String c, double secondInput) {
    Model model = Model.of("0.5 0; 0 0.999", b, c);
    double[] noise = DoubleValues.noise(LENGTH * model.p(), new Random(72));
    double[] u =
        DoubleValues.of(noise.length, i -> (noise[i] + 1) * (i % 2 == 1 ? secondInput : 1));
    DoubleCascade plan = DoubleCascade.of(model.system(), Accuracy.tolerance(PROMISED / 20));
    var exact = Exact.outputs(model, Plain.widen(u));
    var y = Plain.widen(DoubleValues.apply(plan, u));
    for (int i = 0; i < 2; i++) {
      var own = Plain.every(exact, i, 2);
      assertClose(own, Plain.every(y, i, 2), PROMISED * Plain.max(own), plan);
    }
  }

  @Test
  void nestedChunksKeepAWeakOutputAndAWeakInput() {
    Model hippo = Model.of(Model.hippo(64, 4e-3));
    Model model =
        new Model(
            hippo.a(),
            Plain.matrix(64, 2, (i, j) -> j == 0 ? hippo.b()[i][0] : 1e-9 * Math.sin(i)),
            Plain.matrix(2, 64, (i, j) -> i == 0 ? Math.cos(j) : 1e-12 * Math.sin(2 * j)),
            Plain.rows("0 0; 0 0"),
            false);
    DoubleCascade plan =
        DoubleCascade.of(
            model.system(), Accuracy.tolerance(1e-7), PlanOptions.DEFAULT.withChunkSize(512));
    assertTrue(plan.chunkSizes().size() > 1, plan::toString);
    double[] u = DoubleValues.of(LENGTH, i -> i % 2 * Math.cos(i * 1e-6 * i));
    var exact = Exact.outputs(model, Plain.widen(u));
    var y = Plain.widen(DoubleValues.apply(plan, u));
    for (int i = 0; i < 2; i++) {
      assertClose(
          Plain.every(exact, i, 2),
          Plain.every(y, i, 2),
          2e-5 * Plain.max(Plain.every(exact, i, 2)),
          plan);
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"AUTO", "DENSE", "BANDED", "DPLR", "PLR", "WAVELET", "MULTIWAVELET"})
  @Tag("slow")
  void forcedFormsHoldOnUnevenStates(Form form) {
    Random random = new Random(73);
    List<Model> models = new ArrayList<>();
    for (int order : new int[] {8, 12, 16}) {
      models.add(
          Model.of(
              Design.analog(order, 2000 * Math.PI).discretize(Discretization.ZOH, 1 / 48_000.0)));
    }
    models.add(
        Practice.scaled(
            Model.around(Family.SMOOTH.matrix(80, 0.97, random), 1, 1, random), random));
    for (Model model : models) {
      PlanOptions options = PlanOptions.DEFAULT.withForm(form).withChunkSize(4);
      assertRight(
          model,
          DoubleCascade.of(model.system(), Accuracy.tolerance(PROMISED / 100), options),
          DoubleValues.noise(3000, random));
    }
  }

  @Test
  void parallelSectionsStayDiagonal() {
    Model model =
        Model.of(
            "1.998 -0.998002 0 0; 1 0 0 0; 0 0 1.99 -0.9901; 0 0 1 0", "1; 0; 1; 0", "0 1 0 1");
    DoubleCascade plan =
        DoubleCascade.of(model.system(), FINE, PlanOptions.DEFAULT.withForm(Form.DIAGONAL));
    assertRight(model, plan, DoubleValues.noise(LENGTH, new Random(74)));
  }

  @Test
  void aTripleSumIsExactAndIsNeverTakenToDecay() {
    Model model = Design.companion(Plain.values("1 0 0 0"), Plain.values("1 -3 3 -1"));
    assertRefused(() -> DoubleCascade.of(model.system(), FINE), "do not decay", "exactFor");
    int length = 400_001;
    double[] h =
        DoubleValues.apply(
            DoubleCascade.of(model.system(), Accuracy.exactFor(length)),
            DoubleValues.of(length, l -> l == 0 ? 1 : 0));
    assertEquals(1, h[400_000] / (400_001 * 200_001.0), PROMISED);
  }

  @ParameterizedTest
  @CsvSource({
    "1 0.01; 0 0.9, 0; 1, 0 1",
    "1 0; 0.01 0.9, 0; 1, 1 1",
    "40 0; 0 0.99, 1; 1, 0 1",
    "40 0; 0 0.99, 0; 1, 1 1",
    "1.875 -0.875; 1 0, 1; 0, 1 -1",
    "2.875 -1.75; 1 0, 1; 0, 1 -2",
    "1.875 1; -0.875 0, 1; -1, 1 0"
  })
  void hiddenModesDoNotStandInTheWayOfATolerance(String a, String b, String c) {
    Model model = Model.of(a, b, c);
    double[] u = DoubleValues.noise(40, new Random(75));
    DoubleCascade plan = DoubleCascade.of(model.system(), FINE);
    assertRight(model, plan, u);
    // Long after the window, a hidden mode has still not shown.
    double[] y = DoubleValues.apply(plan, DoubleValues.of(LENGTH, l -> 1));
    assertEquals(y[LENGTH - 1], y[LENGTH / 2], PROMISED * Math.abs(y[LENGTH - 1]));
  }

  @Test
  void aHiddenIntegratorKeepsItsStateAndItsInitialValue() {
    DoubleStream unseen =
        DoubleCascade.of(Model.of("1 1; 0 0.5", "0; 1", "0 1").system(), FINE).newStream();
    unseen.process(new double[] {1, 0, 0}, new double[3]);
    assertClose(Plain.values("1.5 0.25"), unseen.state(), 0, "state");
    double[] y = new double[5000];
    DoubleCascade.of(Model.of("1 0; 0 0.5", "0; 1", "1 1").system(), FINE)
        .apply(new double[5000], y, new double[] {7, 0});
    assertEquals(7, y[4999]);
  }

  @ParameterizedTest
  @CsvSource({"1 0; 0 0.5, 1; 1, 1e-30 1", "1.875 -0.875; 1 0, 1; 0, 1 -0.9999999999999999"})
  void anIntegratorThatIsSeenHoweverFaintlyIsRefused(String a, String b, String c) {
    assertRefused(
        () -> DoubleCascade.of(Model.of(a, b, c).system(), Accuracy.tolerance(1e-3)),
        "do not decay");
  }

  @Test
  void aStableSystemThatIsTooSlowIsNotSaidToGrow() {
    assertRefused(
        () -> DoubleCascade.of(Model.of("" + (1 - 0x1p-39), "1", "1").system(), FINE),
        "is stable",
        "too slowly");
  }

  @Test
  void aFloatThatCannotKeepThreeDigitsIsRefused() {
    // Two modes that agree to seven digits, read as their difference, in a form that must stay.
    StateSpace system = Model.of("0.9 0; 0 0.9000001", "1; 1", "1 -1").system();
    PlanOptions diagonal = PlanOptions.DEFAULT.withForm(Form.DIAGONAL);
    assertRefused(
        () -> FloatCascade.of(system, FINE, diagonal), "three digits", "cancel", "Use double");
    assertRight(
        Model.of(system), DoubleCascade.of(system, FINE), DoubleValues.noise(500, new Random(76)));
  }

  @Test
  void lowLevelPowersThatCancelAreSquaredInExtendedPrecision() {
    Matrix a = CLUSTERED.system().a();
    var column = Plain.values("1 0 0 0");
    Exact.outputs(CLUSTERED, Plain.widen(new double[256]), column);
    assertClose(
        column,
        Plain.column(a.powers(9).get(8).toRows(), 0),
        4 * Math.ulp(Plain.max(column)),
        "A^256");
  }
}
