package io.ssmcascade;

import static io.ssmcascade.DoubleStreamStateTest.ALLOWED;
import static io.ssmcascade.DoubleStreamStateTest.TOLERANCE;
import static io.ssmcascade.DoubleStreamStateTest.feed;
import static io.ssmcascade.DoubleStreamStateTest.resumed;
import static io.ssmcascade.testing.Checks.assertClose;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ssmcascade.model.StateSpace;
import io.ssmcascade.operator.Matrix;
import io.ssmcascade.testing.DoubleValues;
import io.ssmcascade.testing.Plain;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The states, checkpoints and stages of long filters and combs. */
class DoubleFilterStateTest {
  /** Returns (1 − zero·z^−lag) / (1 − pole·z^−lag), whose denominator is padded with zeros. */
  private static StateSpace echoes(int lag, double zero, double pole, int coefficients) {
    return StateSpace.ofTransferFunction(
        IntStream.rangeClosed(0, lag).mapToDouble(k -> k == 0 ? 1 : k == lag ? -zero : 0).toArray(),
        IntStream.range(0, coefficients)
            .mapToDouble(k -> k == 0 ? 1 : k == lag ? -pole : 0)
            .toArray());
  }

  @Test
  void aCombWhoseZeroCancelsItsPoleKeepsItsState() throws Exception {
    DoubleCascade plan = DoubleCascade.of(echoes(50, 0.999, 0.999, 51), TOLERANCE);
    DoubleStream stream = plan.newStream();
    feed(stream, 50_000, 1);
    double expected = 1000 * (1 - Math.pow(0.999, 1000));
    assertEquals(expected, stream.state()[0], 1000 * ALLOWED);
    stream = resumed(plan, stream);
    assertEquals(1, feed(stream, 50, 1)[49], ALLOWED);
    assertEquals(1 + 0.999 * expected, stream.state()[49], 1000 * ALLOWED);
  }

  @ParameterizedTest
  @CsvSource({"0.01, 101, 128", "0.01, 101, 0", "0.01, 290, 0", "0.6, 290, 128", "0.6, 101, 3"})
  void aCombHasItsStateAndResumes(double pole, int coefficients, int hint) throws Exception {
    DoubleCascade plan =
        DoubleCascade.of(
            echoes(100, 0, pole, coefficients),
            TOLERANCE,
            hint == 0 ? PlanOptions.DEFAULT : PlanOptions.DEFAULT.withPieceLength(hint));
    DoubleStream stream = plan.newStream();
    int length = 30_017;
    double[] u = DoubleValues.noise(length + 300, new Random(1));
    var w = Plain.widen(u);
    for (int l = 100; l < w.length; l++) {
      w[l] += pole * w[l - 100];
    }
    double[] y = new double[u.length];
    stream.process(u, 0, y, 0, length);
    double allowed = ALLOWED / (1 - pole);
    var state = IntStream.range(0, coefficients - 1).mapToDouble(i -> w[length - 1 - i]).toArray();
    assertClose(state, stream.state(), allowed, plan);
    resumed(plan, stream).process(u, length, y, length, 300);
    assertClose(w, y, allowed, plan);
  }

  @ParameterizedTest
  @ValueSource(doubles = {Double.NaN, Double.MAX_VALUE / 1e8})
  void aCheckpointForgetsWhatTheOutputsForget(double spike) throws Exception {
    var taps = new Random(2).doubles(1000, -1, 1).toArray();
    var cic =
        IntStream.rangeClosed(0, 300).mapToDouble(k -> k == 0 ? 1 : k == 300 ? -1 : 0).toArray();
    assertForgets(
        StateSpace.ofTransferFunction(taps, Plain.values("1 -0.5")),
        spike,
        2 * Arrays.stream(taps).sum(),
        2 * Arrays.stream(taps).map(Math::abs).sum());
    assertForgets(StateSpace.ofTransferFunction(cic, Plain.values("1 -1")), spike, 300, 300);
    assertForgets(echoes(50, 0.999, 0.999, 51), spike, 1, 1);
  }

