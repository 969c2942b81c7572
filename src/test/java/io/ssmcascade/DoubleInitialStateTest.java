package io.ssmcascade;

import static io.ssmcascade.testing.Checks.assertAtMost;
import static io.ssmcascade.testing.Checks.assertClose;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ssmcascade.model.ContinuousSystem;
import io.ssmcascade.model.Discretization;
import io.ssmcascade.model.StateSpace;
import io.ssmcascade.testing.DoubleValues;
import io.ssmcascade.testing.Exact;
import io.ssmcascade.testing.Family;
import io.ssmcascade.testing.Model;
import io.ssmcascade.testing.Plain;
import io.ssmcascade.testing.Practice;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Tag;
import org.junit.jupiter.api.Test;

/** An initial state is as good as an input, and a state that is returned is the true one. */
class DoubleInitialStateTest {
  private static final double PROMISED = Double.BYTES == 8 ? 1e-10 : 2e-5;
  private static final int LENGTH = 1500;

  /**
   * Sets slow modes beside a system that are undriven, barely driven or unseen, and may mix all.
   */
  private static Model withHiddenModes(Random random) {
    Model core =
        random.nextBoolean()
            ? List.of(Practice.BIQUADS, Practice.OBSERVER, Practice.SCALED)
                .get(random.nextInt(3))
                .draw(random)
            : Model.around(Family.NORMAL.matrix(random.nextInt(1, 30), 0.9, random), 1, 2, random);
    int m = core.m();
    int more = random.nextInt(1, 7);
    var slow = Family.NORMAL.matrix(more, 0.999, random);
    double driven = List.of(0.0, 1e-16, 1e-7, 1.0).get(random.nextInt(4));
    double seen = driven < 1 ? 1 : List.of(0.0, 1e-14).get(random.nextInt(2));
    return new Model(
        Plain.matrix(
            m + more,
            m + more,
            (i, j) -> i < m != j < m ? 0 : i < m ? core.a()[i][j] : slow[i - m][j - m]),
        Plain.matrix(
            m + more, 1, (i, j) -> i < m ? core.b()[i][0] : driven * random.nextGaussian()),
        Plain.matrix(
            core.q(), m + more, (i, j) -> j < m ? core.c()[i][j] : seen * random.nextGaussian()),
        core.d(),
        core.outputFirst());
  }

  /** For each output, its gain and the sum of |x₀| times the peak of each state's own response. */
  private static double scale(Model model, int output, double[] state) {
    var impulse = Plain.widen(DoubleValues.of(20 * LENGTH, l -> l == 0 ? 1 : 0));
    double sum =
        Arrays.stream(Plain.every(Exact.plainOutputs(model, impulse), output, model.q()))
            .map(Math::abs)
            .sum();
    var peaks = Plain.widen(new double[model.m()]);
    var row = model.c()[output];
    var across = Plain.matrix(model.m(), model.m(), (i, j) -> model.a()[j][i]);
    for (int l = 0; l <= LENGTH; l++) {
      for (int j = 0; j < peaks.length; j++) {
        peaks[j] = Math.max(peaks[j], Math.abs(row[j]));
      }
      row = Plain.times(across, row);
    }
    for (int j = 0; j < peaks.length; j++) {
      sum += Math.abs(state[j]) * peaks[j];
    }
    return sum;
  }

