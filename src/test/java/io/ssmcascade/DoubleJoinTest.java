package io.ssmcascade;

import static io.ssmcascade.testing.Checks.assertAtMost;
import static io.ssmcascade.testing.Checks.assertClose;
import static io.ssmcascade.testing.Checks.assertRefused;
import static io.ssmcascade.testing.DoubleValues.ROUNDING;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ssmcascade.model.Discretization;
import io.ssmcascade.testing.DoubleValues;
import io.ssmcascade.testing.Mesh;
import io.ssmcascade.testing.Model;
import io.ssmcascade.testing.Plain;
import io.ssmcascade.testing.Rig;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Systems that are joined and planned part by part, against the parts' plain recurrences. */
class DoubleJoinTest {
  private static final int LENGTH = 12_000;
  private static final double TOLERANCE = 1e-7;

  /** An update-first system of three states, whose poles are within 0.9. */
  private static Rig mixer(int inputs, int outputs, Random random) {
    return Rig.of(
        Model.around(
            Plain.matrix(3, 3, (i, j) -> random.nextDouble(-0.3, 0.3)), inputs, outputs, random));
  }

  /** Each has died out within the length. */
  private static Rig rig(String name) {
    Random random = new Random(name.length());
    return switch (name) {
      case "reverb" -> Rig.reverb(new int[] {97, 113, 131, 149}, new int[] {53, 17});
      case "cabinet" -> Rig.taps(700, random).then(Rig.biquad()).then(mixer(1, 1, random));
      case "nested" ->
          Rig.biquad().then(Rig.comb(211, 0.5).plus(Rig.taps(300, random).then(Rig.biquad())));
      case "stereo" -> mixer(2, 1, random).then(Rig.comb(450, -0.3)).then(mixer(1, 2, random));
      case "wide" ->
          Rig.comb(450, 0.3)
              .then(mixer(1, 2, random))
              .then(mixer(2, 1, random))
              .plus(mixer(1, 3, random).then(mixer(3, 1, random)));
      case "dry" -> Rig.comb(450, 0.3).plus(Rig.filter(Plain.values("0.5"), Plain.values("1")));
      default -> Rig.taps(60, random).then(Rig.biquad());
    };
  }

  private static DoubleCascade plan(Rig rig, Accuracy accuracy) {
    DoubleCascade plan =
        DoubleCascade.of(rig.system(), accuracy, PlanOptions.DEFAULT.withSolver("join"));
    assertEquals("join", plan.method());
    return plan;
  }

  private static double gain(Rig rig) {
    return Math.max(rig.gain(0, LENGTH), rig.gain(rig.system().outputs() - 1, LENGTH));
  }

  @ParameterizedTest
  @ValueSource(strings = {"reverb", "cabinet", "nested", "stereo", "wide", "dry", "small"})
  void theBoundIsTrueAndWithinTheTolerance(String name) {
    Rig rig = rig(name);
    double gain = gain(rig);
    var worst = rig.worstInput(0, LENGTH);
    double[] u = DoubleValues.of(worst.length, i -> worst[i]);
    var expected = rig.apply(worst);
    for (double tolerance : Plain.values("0.3 1e-3 1e-9")) {
      DoubleCascade plan = plan(rig, Accuracy.tolerance(tolerance));
      assertAtMost(tolerance * gain, plan.errorBound(), plan);
      double rounding = Math.min(plan.roundingEstimate(), ROUNDING * gain);
      assertClose(expected, DoubleValues.apply(plan, u), plan.errorBound() + rounding, plan);
    }
    DoubleCascade exact = plan(rig, Accuracy.exactFor(LENGTH));
    assertEquals(0, exact.errorBound());
    assertClose(expected, DoubleValues.apply(exact, u), ROUNDING * gain, exact);
  }

  @ParameterizedTest
  @ValueSource(strings = {"reverb", "nested", "stereo", "wide"})
  void theBitsAreTheSameInPiecesAndOnThreads(String name) {
    Random random = new Random(1);
    DoubleCascade plan = plan(rig(name), Accuracy.tolerance(1e-2));
    int p = plan.system().inputs();
    int length = 400_000;
    double[] u = DoubleValues.noise(length * p, random);
    double[] whole = DoubleValues.apply(plan, u);
    double[] y = new double[whole.length];
    DoubleStream stream = plan.newStream();
    for (int at = 0, count; at < length; at += count) {
      count = Math.min(length - at, 1 + random.nextInt(1 << random.nextInt(14)));
      stream.process(u, at * p, y, at * p, count);
    }
    assertArrayEquals(whole, y);

    int[] slices = {1};
    Arrays.fill(y, 0);
    plan.apply(
        u,
        y,
        task -> {
          slices[0]++;
          task.run();
        },
        3);
    assertEquals(3, slices[0]);
    assertArrayEquals(whole, y);
  }

