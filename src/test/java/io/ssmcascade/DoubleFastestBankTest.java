package io.ssmcascade;

import static io.ssmcascade.testing.Checks.assertAtMost;
import static io.ssmcascade.testing.Checks.assertClose;
import static io.ssmcascade.testing.Checks.assertRefused;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;

import io.ssmcascade.model.ComplexModes;
import io.ssmcascade.model.Discretization;
import io.ssmcascade.model.StateSpace;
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

/** Channels in the lanes, on the systems and inputs that are hardest for them. */
class DoubleFastestBankTest {
  /** Returns a layer as S4D-Lin starts it, with steps from 0.001 to 0.1. */
  static List<StateSpace> layer(int channels, int modes) {
    Random random = new Random(317);
    return IntStream.range(0, channels)
        .mapToObj(
            c ->
                ComplexModes.of(
                        ComplexModes.Output.CONJUGATE_PAIRS,
                        IntStream.range(0, modes).mapToDouble(n -> -0.5).toArray(),
                        IntStream.range(0, modes).mapToDouble(n -> Math.PI * n).toArray(),
                        Matrix.of(modes, 1, (i, j) -> 1),
                        Matrix.of(modes, 1, (i, j) -> 0),
                        Matrix.of(1, modes, (i, j) -> random.nextGaussian()),
                        Matrix.of(1, modes, (i, j) -> random.nextGaussian()))
                    .continuous(Matrix.of(1, 1, (i, j) -> 0))
                    .discretize(Discretization.ZOH, 0.001 * Math.pow(100, c / (channels - 1.0))))
        .toList();
  }

  private static Model rotation(double radius, double angle) {
    double re = radius * Math.cos(angle);
    double im = radius * Math.sin(angle);
    return Model.of(re + " " + -im + "; " + im + " " + re, "1; 0.5", "1 -1");
  }

  @Test
  void everyChannelOfALayerIsPlannedInClosedForm() {
    DoubleBank bank = DoubleBank.of(layer(128, 32), Accuracy.tolerance(1e-6), PlanOptions.FASTEST);
    for (int c = 0; c < 128; c++) {
      assertNotNull(bank.channel(c).response(), "channel " + c);
    }
  }

  @Test
  @Tag("slow")
  void aLayerKeepsItsBoundsOnItsWorstInput() {
    List<Model> models = layer(9, 32).stream().map(Model::of).toList();
    int length = 4096;
    List<NaiveSum> oracles = models.stream().map(model -> new NaiveSum(model, length)).toList();
    var worst = oracles.stream().map(NaiveSum::worstInput).toList();
    double[] u = DoubleValues.of(9 * length, i -> worst.get(i % 9)[i / 9]);
    Accuracy accuracy = Accuracy.tolerance(1e-6).withMaxLength(length);
    DoubleBankScenario s =
        DoubleBankScenario.of(models, accuracy, PlanOptions.FASTEST, 1e-6, length, 1, u);
    for (double[] y : everyWay(s)) {
      for (int c = 0; c < 9; c++) {
        double gain = oracles.get(c).sumFrom(0);
        assertAtMost(1e-6 * gain, s.bank().errorBound(c), c);
        assertAtMost(DoubleValues.ROUNDING * gain, s.bank().roundingEstimate(c), c);
        double allowed = s.bank().errorBound(c) + s.bank().roundingEstimate(c);
        assertClose(oracles.get(c).apply(s.column(u, 0, c)), s.column(y, 0, c), allowed, c);
      }
    }
  }

  /** In float, rounding such a pole alone moves the response by more than the limit. */
  @Test
  void slowModesKeepTheRoundingLimitAtResonance() {
    var angles = List.of(0.0, 1e-3, Math.PI / 2, 2.0, Math.PI, 0.3);
    List<Model> models =
        IntStream.range(0, 6).mapToObj(c -> rotation(c < 5 ? 0.99995 : 1, angles.get(c))).toList();
    int length = 20_000;
    double[] u = DoubleValues.of(6 * length, i -> 0.9 * Math.cos(angles.get(i % 6) * (i / 6)));
    DoubleBankScenario s =
        DoubleBankScenario.of(
            models, Accuracy.exactFor(length), PlanOptions.FASTEST, 0, length, 1, u);
    List<double[]> outputs = everyWay(s);
    for (int c = 0; c < 6; c++) {
      assertNotNull(s.bank().channel(c).response());
      Model model = models.get(c);
      // The naive sum would take seconds here. In double the recurrence errs by under 1e-11.
      var x = Plain.values("0 0");
      var expected = Plain.widened(s.column(u, 0, c));
      for (int l = 0; l < length; l++) {
        x = Plain.times(model.a(), x);
        x[0] += model.b()[0][0] * expected[l];
        x[1] += model.b()[1][0] * expected[l];
        expected[l] = Plain.times(model.c(), x)[0];
      }
      double gain = new NaiveSum(model, length).sumFrom(0);
      for (double[] y : outputs) {
        assertClose(expected, s.column(y, 0, c), DoubleValues.ROUNDING * gain, c);
      }
    }
  }