  @Property(seed = "190", tries = 40)
  @Tag("slow")
  void anyStateKeepsTheToleranceOnAnySchedule(@ForAll Schedule schedule, @ForAll long seed) {
    Random random = new Random(seed);
    Model model = withHiddenModes(random);
    double tolerance = Math.pow(10, -random.nextInt(3, 13));
    DoubleCascade plan =
        DoubleCascade.of(
            model.system(),
            Accuracy.tolerance(tolerance),
            PlanOptions.DEFAULT.withSchedule(schedule));
    double[] start = DoubleValues.noise(model.m(), random);
    double[] u = DoubleValues.noise(LENGTH, random);
    var state = Plain.widen(start);
    var exact = Exact.outputs(model, Plain.widen(u), state);
    double[] y = DoubleValues.outputFor(plan, u);
    plan.apply(u, y, start);
    for (int i = 0; i < model.q(); i++) {
      assertClose(
          Plain.every(exact, i, model.q()),
          Plain.every(Plain.widen(y), i, model.q()),
          (tolerance + PROMISED) * scale(model, i, start),
          plan);
    }
    DoubleStream stream = plan.newStream(start);
    assertArrayEquals(start, stream.state());
    double[] streamed = new double[y.length];
    for (int done = 0, count; done < LENGTH; done += count) {
      count = Math.min(LENGTH - done, random.nextInt(200));
      stream.process(u, done, streamed, done * model.q(), count);
    }
    assertArrayEquals(y, streamed);
    try {
      double[] last = stream.state();
      for (int i : new int[] {0, random.nextInt(model.m()), model.m() - 1}) {
        Model one =
            new Model(
                model.a(),
                model.b(),
                Plain.matrix(1, model.m(), (r, j) -> j == i ? 1 : 0),
                Plain.scalar(0),
                true);
        assertEquals(
            state[i],
            last[i],
            (tolerance + PROMISED) * scale(one, 0, start),
            plan + ", state " + i);
      }
    } catch (IllegalStateException unknown) {
      assertEquals(Schedule.PASSES, schedule, unknown::getMessage);
    }
  }

  @Property(seed = "191", tries = 12)
  void aSimulationEndsInTheTrueStateWhateverItsOutputsSee(@ForAll long seed) {
    Random random = new Random(seed);
    // Lags x' = −r·x + b·u, of which the first is fast and is all that the output sees.
    var rates = Plain.values("5 " + random.nextDouble(1e-3) + " " + random.nextDouble(0.1));
    var driven = Plain.values("1 1 " + (random.nextBoolean() ? 0 : 1e-9));
    ContinuousSystem lags =
        ContinuousSystem.of(
            Plain.matrix(3, 3, (i, j) -> i == j ? -rates[i] : 0),
            Plain.matrix(3, 1, (i, j) -> driven[i]),
            Plain.rows("1 0 0"),
            Plain.scalar(0));
    int length = random.nextInt(2, 5000);
    double[] start = DoubleValues.noise(3, random);
    double[] end =
        DoubleSimulation.of(lags, 0.1, Accuracy.tolerance(PROMISED))
            .apply(DoubleValues.of(length, l -> 1), new double[length], start);
    for (int i = 0; i < 3; i++) {
      double decay = -rates[i] * 0.1 * (length - 1);
      double forced = -Math.expm1(decay) * driven[i] / rates[i];
      assertEquals(
          forced + start[i] * Math.exp(decay),
          end[i],
          2 * PROMISED * (forced + Math.abs(start[i])));
    }
  }

  @Test
  void aPluckedStringSoundsInModesThatItsInputBarelyDrives() {
    double w = 2 * Math.PI * 110;
    StateSpace string =
        ContinuousSystem.of(
                Plain.matrix(
                    20,
                    20,
                    (i, j) ->
                        i < 10
                            ? (j == i + 10 ? 1 : 0)
                            : j == i - 10
                                ? -Math.pow(w * (j + 1), 2)
                                : j == i ? -0.02 * w * (j - 9) : 0),
                Plain.matrix(20, 1, (i, j) -> i < 10 ? 0 : Math.sin((i - 9) * Math.PI / 2)),
                Plain.matrix(1, 20, (i, j) -> j < 10 ? Math.sin(0.13 * (j + 1) * Math.PI) : 0),
                Plain.scalar(0))
            .discretize(Discretization.ZOH, 1 / 48_000.0);
    double[] y = new double[228];
    DoubleCascade.of(string, Accuracy.tolerance(1e-4))
        .apply(
            new double[228],
            y,
            DoubleValues.of(
                20, i -> i < 10 ? Math.sin(0.2 * (i + 1) * Math.PI) / (i + 1) / (i + 1) : 0));
    assertClose(Plain.values("0.532357 -0.126347"), new double[] {y[0], y[227]}, 1e-6, "y");
  }

