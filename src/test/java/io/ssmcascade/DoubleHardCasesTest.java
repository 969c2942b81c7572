package io.ssmcascade;

import static io.ssmcascade.testing.Checks.assertAtMost;
import static io.ssmcascade.testing.Checks.assertClose;
import static io.ssmcascade.testing.Checks.assertRefused;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.ssmcascade.model.ContinuousSystem;
import io.ssmcascade.model.Discretization;
import io.ssmcascade.model.LemmaBound;
import io.ssmcascade.model.StateSpace;
import io.ssmcascade.model.Timing;
import io.ssmcascade.operator.Matrix;
import io.ssmcascade.testing.DoubleValues;
import io.ssmcascade.testing.Model;
import io.ssmcascade.testing.NaiveSum;
import io.ssmcascade.testing.Plain;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Small inputs that have hurt the users of other simulators, on every schedule. */
class DoubleHardCasesTest {
  private static DoubleCascade plan(StateSpace system, Accuracy accuracy, Schedule schedule) {
    return DoubleCascade.of(system, accuracy, PlanOptions.DEFAULT.withSchedule(schedule));
  }

  private static double[] impulse(int length) {
    return DoubleValues.of(length, l -> l == 0 ? 1 : 0);
  }

  private static double[] ones(int length) {
    return DoubleValues.of(length, l -> 1);
  }

  @ParameterizedTest
  @EnumSource(Schedule.class)
  void aBadlyScaledSystemKeepsItsDigits(Schedule schedule) {
    StateSpace system =
        ContinuousSystem.of(
                Plain.rows("0 1 0; 0 0 1; -1.2e11 -6e7 -12000"),
                Plain.rows("0; 0; 1"),
                Plain.rows("2.4e11 0 24000"),
                Plain.scalar(-1))
            .discretize(Discretization.ZOH, 1e-4);
    for (Accuracy accuracy : List.of(Accuracy.exactFor(100), Accuracy.tolerance(1e-15))) {
      double[] y = DoubleValues.apply(plan(system, accuracy, schedule), ones(100));
      // A hundred terms whose magnitudes add up to about 4; the answers are given to 15 digits.
      assertClose(
          Plain.values("0.287297110379209 -0.296019763079067 0.625910649693963 1.00433277706366 1"),
          new double[] {y[0], y[4], y[9], y[19], y[99]},
          40 * DoubleValues.ULP + 1e-14,
          schedule);
    }
  }

  @ParameterizedTest
  @EnumSource(Schedule.class)
  void anInitialStateDecaysWithoutInput(Schedule schedule) {
    StateSpace system =
        ContinuousSystem.of(
                Plain.rows("-1 0; 0 -1"), Plain.rows("0; 0"), Plain.identity(2), Plain.rows("0; 0"))
            .discretize(Discretization.ZOH, 0.25);
    for (Accuracy accuracy :
        List.of(Accuracy.exactFor(3), Accuracy.tolerance(1e-9), Accuracy.stages(4))) {
      double[] y = new double[6];
      plan(system, accuracy, schedule).apply(new double[3], y, ones(2));
      assertClose(
          Plain.values("0.77880078 0.77880078 0.60653066 0.60653066 0.47236655 0.47236655"),
          y,
          5e-9 + 2 * DoubleValues.ULP,
          accuracy);
    }
  }

  @ParameterizedTest
  @EnumSource(Schedule.class)
  void withoutStatesTheOutputIsDTimesTheInput(Schedule schedule) {
    var none = Plain.matrix(0, 0, (i, j) -> 0);
    for (Accuracy accuracy :
        List.of(Accuracy.exactFor(4), Accuracy.tolerance(1e-9), Accuracy.stages(4))) {
      DoubleCascade plan =
          plan(StateSpace.of(none, none, none, Plain.scalar(1)), accuracy, schedule);
      assertArrayEquals(impulse(4), DoubleValues.apply(plan, impulse(4)));
      assertEquals(0, plan.errorBound());
      assertEquals(0, plan.newStream(new double[0]).state().length);
    }
  }

