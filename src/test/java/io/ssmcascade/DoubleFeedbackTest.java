package io.ssmcascade;

import static io.ssmcascade.testing.Checks.assertClose;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.ssmcascade.model.StateSpace;
import io.ssmcascade.model.Timing;
import io.ssmcascade.testing.DoubleValues;
import io.ssmcascade.testing.Plain;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ForkJoinPool;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A growing system that the caller's controller holds steady follows the plain recurrence. */
class DoubleFeedbackTest {
  /** The plant's powers over this many samples fit the element type. */
  private static final int LENGTH = Double.SIZE == 64 ? 60_000 : 16_000;

  private static final double RATE = Math.sqrt(20);
  private static final double COSH = Math.cosh(RATE / 1000);
  private static final double SINH = Math.sinh(RATE / 1000);

  /** 1 / (s² − 20), held for a millisecond. Its states and outputs are y and y′. */
  private static final StateSpace PLANT =
      StateSpace.of(
          Plain.matrix(2, 2, (i, j) -> i == j ? COSH : i == 0 ? SINH / RATE : SINH * RATE),
          Plain.matrix(2, 1, (i, j) -> i == 0 ? (COSH - 1) / 20 : SINH / RATE),
          Plain.identity(2),
          Plain.rows("0; 0"));

  static List<PlanOptions> options() {
    PlanOptions free = PlanOptions.DEFAULT;
    return List.of(
        free,
        free.withPieceLength(1),
        free.withPieceLength(128),
        free.withSchedule(Schedule.SWEEP),
        free.withChunkSize(16));
  }

  /** Runs the loop beside the plain recurrence's, and returns the stream's inputs and outputs. */
  private static double[][] control(DoubleCascade plan, double angle, int piece, boolean resumes) {
    DoubleStream stream = plan.newStream(DoubleValues.of(2, i -> i == 0 ? angle : 0));
    var a = PLANT.a().toRows();
    var x = Plain.widen(stream.state());
    double[] u = new double[LENGTH];
    double[] y = new double[2 * LENGTH];
    for (int l = 0; l < LENGTH; l += piece) {
      double own = l == 0 ? 1 : 1 - 100 * y[2 * l - 2] - 15 * y[2 * l - 1];
      double plain = l == 0 ? 1 : 1 - 100 * x[0] - 15 * x[1];
      Arrays.fill(u, l, l + piece, (double) own);
      stream.process(u, l, y, 2 * l, piece);
      for (int k = 0; k < piece; k++) {
        x = Plain.times(a, x);
        x[0] += PLANT.b().get(0, 0) * plain;
        x[1] += PLANT.b().get(1, 0) * plain;
      }
      // Both states stay below a tenth.
      assertEquals(x[0], y[2 * (l + piece) - 2], DoubleValues.ROUNDING / 10);
      assertEquals(x[1], y[2 * (l + piece) - 1], DoubleValues.ROUNDING / 10);
      if (resumes && l == 1000) {
        Checkpoint place = stream.checkpoint();
        stream = plan.newStream();
        stream.resume(place);
        stream = stream.copy();
      }
    }
    assertClose(Plain.values("0.0125 0"), stream.state(), DoubleValues.ROUNDING / 10, plan);
    return new double[][] {u, y};
  }

  @ParameterizedTest
  @MethodSource("options")
  void thePlantSettlesAndOneCallGivesTheSameBits(PlanOptions options) {
    DoubleCascade plan = DoubleCascade.of(PLANT, Accuracy.exactFor(LENGTH), options);
    for (int piece : new int[] {1, 20}) {
      double[][] signals = control(plan, 0, piece, false);
      assertArrayEquals(signals[1], DoubleValues.apply(plan, signals[0]));
      double[] y = new double[2 * LENGTH];
      plan.apply(signals[0], y, ForkJoinPool.commonPool(), 3);
      assertArrayEquals(signals[1], y);
    }
  }

  @ParameterizedTest
  @MethodSource("options")
  void itSettlesFromAnInitialStateAndThroughACheckpoint(PlanOptions options) {
    control(DoubleCascade.of(PLANT, Accuracy.exactFor(LENGTH), options), 1 / 64.0, 1, true);
  }

  /** The controller puts each next output at its channel's number. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 9})
  void channelsOfAFastPlantAreHeld(int channels) {
    StateSpace plant =
        StateSpace.of(Plain.scalar(1.3), Plain.scalar(1), Plain.scalar(1), Plain.scalar(0))
            .withTiming(Timing.UPDATE_FIRST);
    DoubleCascade plan = DoubleCascade.of(plant, Accuracy.exactFor(256));
    DoubleChannelStream stream = plan.newChannelStream(channels);
    double[] y = new double[channels];
    for (int l = 0; l < 256; l++) {
      stream.process(DoubleValues.of(channels, c -> c + 1 - 1.3 * y[c]), y);
      var targets = IntStream.rangeClosed(1, channels).mapToDouble(c -> c).toArray();
      assertClose(targets, y, channels * DoubleValues.ROUNDING, plan);
      if (l == 50) {
        Checkpoint place = stream.checkpoint();
        stream.resume(place);
      }
    }
  }

  /** Its second term is too far back for a small system, and its taps grow. */
  @Test
  void aPlantWithALongLoopIsHeld() {
    var a = Arrays.copyOf(Plain.values("1 -1.01"), 451);
    a[450] = -0.001;
    int length = 6000;
    DoubleStream stream =
        DoubleCascade.of(
                StateSpace.ofTransferFunction(Plain.values("1"), a), Accuracy.exactFor(length))
            .newStream();
    double[] y = new double[450 + length];
    for (int l = 450; l < y.length; l++) {
      double u = 1 - 1.01 * y[l - 1] - 0.001 * y[l - 450];
      stream.process(DoubleValues.of(1, i -> u), 0, y, l, 1);
      assertEquals(1, y[l], DoubleValues.ROUNDING);
    }
  }
}