  /** Sequences take their tokens in pairs, whose periods need not end together. */
  @Test
  void aSequenceOfTokensHasTheBitsThatItHasAlone() {
    int channels = 19;
    DoubleBank bank =
        DoubleBank.of(layer(channels, 5), Accuracy.tolerance(1e-6), PlanOptions.FASTEST);
    DoubleBankStream together = bank.newStream(3);
    List<DoubleBankStream> alone = IntStream.range(0, 3).mapToObj(b -> bank.newStream(1)).toList();
    Random random = new Random(318);
    double[] y = new double[3 * channels];
    double[] own = new double[channels];
    for (int l = 0; l < 400; l++) {
      if (l == 77) {
        together.reset(1);
        alone.get(1).reset();
      }
      double[] u = DoubleValues.noise(y.length, random);
      together.process(u, y);
      for (int b = 0; b < 3; b++) {
        alone.get(b).process(Arrays.copyOfRange(u, b * channels, (b + 1) * channels), own);
        assertArrayEquals(own, Arrays.copyOfRange(y, b * channels, (b + 1) * channels));
      }
    }
  }

  /** Returns the outputs of a batch, of tokens, and of a prompt, a checkpoint and then tokens. */
  private static List<double[]> everyWay(DoubleBankScenario s) {
    double[] tokens = s.blank();
    double[] prompted = s.blank();
    DoubleBankStream first = s.bank().newStream(1);
    DoubleBankStream second = s.bank().newStream(1);
    int prompt = s.length() * 3 / 4 + 5;
    s.feed(second, s.u(), prompted, 0, prompt);
    for (int l = 0; l < s.length(); l++) {
      s.feed(first, s.u(), tokens, l, l + 1);
      if (l == prompt + 200) {
        second.resume(second.checkpoint());
      }
      if (l >= prompt) {
        s.feed(second, s.u(), prompted, l, l + 1);
      }
    }
    return List.of(s.output(s.u()), tokens, prompted);
  }

  @Test
  void theErrorBoundHoldsWhereItIsAttained() {
    // Equal real modes decay together, so the bound on their tail is the tail itself.
    Model model =
        new Model(
            Plain.matrix(40, 40, (i, j) -> i == j ? 0.95 : 0),
            Plain.matrix(40, 1, (i, j) -> 1),
            Plain.matrix(1, 40, (i, j) -> 1),
            Plain.scalar(0),
            false);
    double[] u = DoubleValues.of(2000, l -> 1);
    DoubleBankScenario s =
        DoubleBankScenario.of(
            List.of(model), Accuracy.tolerance(1e-2), PlanOptions.FASTEST, 1e-2, 2000, 1, u);
    double bound = s.bank().errorBound(0);
    assertAtMost(1e-2 * 800, bound, "the bound");
    assertEquals(800 - bound, s.output(u)[1999], 800 * DoubleValues.ROUNDING);
  }

  @Test
  void aWeakCouplingIsNotTakenForRounding() {
    List<Model> models =
        List.of(
            Model.of("0 0; 1e-15 0", "1e15; 0", "0 1"),
            Model.of("0.9 0; 1e-15 0.9", "1e15; 0", "0 1"),
            Model.of("0.9 1e-15; 1e-15 0.9", "1e15; 0", "0 1"),
            Model.of("0.9 -1e-15; 1e-15 0.9", "1e15; 0", "0 1"));
    double[] u = DoubleValues.noise(4 * 100, new Random(321));
    DoubleBankScenario s =
        DoubleBankScenario.of(models, Accuracy.exactFor(100), PlanOptions.FASTEST, 0, 100, 1, u);
    s.assertRight(u, s.output(u));
  }

  @Test
  void channelsWithOneDenseMatrixShareItsPowers() {
    Random random = new Random(318);
    var a = Model.of(Model.hippo(24, 0.01)).a();
    List<Model> models =
        IntStream.range(0, 19).mapToObj(c -> Model.around(a, 1, 1, random)).toList();
    double[] u = DoubleValues.noise(2 * 1024 * 19, random);
    DoubleBankScenario s =
        DoubleBankScenario.of(models, Accuracy.exactFor(1024), PlanOptions.FASTEST, 0, 1024, 2, u);
    for (int c = 0; c < 19; c++) {
      assertNotNull(s.bank().channel(c).response(), "channel " + c);
    }
    s.assertRight(u, s.output(u));
  }

  @Test
  void aSharedMatrixThatDoesNotDecayIsRefusedWhenItIsPlanned() {
    List<StateSpace> systems =
        IntStream.range(1, 6)
            .mapToObj(c -> Model.of("1 0; 1 0.5", "1; 0", "1 " + c).system())
            .toList();
    assertRefused(
        () -> DoubleBank.of(systems, Accuracy.tolerance(1e-6), PlanOptions.FASTEST), "system 0");
  }

  @Test
  void channelsThatTheLanesCannotServeRunTheirOwnPlans() {
    List<Model> models =
        List.of(
            Model.of("1.01", "1", "1"),
            Model.of("0.9 0; 0 0.9000001", "1; 1", "1 -1"),
            Model.of("0.9 0; 1 0.9", "1; 0", "0 1"),
            Model.of("0.5 0; 0 0", "1; 1", "0 0"),
            Model.of("0 0 0; 0 0.5 0; 0 0 0.5", "1; 0; 2", "1 1 1"));
    double[] u = DoubleValues.noise(5 * 300, new Random(319));
    DoubleBankScenario s =
        DoubleBankScenario.of(models, Accuracy.exactFor(300), PlanOptions.FASTEST, 0, 300, 1, u);
    for (int c = 0; c < 3; c++) {
      assertNull(s.bank().channel(c).response(), "channel " + c);
    }
    double[] y = s.output(u);
    for (int c = 0; c < 5; c++) {
      double[] column = s.column(u, 0, c);
      NaiveSum oracle = new NaiveSum(models.get(c), 300);
      assertClose(oracle.apply(column), s.column(y, 0, c), oracle.rounding(DoubleValues.ULP), c);
    }
  }
}