  @ParameterizedTest
  @EnumSource(Schedule.class)
  void anEmptyPieceLeavesAStreamAsItWas(Schedule schedule) {
    DoubleStream stream =
        plan(Model.of("0.5", "1", "1").system(), Accuracy.stages(4), schedule).newStream();
    double[] y = {9, 9, 9};
    stream.process(ones(1), 0, y, 0, 1);
    stream.process(ones(1), 1, y, 1, 0);
    stream.process(new double[0], new double[0]);
    stream.process(ones(1), 0, y, 2, 1);
    assertArrayEquals(new double[] {1, 9, (double) 1.5}, y);
  }

  @ParameterizedTest
  @EnumSource(Schedule.class)
  void outputFirstTimingDelaysTheStatePath(Schedule schedule) {
    StateSpace system = Model.of("0", "1", "1").system();
    for (Accuracy accuracy : List.of(Accuracy.tolerance(1e-9), Accuracy.stages(0))) {
      assertArrayEquals(
          impulse(3), DoubleValues.apply(plan(system, accuracy, schedule), impulse(3)));
      assertArrayEquals(
          new double[] {0, 1, 0},
          DoubleValues.apply(
              plan(system.withTiming(Timing.OUTPUT_FIRST), accuracy, schedule), impulse(3)));
    }
  }

  @ParameterizedTest
  @EnumSource(Schedule.class)
  void anIntegratorIsExactOrWindowedAndRefusesATolerance(Schedule schedule) {
    StateSpace system = Model.of("1", "1", "1").system();
    assertArrayEquals(
        DoubleValues.of(1000, l -> l + 1),
        DoubleValues.apply(plan(system, Accuracy.exactFor(1000), schedule), ones(1000)));
    DoubleCascade windowed = plan(system, Accuracy.stages(3), schedule);
    assertArrayEquals(
        DoubleValues.of(1000, l -> Math.min(l + 1, 8)), DoubleValues.apply(windowed, ones(1000)));
    assertEquals(Double.POSITIVE_INFINITY, windowed.errorBound());
    assertRefused(
        () -> plan(system, Accuracy.tolerance(1e-6), schedule),
        "do not decay",
        "exactFor",
        "stages");
  }

  @ParameterizedTest
  @EnumSource(Schedule.class)
  void theToleranceHoldsThroughTransientGrowth(Schedule schedule) {
    Model model = Model.of("0.9 1e6; 0 0.9", "0; 1", "1 0");
    DoubleCascade plan = plan(model.system(), Accuracy.tolerance(1e-5), schedule);
    var h = IntStream.range(0, 2000).mapToDouble(k -> 1e6 * k * Math.pow(0.9, k - 1)).toArray();
    assertClose(
        h,
        DoubleValues.apply(plan, impulse(2000)),
        plan.errorBound() + 32 * DoubleValues.ULP * Plain.max(h),
        plan);
    assertAtMost(1e-5 * 1e8, plan.errorBound(), "the gain is 1e8");
    assertEquals(1e6, LemmaBound.of(model.system()).gamma(), 1);
  }

  @ParameterizedTest
  @EnumSource(Schedule.class)
  void earlyZerosDoNotEndTheWindow(Schedule schedule) {
    StateSpace system =
        StateSpace.of(
            Matrix.banded(300, 300, 1, 0, (i, j) -> i - j),
            Matrix.of(300, 1, (i, j) -> i == 0 ? 1 : 0),
            Matrix.of(1, 300, (i, j) -> j == 299 ? 1 : 0),
            Matrix.of(1, 1, (i, j) -> 0));
    DoubleCascade plan = plan(system, Accuracy.tolerance(1e-6), schedule);
    double[] u = DoubleValues.noise(1500, new Random(1));
    assertEquals(9, plan.stages());
    assertClose(
        Plain.widen(DoubleValues.of(1500, l -> l < 299 ? 0 : u[l - 299])),
        DoubleValues.apply(plan, u),
        0,
        plan);
  }

