package io.ssmcascade;

import static io.ssmcascade.testing.Checks.assertAtMost;
import static io.ssmcascade.testing.Checks.assertRefused;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.ssmcascade.model.StateSpace;
import io.ssmcascade.model.Timing;
import io.ssmcascade.testing.Design;
import io.ssmcascade.testing.DoubleValues;
import io.ssmcascade.testing.Model;
import io.ssmcascade.testing.NaiveSum;
import io.ssmcascade.testing.Plain;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Steady starts, copies and checkpoints, of plain streams and of channels. */
class DoubleLiveStreamTest {
  private static final double TOLERANCE = Double.BYTES == 8 ? 1e-12 : 1e-6;

  /** The contract's limit on rounding, with the tolerance. */
  private static final double ALLOWED = TOLERANCE + (Double.BYTES == 8 ? 1e-10 : 2e-5);

  private static final int LENGTH = 1500;

  private static List<DoubleCascade> plans() {
    Design design = Design.of(6, false, 0.03, Design.Band.values()[0]);
    StateSpace sections = design.system();
    StateSpace hippo = Model.hippo(24, 0.02);
    Accuracy within = Accuracy.tolerance(TOLERANCE);
    return List.of(
        DoubleCascade.of(sections, within),
        DoubleCascade.of(design.companion().system(), within),
        DoubleCascade.of(hippo, within),
        DoubleCascade.of(hippo, within, PlanOptions.DEFAULT.withSchedule(Schedule.PASSES)),
        DoubleCascade.of(hippo, Accuracy.stages(7)),
        DoubleCascade.of(sections, Accuracy.stages(10)),
        DoubleCascade.of(
            sections, Accuracy.stages(6), PlanOptions.DEFAULT.withSchedule(Schedule.SWEEP)));
  }

  private static Checkpoint stored(Checkpoint checkpoint) throws Exception {
    return (Checkpoint) ValuesTest.read(ValuesTest.bytes(checkpoint));
  }

  /**
   * A small filter takes a single sample by a short cut, which must know all that a stream does.
   */
  @Test
  void aSingleSampleKeepsTheStartAndTheLimitsOfItsStream() {
    StateSpace halving = Model.of("0.5", "1", "1").system();
    Accuracy accuracy = Accuracy.tolerance(TOLERANCE).withMaxLength(200);
    double[] one = {1};
    double[] y = {0};
    for (PlanOptions options : List.of(PlanOptions.DEFAULT, PlanOptions.FASTEST)) {
      DoubleCascade plan = DoubleCascade.of(halving, accuracy, options.withPieceLength(1));
      DoubleStream stream = plan.newStream();
      assertRefused(() -> stream.process(one, 1, y, 0, 1), "u");
      assertRefused(() -> stream.process(one, 0, y, -1, 1), "y");
      assertRefused(() -> stream.process(y, 0, y, 0, 1), "overlaps");

      stream.resetSteady();
      stream.process(one, y);
      assertEquals(2, y[0], 2 * ALLOWED);
      stream.resume(stream.copy().checkpoint());
      stream.process(one, y);
      assertEquals(2, y[0], 2 * ALLOWED);

      stream.reset(new double[] {4});
      stream.copy().process(one, y);
      assertEquals(3, y[0], 4 * ALLOWED);

      stream.reset();
      stream.process(new double[198], new double[198]);
      stream.resume(stream.checkpoint());
      stream.process(one, y);
      stream.process(one, y);
      assertEquals(1.5, y[0], 2 * ALLOWED);
      assertRefused(() -> stream.process(one, y), "at most 200");
      assertEquals(200, stream.position());
    }
  }

  @Test
  void aCopyGoesOnWithTheSameBitsAndACheckpointToTheAccuracy() throws Exception {
    Random random = new Random(22);
    for (DoubleCascade plan : plans()) {
      double gain = new NaiveSum(Model.of(plan.system()), LENGTH).sumFrom(0);
      for (int channels : new int[] {1, 3, 19}) {
        DoubleChannelStream stream = plan.newChannelStream(channels);
        if (random.nextBoolean()) {
          stream.resetSteady();
        }
        double[] u = DoubleValues.noise(LENGTH * channels, random);
        double[] y = new double[u.length];
        int cut = random.nextInt(LENGTH / 2);
        stream.process(u, 0, y, 0, cut);
        double[] copied = y.clone();
        double[] resumed = y.clone();
        DoubleChannelStream copy = stream.copy();
        DoubleChannelStream later = plan.newChannelStream(channels);
        later.resume(stored(stream.checkpoint()));
        stream.process(u, cut * channels, y, cut * channels, LENGTH - cut);
        copy.process(u, cut * channels, copied, cut * channels, LENGTH - cut);
        assertArrayEquals(y, copied, plan::toString);
        // A resumed stream makes checkpoints and copies of its own.
        later.process(u, cut * channels, resumed, cut * channels, 9);
        later.resume(later.copy().checkpoint());
        later.process(u, (cut + 9) * channels, resumed, (cut + 9) * channels, LENGTH - cut - 9);
        assertEquals(LENGTH, later.position());
        for (int i = 0; i < y.length; i++) {
          assertAtMost(2 * ALLOWED * gain, Math.abs(y[i] - resumed[i]), plan);
        }
      }
    }
  }

