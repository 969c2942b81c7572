package io.ssmcascade;

import static io.ssmcascade.testing.Checks.assertClose;
import static io.ssmcascade.testing.Checks.assertRefused;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.ssmcascade.model.StateSpace;
import io.ssmcascade.operator.Form;
import io.ssmcascade.testing.DoubleScenario;
import io.ssmcascade.testing.DoubleValues;
import io.ssmcascade.testing.Family;
import io.ssmcascade.testing.Model;
import io.ssmcascade.testing.NaiveSum;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Threads, banks and many signals. */
class DoubleThreadsTest {
  private static final Executor NEW_THREADS = job -> new Thread(job).start();
  private final Random random = new Random(30);
  private final Model model = Model.around(Family.NORMAL.matrix(9, 0.95, random), 2, 3, random);

  @ParameterizedTest
  @EnumSource(Schedule.class)
  void theBitsDoNotDependOnTheNumberOfThreads(Schedule schedule) {
    double[] u = DoubleValues.noise(2 * 41_003, random);
    for (Accuracy accuracy :
        List.of(Accuracy.tolerance(1e-5), Accuracy.stages(6), Accuracy.exactFor(41_003))) {
      DoubleCascade plan =
          DoubleCascade.of(model.system(), accuracy, PlanOptions.DEFAULT.withSchedule(schedule));
      double[] alone = DoubleValues.apply(plan, u);
      for (int threads : new int[] {2, 7}) {
        double[] y = DoubleValues.outputFor(plan, u);
        plan.apply(u, y, NEW_THREADS, threads);
        assertArrayEquals(alone, y, plan::toString);
      }
    }
  }

  @Test
  void nestedChunksGiveTheSameBitsOnThreads() {
    DoubleCascade plan = DoubleCascade.of(Model.hippo(64, 4e-3), Accuracy.tolerance(1e-5));
    double[] u = DoubleValues.noise(150_001, random);
    double[] y = new double[u.length];
    plan.apply(u, y, NEW_THREADS, 5);
    assertArrayEquals(DoubleValues.apply(plan, u), y);
  }

  @Test
  void aLongSignalIsSharedOutAndAShortOneIsNot() {
    DoubleCascade plan = DoubleCascade.of(model.system(), Accuracy.tolerance(1e-5));
    List<Runnable> handed = new ArrayList<>();
    plan.apply(new double[200], new double[300], handed::add, 4);
    assertEquals(0, handed.size());
    plan.apply(new double[200_000], new double[300_000], handed::add, 4);
    assertEquals(3, handed.size());
  }

  @Test
  void onePlanServesManySignalsOnManyThreads() {
    DoubleCascade plan = DoubleCascade.of(model.system(), Accuracy.stages(7));
    double[][] u =
        IntStream.range(0, 24)
            .mapToObj(i -> DoubleValues.noise(2 * 97 * i, random))
            .toArray(double[][]::new);
    double[][] y =
        Arrays.stream(u)
            .map(signal -> DoubleValues.outputFor(plan, signal))
            .toArray(double[][]::new);
    plan.applyAll(u, y, NEW_THREADS, 4);
    NaiveSum oracle = new NaiveSum(model, 128);
    for (int i = 0; i < u.length; i++) {
      assertClose(oracle.apply(u[i]), y[i], oracle.rounding(DoubleValues.ULP), i);
    }
  }

  @Test
  void aBankAppliesEachChannelToItsOwnSignal() {
    List<DoubleScenario> channels =
        Stream.generate(() -> DoubleScenario.of(Form.AUTO, random)).limit(6).toList();
    DoubleBank bank = DoubleBank.of(channels.stream().map(DoubleScenario::plan).toList());
    double[][] u = channels.stream().map(DoubleScenario::u).toArray(double[][]::new);
    double[][] y =
        channels.stream()
            .map(s -> DoubleValues.outputFor(s.plan(), s.u()))
            .toArray(double[][]::new);
    bank.apply(
        u,
        y,
        job -> {
          throw new RejectedExecutionException();
        },
        3);
    for (int i = 0; i < u.length; i++) {
      assertClose(channels.get(i).oracle().apply(u[i]), y[i], channels.get(i).allowed(), i);
    }
  }

  @Test
  void aBankChecksEverySignalBeforeItWritesAny() {
    DoubleCascade plan = DoubleCascade.of(model.system(), Accuracy.stages(2));
    double[] u = {1, 1};
    double[] y = new double[3];
    assertRefused(
        () -> plan.applyAll(new double[][] {u, u}, new double[][] {y, new double[2]}),
        "signal 1",
        "length of y");
    assertRefused(
        () -> plan.applyAll(new double[][] {u, u}, new double[][] {y, y}), "an array of its own");
    assertRefused(() -> plan.apply(u, y, NEW_THREADS, 0), "threads");
    assertArrayEquals(new double[3], y);
  }

  @Test
  void aBankPlannedInParallelHasThePlansOfOneThread() {
    List<StateSpace> systems =
        List.of(Model.hippo(8, 0.1), Model.hippo(20, 0.01), Model.hippo(3, 1));
    Accuracy accuracy = Accuracy.tolerance(1e-5);
    DoubleBank bank = DoubleBank.of(systems, accuracy, job -> new Thread(job).start(), 3);
    double[] u = DoubleValues.noise(300, new Random(21));
    for (int i = 0; i < systems.size(); i++) {
      assertArrayEquals(
          DoubleValues.apply(DoubleCascade.of(systems.get(i), accuracy), u),
          DoubleValues.apply(bank.channels().get(i), u));
    }
    List<StateSpace> growing = List.of(systems.get(0), Model.of("2", "1", "1").system());
    assertRefused(() -> DoubleBank.of(growing, accuracy, Runnable::run, 2), "system 1");
  }
}