  @ParameterizedTest
  @EnumSource(Schedule.class)
  @Tag("slow")
  @Tag("slow")
  void anEigenvalueOverOneSettlesWhileTheRecurrenceDiverges(Schedule schedule) {
    int length = 1 << 22;
    double[] y =
        DoubleValues.apply(
            plan(Model.of("1.00001", "1", "1").system(), Accuracy.stages(15), schedule),
            ones(length));
    double settled = (Math.pow(1.00001, 32768) - 1) / (1.00001 - 1);
    // Sums of positive terms, of at most 4,096 in a chunk; the powers carry W roundings in double.
    double allowed = settled * (64 * DoubleValues.ULP + 32768 * Math.ulp(1.0));
    assertClose(
        Plain.matrix(1, length - 32767, (i, j) -> settled)[0],
        Arrays.copyOfRange(y, 32767, length),
        allowed,
        schedule);
    double x = 0;
    for (int l = 0; l < length; l++) {
      x = 1.00001 * x + 1;
    }
    assertTrue(x > 1e23);
  }

  @ParameterizedTest
  @EnumSource(Schedule.class)
  void aNanOrAHugeSampleIsGoneAfterTheMemory(Schedule schedule) {
    DoubleCascade plan = plan(Model.hippo(20, 0.1), Accuracy.tolerance(1e-6), schedule);
    int end = 100 + (int) plan.memory();
    double[] u = DoubleValues.noise(end + 500, new Random(2));
    double[] clean = DoubleValues.apply(plan, u);
    for (var bad : new double[] {Double.NaN, (double) 1e30}) {
      u[100] = bad;
      double[] y = DoubleValues.apply(plan, u);
      assertFalse(Math.abs(y[101]) < 1e20);
      assertArrayEquals(Arrays.copyOf(clean, 100), Arrays.copyOf(y, 100));
      assertArrayEquals(
          Arrays.copyOfRange(clean, end, u.length), Arrays.copyOfRange(y, end, u.length));
    }
  }

  @ParameterizedTest
  @EnumSource(Schedule.class)
  void silenceAfterABurstBecomesExactlyZeroRatherThanSubnormal(Schedule schedule) {
    DoubleCascade plan = plan(Model.hippo(20, 0.1), Accuracy.tolerance(1e-6), schedule);
    double[] y = DoubleValues.apply(plan, impulse((int) plan.memory() + 500));
    assertNotEquals(0, y[1]);
    assertEquals(0, Plain.max(Plain.widen(Arrays.copyOfRange(y, (int) plan.memory(), y.length))));
  }

  @ParameterizedTest
  @EnumSource(Schedule.class)
  void tinySignalsScaleAndAreNotFlushed(Schedule schedule) {
    double scale = Double.BYTES == 4 ? 1e-25 : 1e-250;
    StateSpace system = Model.hippo(40, 0.02);
    DoubleCascade plan = plan(system, Accuracy.tolerance(1e-6), schedule);
    double[] u = DoubleValues.noise(1500, new Random(3));
    double[] y = DoubleValues.apply(plan, DoubleValues.of(u.length, l -> u[l] * scale));
    NaiveSum oracle = new NaiveSum(Model.of(system), u.length);
    assertClose(
        oracle.apply(u),
        DoubleValues.of(y.length, l -> y[l] / scale),
        1e-6 * oracle.sumFrom(0) + oracle.rounding(DoubleValues.ULP),
        plan);
  }

  @Test
  @Tag("slow")
  void aStreamRunsPastTwoToTheThirtyFirstSamples() {
    assumeTrue(VectorPath.isActive(), "too long for the scalar path");
    DoubleStream stream =
        DoubleCascade.of(Model.of("0.5", "1", "1").system(), Accuracy.tolerance(1e-6)).newStream();
    double[] u = ones((1 << 16) + 1);
    double[] y = new double[u.length];
    while (stream.position() < (1L << 31) + (1 << 18)) {
      stream.process(u, y);
      assertEquals(2, y[y.length - 1], 2e-6 + 8 * DoubleValues.ULP);
    }
  }
}