  @Test
  void aSteadyStreamOfAConstantNeverMovesAndHasTheRestingState() {
    StateSpace lag = Model.of("0.5", "1", "3").system();
    DoubleCascade plan = DoubleCascade.of(lag, Accuracy.tolerance(TOLERANCE));
    DoubleChannelStream both = plan.newChannelStream(2);
    both.resetSteady();
    double[] y = new double[4];
    both.process(new double[] {1, -2, 1, -2}, y);
    assertArrayEquals(new double[] {6, -12, 6, -12}, y);
    DoubleStream one = plan.newStream();
    one.resetSteady();
    one.process(new double[] {4, 4, 4, 4}, y);
    assertArrayEquals(new double[] {8}, one.state());
  }

  @Test
  void aCheckpointOfAnotherSystemOrWindowIsRefusedAndChangesNothing() {
    Accuracy within = Accuracy.tolerance(TOLERANCE);
    StateSpace lag = Model.of("0.5", "1", "3").system();
    DoubleStream stream = DoubleCascade.of(lag, within).newStream();
    stream.process(new double[] {1}, new double[1]);
    for (StateSpace other :
        List.of(Model.of("0.500000001", "1", "3").system(), lag.withTiming(Timing.OUTPUT_FIRST))) {
      Checkpoint foreign = DoubleCascade.of(other, within).newStream().checkpoint();
      assertRefused(() -> stream.resume(foreign), "another system");
    }
    assertRefused(
        () -> stream.resume(DoubleCascade.of(lag, Accuracy.stages(3)).newStream().checkpoint()),
        "window of 8");
    assertRefused(
        () -> stream.resume(DoubleCascade.of(lag, within).newChannelStream(2).checkpoint()),
        "channels");
    assertArrayEquals(new double[] {1}, stream.state());
    stream.process(new double[] {Double.NaN}, new double[1]);
    assertThrows(IllegalStateException.class, stream::checkpoint);
  }

  @Test
  void eachPaddingGivesSciPysValuesOnEveryChannel() {
    DoubleCascade plan =
        DoubleCascade.of(
            StateSpace.ofTransferFunction(
                Plain.rows("0.25 0.5 0.25")[0], Plain.rows("1 -0.5 0.25")[0]),
            Accuracy.tolerance(TOLERANCE));
    double[] u = {3, 1, 4, 1, 5, 9, 2, 6, 5, 3, 5, 8};
    assertEnds(DoubleZeroPhase.of(plan, Padding.EVEN, 9), u, 3.365371608975, 10.523184487916);
    assertEnds(DoubleZeroPhase.of(plan, Padding.CONSTANT, 4), u, 4.348760270514, 12.360924720764);
    assertEnds(DoubleZeroPhase.of(plan, Padding.ODD, 0), u, 4.348028580348, 8.604166666667);
    assertEnds(
        DoubleZeroPhase.of(plan, Padding.ODD, 5),
        Arrays.copyOf(u, 6),
        5.423923979203,
        16.036166826884);
    assertRefused(
        () -> DoubleZeroPhase.of(plan, Padding.EVEN, 12).apply(u, new double[12]), "padding");
  }

  /** The gain of both passes is under 3, and a padded input less its level under 16. */
  private static void assertEnds(DoubleZeroPhase filter, double[] u, double first, double last) {
    for (int channels : new int[] {1, 2, 9}) {
      double[] wide =
          DoubleValues.of(u.length * channels, i -> u[i / channels] * (i % channels + 1));
      double[] y = new double[wide.length];
      filter.applyChannels(wide, y, channels);
      for (int c = 0; c < channels; c++) {
        assertEquals(first, y[c] / (c + 1), 48 * ALLOWED);
        assertEquals(last, y[y.length - channels + c] / (c + 1), 48 * ALLOWED);
      }
    }
  }
}
