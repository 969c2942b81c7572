package io.ssmcascade;

import static io.ssmcascade.testing.Checks.assertClose;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ssmcascade.model.ContinuousSystem;
import io.ssmcascade.model.Discretization;
import io.ssmcascade.model.StateSpace;
import io.ssmcascade.model.Timing;
import io.ssmcascade.operator.Matrix;
import io.ssmcascade.testing.DoubleValues;
import io.ssmcascade.testing.Mesh;
import io.ssmcascade.testing.Plain;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A stream's state is the true one, after a checkpoint too, or the stream says why it is not. */
class DoubleStreamStateTest {
  static final Accuracy TOLERANCE = Accuracy.tolerance(1e-9);

  /** The contract's tolerance and rounding, as a share of the gain. */
  static final double ALLOWED = 1e-9 + DoubleValues.ROUNDING;

  private static StateSpace system(String a, String b, String c) {
    return StateSpace.of(Plain.rows(a), Plain.rows(b), Plain.rows(c), Plain.rows("0"));
  }

  /** Gives a stream a constant, and returns the outputs. */
  static double[] feed(DoubleStream stream, int length, double value) {
    double[] y = new double[length];
    stream.process(DoubleValues.of(length, l -> value), y);
    return y;
  }

  /** Returns a new stream at the place of another, by way of a checkpoint's bytes. */
  static DoubleStream resumed(DoubleCascade plan, DoubleStream stream) throws Exception {
    var bytes = new ByteArrayOutputStream();
    try (var out = new ObjectOutputStream(bytes)) {
      out.writeObject(stream.checkpoint());
    }
    return resumed(plan, bytes.toByteArray());
  }

  private static DoubleStream resumed(DoubleCascade plan, byte[] bytes)
      throws IOException, ClassNotFoundException {
    DoubleStream stream = plan.newStream();
    stream.resume((Checkpoint) new ObjectInputStream(new ByteArrayInputStream(bytes)).readObject());
    return stream;
  }

  @ParameterizedTest
  @ValueSource(ints = {75, 300, 1000, 2500})
  void aResumedStreamGetsNoRoundingFromTapsBeyondThePlansLength(int length) throws Exception {
    var faint = 0x1p-40;
    var taps =
        Plain.widen(DoubleValues.of(3 * length + 1000, k -> k < length ? faint : Math.sin(k)));
    DoubleCascade plan =
        DoubleCascade.of(
            StateSpace.ofTransferFunction(taps, Plain.values("1")), Accuracy.exactFor(length));
    for (int cut : new int[] {10, length / 2, length - 10}) {
      DoubleStream stream = plan.newStream();
      feed(stream, cut, 1);
      double[] y = feed(resumed(plan, stream), length - cut, 1);
      for (int l = 0; l < y.length; l++) {
        assertEquals(faint * (cut + l + 1), y[l], ALLOWED * faint * length, "cut at " + cut);
      }
    }
  }

