package io.ssmcascade;

import static io.ssmcascade.testing.Checks.assertClose;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ssmcascade.kernel.DoubleScratch;
import io.ssmcascade.model.StateSpace;
import io.ssmcascade.testing.DoubleValues;
import io.ssmcascade.testing.Family;
import io.ssmcascade.testing.Model;
import io.ssmcascade.testing.NaiveSum;
import io.ssmcascade.testing.Plain;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Signals of many blocks and many windows. */
class DoubleLongSignalTest {
  private final Random random = new Random(50);

  private static DoubleCascade plan(Model model, Accuracy accuracy, Schedule schedule) {
    return DoubleCascade.of(model.system(), accuracy, PlanOptions.DEFAULT.withSchedule(schedule));
  }

  @ParameterizedTest
  @EnumSource(Schedule.class)
  void aSignalOfSeveralBlocksMatchesTheNaiveSum(Schedule schedule) {
    Model model = Model.around(Family.NORMAL.matrix(9, 0.9, random), 2, 3, random);
    double[] u = DoubleValues.noise(2 * 30_011, random);
    DoubleCascade plan = plan(model, Accuracy.stages(5), schedule);
    NaiveSum oracle = new NaiveSum(model, 32);
    assertClose(
        oracle.apply(u), DoubleValues.apply(plan, u), oracle.rounding(DoubleValues.ULP), plan);
  }

  @ParameterizedTest
  @EnumSource(Schedule.class)
  void anInitialStateOutlastsTheWindowOfACoarseTolerance(Schedule schedule) {
    // The input reaches only the fast state, so the window is far shorter than the slow one's life.
    Model model = Model.of("0.5 0; 0 0.9921875", "1; 0", "1 1");
    DoubleCascade plan = plan(model, Accuracy.tolerance(1e-2), schedule);
    int length = 700;
    assertTrue(plan.memory() < length / 2, plan::toString);
    DoubleStream stream = plan.newStream(new double[] {0, 1});
    double[] y = new double[length];
    for (int at = 0; at < length; at += 7) {
      stream.process(new double[7], 0, y, at, 7);
    }
    // Lag l is a product of at most l + 1 rounded factors, each below 1.
    assertClose(
        Plain.widen(DoubleValues.of(length, l -> Math.pow(0.9921875, l + 1))),
        y,
        length * DoubleValues.ULP,
        plan);

    stream.reset();
    stream.process(new double[length], y);
    assertClose(Plain.widen(new double[length]), y, 0, "a reset forgets the state");
  }

  @ParameterizedTest
  @EnumSource(Schedule.class)
  void aCallGivesBackAllItsScratch(Schedule schedule) {
    DoubleCascade plan = plan(Model.of("0.5", "1", "2"), Accuracy.stages(5), schedule);
    double[] u = DoubleValues.noise(500, random);
    DoubleValues.apply(plan, u);
    double[] next = DoubleScratch.get().take(0);
    DoubleScratch.get().release();
    DoubleValues.apply(plan, u);
    assertSame(next, DoubleScratch.get().take(0));
    DoubleScratch.get().release();
  }

  @ParameterizedTest
  @EnumSource(Schedule.class)
  void aResetForgetsAStateThatWasNeverUsed(Schedule schedule) {
    DoubleCascade plan = plan(Model.of("0.5", "1", "2"), Accuracy.stages(5), schedule);
    DoubleStream stream = plan.newStream(new double[] {1});
    stream.reset();
    double[] y = new double[40];
    stream.process(new double[40], y);
    assertClose(Plain.widen(new double[40]), y, 0, plan);
  }

  @Test
  void aHistoryTooLongForAnArrayLimitsTheSignal() {
    StateSpace system = Model.of("0.5 0; 0 0.5", "1; 1", "1 1").system();
    PlanOptions passes = PlanOptions.DEFAULT.withSchedule(Schedule.PASSES);
    assertEquals(Long.MAX_VALUE, DoubleCascade.of(system, Accuracy.stages(30), passes).maxLength());
    assertEquals((1L << 29) - 1, DoubleCascade.of(system, Accuracy.stages(31), passes).maxLength());

    PlanOptions sweep = PlanOptions.DEFAULT.withSchedule(Schedule.SWEEP);
    assertEquals(Long.MAX_VALUE, DoubleCascade.of(system, Accuracy.stages(29), sweep).maxLength());
    assertEquals((1L << 29) - 1, DoubleCascade.of(system, Accuracy.stages(30), sweep).maxLength());
    StateSpace twoInputs = Model.of("0.5", "1 1", "1").system();
    PlanOptions chunks = PlanOptions.DEFAULT.withChunkSize(16);
    assertEquals(
        Long.MAX_VALUE, DoubleCascade.of(twoInputs, Accuracy.stages(29), chunks).maxLength());
    assertEquals(1L << 29, DoubleCascade.of(twoInputs, Accuracy.stages(30), chunks).maxLength());
    StateSpace wide = Model.around(Family.DIAGONAL.matrix(64, 0.5, random), 1, 1, random).system();
    assertEquals(
        16 * ((1L << 24) - 1), DoubleCascade.of(wide, Accuracy.stages(30), chunks).maxLength());
  }
}