  private static void assertForgets(StateSpace filter, double spike, double level, double gain)
      throws Exception {
    DoubleCascade plan = DoubleCascade.of(filter, TOLERANCE);
    DoubleStream stream = plan.newStream();
    feed(stream, 1, spike);
    feed(stream, (int) plan.memory() - 1, 1);
    for (var output : feed(resumed(plan, stream), 2000, 1)) {
      assertEquals(level, output, gain * ALLOWED, plan::describe);
    }
  }

  /** Trailing zeros add poles at zero, which sections in parallel cannot keep apart. */
  @ParameterizedTest
  @CsvSource({"1, 4, sections", "1, 4, recurrence", "1, 6, sections", "64, 171, comb"})
  void statesPastTheLastCoefficientAreStillTheTrueOnes(int spacing, int size, String solver) {
    var a = Arrays.copyOf(Plain.values("1"), size);
    var b = Arrays.copyOf(Plain.values("0.3"), 2 * spacing + 1);
    a[spacing] = 0.970695576372866;
    b[spacing] = 0.1;
    b[2 * spacing] = -0.7;
    PlanOptions options =
        PlanOptions.DEFAULT.withStrict(!solver.equals("recurrence")).withSolver(solver);
    DoubleStream stream =
        DoubleCascade.of(StateSpace.ofTransferFunction(b, a), TOLERANCE, options).newStream();
    double[] u = DoubleValues.noise(5000, new Random(size));
    stream.process(u, new double[u.length]);
    var w = Plain.widen(u);
    for (int l = spacing; l < w.length; l++) {
      w[l] -= a[spacing] * w[l - spacing];
    }
    double[] state = stream.state();
    for (int i = 0; i < size - 1; i++) {
      assertEquals(w[w.length - 1 - i], state[i], ALLOWED / (1 - a[spacing]), "state " + i);
    }
  }

  /** Eight poles at 7/8 make the state 1e7 times the input, and the numerator cancels them. */
  @Test
  void aStateThatDwarfsTheOutputsIsResumedToTheirAccuracy() throws Exception {
    Random random = new Random(3);
    var taps = random.ints(200, -8, 9).mapToDouble(tap -> tap).toArray();
    var a = Arrays.copyOf(Plain.values("1"), 9);
    var b = Arrays.copyOf(taps, taps.length + 8);
    for (int pole = 0; pole < 8; pole++) {
      for (var polynomial : Arrays.asList(a, b)) {
        for (int k = polynomial.length - 1; k > 0; k--) {
          polynomial[k] -= 0.875 * polynomial[k - 1];
        }
      }
    }
    DoubleCascade plan = DoubleCascade.of(StateSpace.ofTransferFunction(b, a), TOLERANCE);
    DoubleStream stream = plan.newStream();
    feed(stream, 3000, 0.7f);
    double gain = Arrays.stream(taps).map(Math::abs).sum();
    for (var output : feed(resumed(plan, stream), 1000, 0.7f)) {
      assertEquals(0.7f * Arrays.stream(taps).sum(), output, gain * DoubleValues.ROUNDING);
    }
  }

  /** Direct sums would take some seconds here. */
  @Test
  void aLongFilterIsResumed() throws Exception {
    Random random = new Random(4);
    var taps = random.doubles(48_000, -1, 1).toArray();
    DoubleCascade plan =
        DoubleCascade.of(StateSpace.ofTransferFunction(taps, Plain.values("1")), TOLERANCE);
    double[] u = DoubleValues.noise(100_000, random);
    double[] y = new double[u.length];
    DoubleStream stream = plan.newStream();
    stream.process(u, 0, y, 0, 50_000);
    stream = resumed(plan, stream);
    stream.process(u, 50_000, y, 50_000, 10);
    stream.copy().process(u, 50_010, y, 50_010, 49_990);
    double gain = Arrays.stream(taps).map(Math::abs).sum();
    for (int l = 50_000; l < u.length; l += 499) {
      double sum = 0;
      for (int k = 0; k < taps.length; k++) {
        sum += taps[k] * u[l - k];
      }
      assertEquals(sum, y[l], gain * ALLOWED);
    }
  }