  @ParameterizedTest
  @ValueSource(strings = {"reverb", "cabinet"})
  void aNaNLeavesThePastAloneAndIsForgotten(String name) {
    DoubleCascade plan = plan(rig(name), Accuracy.tolerance(1e-3));
    int at = 1001;
    int clean = at + (int) plan.memory();
    double[] u = DoubleValues.noise(clean + 3000, new Random(2));
    double[] expected = DoubleValues.apply(plan, u);
    u[at] = Double.NaN;
    double[] y = new double[u.length];
    DoubleStream stream = plan.newStream();
    stream.process(u, y);
    assertArrayEquals(Arrays.copyOf(expected, at), Arrays.copyOf(y, at));
    assertArrayEquals(
        Arrays.copyOfRange(expected, clean, y.length), Arrays.copyOfRange(y, clean, y.length));
    assertEquals(u.length, stream.checkpoint().position());
  }

  @ParameterizedTest
  @ValueSource(strings = {"reverb", "wide"})
  void channelsAreEachTheirOwnSignal(String name) {
    Rig rig = rig(name);
    DoubleCascade plan = plan(rig, Accuracy.tolerance(1e-3));
    int length = 150_000;
    double[] u = DoubleValues.noise(3 * length, new Random(3));
    double[] y = new double[u.length];
    plan.applyChannels(u, y, 3);
    var last = rig.apply(Plain.every(Plain.widened(u), 2, 3));
    double allowed = plan.errorBound() + ROUNDING * gain(rig);
    assertClose(last, Plain.every(Plain.widened(y), 2, 3), allowed, plan);
    double[] sliced = new double[u.length];
    plan.applyChannels(u, sliced, 3, Runnable::run, 2);
    assertArrayEquals(y, sliced);
  }

  @ParameterizedTest
  @ValueSource(strings = {"reverb", "cabinet", "nested", "stereo", "wide"})
  void statesAreThePartsOwnThroughACheckpoint(String name) throws Exception {
    Random random = new Random(4);
    Rig rig = rig(name);
    DoubleCascade plan = plan(rig, Accuracy.tolerance(TOLERANCE));
    double[] start = DoubleValues.noise(rig.system().states(), random);
    var state = Plain.widened(start);
    // The states act as earlier inputs of at most 1 would, and no part has a larger gain than this.
    double allowed = 2 * (TOLERANCE + ROUNDING) * Math.max(gain(rig), 100);
    DoubleStream stream = plan.newStream(start);
    for (int length : new int[] {37, 1500, 700}) {
      double[] u = DoubleValues.noise(length * rig.system().inputs(), random);
      double[] y = new double[u.length];
      stream.process(u, y);
      assertClose(rig.apply(Plain.widened(u), state), y, allowed, plan);
      assertClose(state, stream.state(), allowed, plan);
      Checkpoint saved = stream.checkpoint();
      stream = plan.newStream();
      stream.resume(saved);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 5, 10})
  void stagesCutTheTapsOfTheWhole(int stages) {
    Rig rig = rig("nested");
    int window = 1 << stages;
    DoubleCascade plan = plan(rig, Accuracy.stages(stages));
    var taps = rig.impulse(0, LENGTH);
    double tail = Arrays.stream(taps).skip(window + 1).map(Math::abs).sum();
    double gain = gain(rig);
    assertEquals(tail, plan.errorBound(), 1e-8 * gain);
    Arrays.fill(taps, window + 1, LENGTH, 0);
    double[] u = DoubleValues.of(LENGTH, l -> l == 0 ? 1 : 0);
    assertClose(taps, DoubleValues.apply(plan, u), ROUNDING * gain, plan);

    // The state is what the last window of inputs leaves.
    double[] noise = DoubleValues.noise(window + 50, new Random(5));
    DoubleStream stream = plan.newStream(DoubleValues.of(rig.system().states(), i -> 1));
    stream.process(noise, new double[noise.length]);
    var state = Plain.widened(new double[rig.system().states()]);
    rig.apply(Arrays.copyOfRange(Plain.widened(noise), 50, noise.length), state);
    assertClose(state, stream.state(), ROUNDING * gain, plan);
  }

  @ParameterizedTest
  @ValueSource(strings = {"reverb", "cabinet"})
  void partsThatAreNotStrictKeepTheBound(String name) {
    Rig rig = rig(name);
    DoubleCascade plan =
        DoubleCascade.of(rig.system(), Accuracy.tolerance(TOLERANCE), PlanOptions.FASTEST);
    assertEquals("join", plan.method());
    double[] u = DoubleValues.noise(LENGTH, new Random(12));
    double[] y = new double[LENGTH];
    plan.apply(u, y, Runnable::run, 2);
    assertClose(rig.apply(Plain.widened(u)), y, (TOLERANCE + ROUNDING) * gain(rig), plan);
  }