  @Test
  void responsesThatCancelForEveryInputStillShowAnInitialState() {
    double[] y = new double[6];
    DoubleCascade.of(
            Model.of("0.99 0; 0.04 0.95", "1; 1", "1 0; 1 -1").system(), Accuracy.exactFor(200))
        .apply(new double[3], y, new double[] {1, 0});
    assertClose(
        Plain.values("0.99 0.95 0.9801 0.9025 0.970299 0.857375"),
        y,
        4 * DoubleValues.ULP,
        "observer");
    y = new double[3];
    DoubleCascade.of(Model.of("0.9 0; 0 0.9", "1; 1", "1 -1").system(), Accuracy.tolerance(1e-6))
        .apply(new double[3], y, new double[] {1, 0});
    assertClose(Plain.values("0.9 0.81 0.729"), y, 4 * DoubleValues.ULP, "twins");
  }

  @Test
  void aGrowingModeThatNoInputReachesShowsOnlyIfItIsStarted() {
    double[] y = new double[3000];
    DoubleCascade plan =
        DoubleCascade.of(Model.of("2 0; 0 0.5", "0; 1", "1 1").system(), Accuracy.tolerance(1e-6));
    plan.apply(new double[3000], y, new double[] {1, 0});
    assertEquals(1024, y[9]);
    plan.apply(new double[3000], y, new double[] {0, 1});
    assertClose(Plain.values("0.25 0"), new double[] {y[1], y[2999]}, 0, plan);
    DoubleCascade.of(
            Model.of("2.875 1; -1.75 0", "1; -2", "1 0").system(), Accuracy.tolerance(1e-6))
        .apply(new double[3000], y, new double[] {3, -6});
    assertClose(Plain.values("2.625 0"), new double[] {y[0], y[2999]}, PROMISED, "cancelled");
  }

  @Test
  void aStateThatNoOutputSeesIsTrueOrIsSaidToBeUnknown() {
    double[] ones = DoubleValues.of(10_001, l -> 1);
    double[] y = new double[ones.length];
    Accuracy fine = Accuracy.tolerance(1e-12);
    ContinuousSystem cart =
        ContinuousSystem.of(
            Plain.rows("0 1; 0 -1"), Plain.rows("0; 1"), Plain.rows("0 1"), Plain.scalar(0));
    assertClose(
        Plain.values("999 1"),
        DoubleSimulation.of(cart, 0.1, fine).apply(ones, y, new double[2]),
        999 * PROMISED,
        "cart");
    DoubleStream stream =
        DoubleCascade.of(Model.of("40 0; 0 0.99", "1; 1", "0 1").system(), fine).newStream();
    stream.process(ones, 0, y, 0, 2);
    assertTrue(
        assertThrows(IllegalStateException.class, stream::state)
            .getMessage()
            .contains("no output sees"));
    ContinuousSystem runaway =
        ContinuousSystem.of(
            Plain.rows("1 0; 0 -0.01"), Plain.rows("1; 1"), Plain.rows("0 1"), Plain.scalar(0));
    double[] end =
        DoubleSimulation.of(runaway, 1, fine)
            .apply(Arrays.copyOf(ones, 4), new double[4], new double[2]);
    assertEquals(Math.expm1(3), end[0], 20 * PROMISED);
  }

  @Test
  void theGainIsThatOfTheLagsThatASignalCanMeet() {
    Model rod =
        new Model(
            Plain.matrix(40, 40, (i, j) -> i == j ? 0.41 : Math.abs(i - j) == 1 ? 0.3 : 0),
            Plain.matrix(40, 1, (i, j) -> i == 4 ? 1 : 0),
            Plain.matrix(1, 40, (i, j) -> j == 24 ? 1 : 0),
            Plain.scalar(0),
            false);
    for (int length : new int[] {33, 4097}) {
      var h = Exact.outputs(rod, Plain.widen(DoubleValues.of(length, l -> l == 0 ? 1 : 0)));
      DoubleCascade plan =
          DoubleCascade.of(rod.system(), Accuracy.tolerance(1e-3).withMaxLength(length));
      assertAtMost(1e-3 * Arrays.stream(h).sum(), plan.errorBound(), plan);
    }
  }
}