  @ParameterizedTest
  @EnumSource(Timing.class)
  void anInitialStateDecaysWhereverTheFirstPieceEnds(Timing timing) {
    DoubleCascade plan = DoubleCascade.of(system("0.999", "1", "1").withTiming(timing), TOLERANCE);
    for (int length : new int[] {1, 1023, 1024, 1025, 1026, 2047, 2048, 2049, 3073, 5000}) {
      DoubleStream stream = plan.newStream(new double[] {1});
      for (int pieces = 1; pieces <= 3; pieces++) {
        feed(stream, length, 0);
        assertEquals(Math.pow(0.999, pieces * length), stream.state()[0], ALLOWED, "" + length);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 10, 3000})
  void aCheckpointKeepsAnInitialStateThatNoOutputSees(int length) throws Exception {
    DoubleCascade plan = DoubleCascade.of(system("0.5 0; 0 0.999", "1; 1", "1 0"), TOLERANCE);
    DoubleStream stream = plan.newStream(new double[] {0, 1});
    for (int times = 1; times <= 3; times++) {
      feed(stream, length, 0);
      stream = resumed(plan, stream).copy();
      assertClose(
          Plain.values("0 " + Math.pow(0.999, times * length)), stream.state(), ALLOWED, plan);
    }
  }

  @Test
  void aCheckpointKeepsAnUnseenInitialStateUnderAnExactWindow() throws Exception {
    DoubleCascade plan =
        DoubleCascade.of(system("0.5 0; 0 0.999", "1; 1", "1 0"), Accuracy.stages(4));
    DoubleStream stream = plan.newStream(new double[] {0, 1});
    feed(stream, 16, 0);
    assertEquals(Math.pow(0.999, 16), resumed(plan, stream).state()[1], ALLOWED);
  }

  @Test
  void aCheckpointKeepsWhatTheWindowHasLetGo() throws Exception {
    DoubleCascade plan = DoubleCascade.of(system("0.5 0; 0 0.999", "1; 1", "1 0"), TOLERANCE);
    DoubleStream stream = plan.newStream();
    for (int times = 1; times <= 3; times++) {
      feed(stream, 700, 1);
      stream = resumed(plan, stream);
      assertEquals(1000 * (1 - Math.pow(0.999, 700 * times)), stream.state()[1], 1000 * ALLOWED);
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {Double.NaN, 1e35})
  void aModeThatOutlastsTheWindowSpoilsNoResumedOutput(double spike) throws Exception {
    DoubleCascade plan = DoubleCascade.of(system("0.5 0; 0 0.999", "1; 1", "1 1e-15"), TOLERANCE);
    DoubleStream stream = plan.newStream();
    feed(stream, 1, spike);
    feed(stream, (int) plan.memory(), 1);
    assertEquals(2, feed(resumed(plan, stream), 1, 1)[0], 2 * ALLOWED);
  }

  /** Both rods are heated, and the probe is on the one that cools fast. */
  @Test
  void aReducedModelForgetsANanInTheStatesThatItsOutputsDoNotNeed() throws Exception {
    int m = 420;
    Matrix rods =
        Matrix.banded(
            m,
            m,
            2,
            2,
            (i, j) -> i == j ? (i % 2 == 0 ? -1 : -0.003) : (i + j) % 2 == 0 ? 0.001 : 0);
    StateSpace system =
        ContinuousSystem.of(
                Mesh.sparse(rods.toRows()),
                Matrix.of(m, 1, (i, j) -> i / 2 == 100 ? 1 : 0),
                Matrix.of(1, m, (i, j) -> j == 200 ? 1 : 0),
                Matrix.of(1, 1, (i, j) -> 0))
            .discretize(Discretization.BILINEAR, 1);
    DoubleCascade plan =
        DoubleCascade.of(
            system, Accuracy.tolerance(1e-5), PlanOptions.DEFAULT.withSolver("reduction"));
    assertEquals("reduction", plan.method());
    DoubleStream stream = plan.newStream();
    feed(stream, 1, Double.NaN);
    feed(stream, (int) plan.memory(), 1);
    // This is the steady level of an endless rod.
    double level = 1 / Math.sqrt(1 - 4e-6);
    assertEquals(level, feed(resumed(plan, stream), 1, 1)[0], 2 * (1e-5 + DoubleValues.ROUNDING));
  }

  @Test
  void aStateThatWasLeftOutIsStillUnknownAfterACheckpoint() throws Exception {
    DoubleCascade plan = DoubleCascade.of(system("0.5 0; 0 1.5", "1; 1", "1 0"), TOLERANCE);
    DoubleStream stream = plan.newStream();
    feed(stream, 100, 1);
    DoubleStream later = resumed(plan, resumed(plan, stream));
    assertTrue(
        assertThrows(IllegalStateException.class, later::state).getMessage().contains("left out"));
    assertEquals(2, feed(later, 1, 1)[0], 2 * ALLOWED);
    later.reset();
    assertClose(Plain.values("0 0"), later.state(), 0, plan);
  }

  /** The fixture is of a stream from the state (4, 1), after two zeros. */
  @Test
  void theThirdVersionStillOpens() throws Exception {
    DoubleCascade plan = DoubleCascade.of(system("0.5 0; 0 0.75", "1; 1", "1 0"), TOLERANCE);
    DoubleStream stream =
        resumed(plan, Files.readAllBytes(Path.of("src/test/resources/checkpoint-version3.ser")));
    assertEquals(0.5, feed(stream, 1, 0)[0], ALLOWED);
    assertClose(Plain.values("0.5 0.421875"), stream.state(), ALLOWED, plan);
    assertEquals(3, stream.position());
  }

  @Test
  void aWindowOfOverAMillionInputsIsStored() {
    DoubleCascade plan = DoubleCascade.of(system("1", "1", "1"), Accuracy.stages(21));
    DoubleStream stream = plan.newStream();
    int length = (1 << 20) + 1;
    feed(stream, length, 1);
    DoubleStream later = plan.newStream();
    later.resume(stream.checkpoint());
    assertEquals(length + 1, feed(later, 1, 1)[0], 0.25);
  }

  /** The plan mixes states that inputs can drive to 4e7, so in float this one would be lost. */
  @Test
  void theFirstStatesOfAChainWithAHugeGainKeepTheirDigits() {
    String section = "1 2 1 1 -1.9 0.9075";
    StateSpace chain =
        StateSpace.ofSections(Plain.rows(String.join(";", section, section, section)));
    DoubleStream stream =
        DoubleCascade.of(chain, TOLERANCE, PlanOptions.DEFAULT.withChunkSize(32)).newStream();
    feed(stream, 1, 1);
    // One step in double, over six states of that size, and then the element type's rounding.
    double limit = 6 * Math.ulp(4e7) + Math.ulp((double) 1);
    double[] state = stream.state();
    for (int i = 0; i < state.length; i++) {
      assertEquals(chain.b().get(i, 0), state[i], limit, "state " + i);
    }
  }
}