  /** Under an exact window the state that an output reads has lost x₀ when that output has. */
  @Test
  void anExactWindowForgetsAnInitialStateOnTime() throws Exception {
    DoubleCascade plan = DoubleCascade.of(echoes(450, 0.5, 1, 451), Accuracy.stages(12));
    DoubleStream stream = plan.newStream(DoubleValues.of(450, i -> 1));
    feed(stream, 4000, 0);
    stream = resumed(plan, stream);
    assertEquals(0.5, feed(stream, 95, 0)[94], ALLOWED);
    assertEquals(1, stream.state()[7], ALLOWED);
    assertEquals(0.5, feed(stream, 1, 0)[0], ALLOWED);
    assertEquals(0, stream.state()[7]);
    assertEquals(0, feed(stream, 1, 0)[0], ALLOWED);
  }

  @Test
  void aWindowThatEndsBeforeTheFirstTapGivesZeros() {
    Random random = new Random(5);
    for (int i = 0; i < 10; i++) {
      var b =
          IntStream.range(0, 29)
              .mapToDouble(k -> k > 0 && k % 7 == 0 ? random.nextGaussian() : 0)
              .toArray();
      var a = Arrays.copyOf(Plain.values("1"), 15);
      a[7] = random.nextDouble(-1.5, 1.5);
      a[14] = 0.8;
      DoubleCascade plan =
          DoubleCascade.of(StateSpace.ofTransferFunction(b, a), Accuracy.stages(2));
      assertEquals(
          0, Plain.max(Plain.widen(DoubleValues.apply(plan, DoubleValues.noise(100, random)))));
    }
  }

  @Test
  void aStateThatMeetsOnlyFaintTapsKeepsItsDigits() {
    var taps = IntStream.range(0, 600).mapToDouble(k -> Math.exp(-k / 15.0)).toArray();
    DoubleCascade plan =
        DoubleCascade.of(StateSpace.ofTransferFunction(taps, Plain.values("1")), TOLERANCE);
    double[] y = new double[99];
    plan.apply(new double[y.length], y, DoubleValues.of(599, i -> i == 500 ? 1 : 0));
    assertClose(Arrays.copyOfRange(taps, 501, 600), y, taps[501] * ALLOWED, plan);
  }

  @Test
  void tapsInPlaceOfStagesCountTheStagesThatTheyKeepAndNameTheirMethod() {
    int m = 300;
    StateSpace modes =
        StateSpace.of(
            Matrix.banded(m, m, 0, 0, (i, j) -> 0.3 * Math.cos(i)),
            Matrix.of(m, 1, (i, j) -> 1),
            Matrix.of(1, m, (i, j) -> 1),
            Matrix.of(1, 1, (i, j) -> 0));
    DoubleCascade stages =
        DoubleCascade.of(modes, TOLERANCE, PlanOptions.DEFAULT.withSolver("cascade"));
    DoubleCascade taps =
        DoubleCascade.of(modes, TOLERANCE, PlanOptions.DEFAULT.withSolver("partitioned"));
    assertTrue(taps.bytes() > stages.bytes(), taps::describe);
    assertEquals(stages.stages(), taps.stages());
    assertTrue(taps.toString().endsWith("by partitioned"), taps::toString);
  }

  @ParameterizedTest
  @CsvSource({"450, 451, 0.5", "50, 50, 0.7", "37, 111, 0.7", "700, 1, 0.9", "100, 1, 0.99"})
  void everyLagBelowTheStatedWindowIsKept(int lag, int otherLag, double pole) {
    var b = Arrays.copyOf(Plain.values("1"), lag + 1);
    var a = Arrays.copyOf(Plain.values("1"), Math.max(otherLag, otherLag > 1 ? lag : 0) + 1);
    b[lag] = 1;
    a[otherLag] -= pole;
    DoubleCascade plan =
        DoubleCascade.of(StateSpace.ofTransferFunction(b, a), Accuracy.tolerance(1e-2));
    var h = Arrays.copyOf(b, 1 << plan.stages());
    for (int k = otherLag; k < h.length; k++) {
      h[k] += pole * h[k - otherLag];
    }
    double[] y = DoubleValues.apply(plan, DoubleValues.of(h.length, l -> l == 0 ? 1 : 0));
    assertClose(h, y, DoubleValues.ROUNDING, plan.describe());
  }
}