  @Test
  @Tag("slow")
  void aSparseModelAndADiagonalStayWhatTheyAre() {
    Random random = new Random(13);
    Mesh mesh = Mesh.plate(21, 0, 0, 0, 1, random);
    Rig plate =
        new Rig(
            mesh.system().discretize(Discretization.BACKWARD_EULER, 1e-2),
            Rig.of(mesh.discrete(1, 1e-2)).recurrence());
    Rig modes =
        Rig.of(
            Model.around(Plain.matrix(420, 420, (i, j) -> i == j ? i / 500.0 : 0), 1, 1, random));
    Rig rig = plate.then(modes).then(Rig.biquad());
    double[] u = DoubleValues.noise(300, random);
    var expected = rig.apply(Plain.widened(u));
    double allowed = (1e-4 + ROUNDING) * rig.gain(0, 300);
    for (PlanOptions options : new PlanOptions[] {PlanOptions.DEFAULT, PlanOptions.FASTEST}) {
      DoubleCascade plan = DoubleCascade.of(rig.system(), Accuracy.tolerance(1e-4), options);
      assertTrue(plan.describe().contains("441 states by reduction"), plan::describe);
      assertClose(expected, DoubleValues.apply(plan, u), allowed, plan);
    }
  }

  @Test
  void partsThatCancelKeepTheRoundingOfTheWhole() {
    Rig taps = Rig.taps(500, new Random(6));
    Rig rig = taps.plus(taps.then(Rig.filter(Plain.values("-0.9999"), Plain.values("1"))));
    DoubleCascade plan = plan(rig, Accuracy.tolerance(TOLERANCE));
    double[] u = DoubleValues.noise(3000, new Random(7));
    double allowed = (TOLERANCE + ROUNDING) * gain(rig);
    assertClose(rig.apply(Plain.widened(u)), DoubleValues.apply(plan, u), allowed, plan);
  }

  @Test
  void aPoleThatAnotherPartCancelsIsPlannedAsOneSystem() {
    Rig sum = Rig.filter(Plain.values("1"), Plain.values("1 -1"));
    Rig average = Rig.filter(Rig.ends(1, 48, -1), Plain.values("1")).then(sum);
    DoubleCascade plan = DoubleCascade.of(average.system(), Accuracy.tolerance(TOLERANCE));
    double[] u = DoubleValues.noise(500, new Random(8));
    double allowed = 48 * (TOLERANCE + ROUNDING);
    assertClose(average.apply(Plain.widened(u)), DoubleValues.apply(plan, u), allowed, plan);
  }

  @Test
  void aPartThatGrowsIsRefusedWithoutTheMatricesOfTheWhole() {
    Rig rig = Rig.comb(20_000, 0.5).then(Rig.filter(Plain.values("1"), Plain.values("1 -1.01")));
    assertRefused(
        () -> DoubleCascade.of(rig.system(), Accuracy.tolerance(TOLERANCE)),
        "a part",
        "do not decay");
  }

  @Test
  void theAdjointAndASteadyStartGoByTheParts() {
    Random random = new Random(9);
    Rig rig = mixer(2, 1, random).then(Rig.comb(30_000, 0.3)).then(mixer(1, 3, random));
    DoubleCascade plan = DoubleCascade.of(rig.system(), Accuracy.tolerance(TOLERANCE));
    int length = 30_020;
    double[] g = DoubleValues.of(3 * length, i -> i == 3 * length - 2 ? 1 : 0);
    double[] gradient = new double[2 * length];
    plan.applyAdjoint(g, gradient);
    var taps = Plain.every(rig.impulse(1, length), 1, 3);
    double allowed = (TOLERANCE + ROUNDING) * 100;
    for (int lag = 29_990; lag < length; lag++) {
      assertEquals(taps[lag], gradient[2 * (length - 1 - lag) + 1], allowed);
    }

    Rig reverb = rig("reverb");
    double[] y = new double[10];
    DoubleCascade.of(reverb.system(), Accuracy.tolerance(TOLERANCE))
        .applySteady(DoubleValues.of(10, l -> 1), y);
    // Each comb settles at 1 / (1 − 0.8), and an allpass at 1.
    assertEquals(20, y[9], 20 * ROUNDING);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aReverbAndACabinetArePlannedInLittleMemory(boolean isReverb) {
    Rig rig =
        isReverb
            ? Rig.reverb(new int[] {1309, 1637, 1811, 1931}, new int[] {223, 73})
            : Rig.taps(4096, new Random(10)).then(Rig.biquad());
    DoubleCascade plan = DoubleCascade.of(rig.system(), Accuracy.tolerance(1e-9));
    assertEquals("join", plan.method());
    assertTrue(plan.bytes() < 1 << 20, plan::describe);
    double[] u = DoubleValues.noise(9000, new Random(11));
    double allowed = (1e-9 + ROUNDING) * rig.gain(0, u.length);
    assertClose(rig.apply(Plain.widened(u)), DoubleValues.apply(plan, u), allowed, plan);
  }
}
