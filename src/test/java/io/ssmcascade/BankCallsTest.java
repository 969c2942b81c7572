package io.ssmcascade;

import static io.ssmcascade.testing.Checks.assertClose;
import static io.ssmcascade.testing.Checks.assertRefused;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ssmcascade.model.StateSpace;
import io.ssmcascade.operator.Matrix;
import io.ssmcascade.testing.Model;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a bank refuses, and what its streams store. */
class BankCallsTest {
  private static final Path FIXTURE = Path.of("src/test/resources/bank-checkpoint-version3.ser");

  private static StateSpace lag(double pole) {
    return Model.of(String.valueOf(pole), "1", "1").system();
  }

  private static DoubleBank lags(boolean strict, double first, double second) {
    return DoubleBank.of(
        List.of(lag(first), lag(second)),
        Accuracy.exactFor(4),
        PlanOptions.DEFAULT.withStrict(strict));
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void badArraysAreRefusedBeforeAnythingIsWritten(boolean strict) {
    DoubleBank bank = lags(strict, 0.5, 0.25);
    double[] u = {1, 1, 1, 1};
    double[] y = new double[4];
    assertRefused(() -> bank.applyBatch(u, y, 0), "batch");
    assertRefused(() -> bank.applyBatch(u, y, 3), "length of u", "3 sequence");
    assertRefused(() -> bank.applyBatch(u, new double[2], 1), "length of y");
    assertRefused(() -> bank.applyBatch(u, u, 1), "apart from u");
    assertRefused(() -> bank.applyBatch(u, y, 1, Runnable::run, 0), "threads");
    assertRefused(() -> bank.applyBatchAdjoint(u, new double[2], 1), "length of gradient");
    assertRefused(() -> bank.applyBatch(new double[10], new double[10], 1), "at most 4 samples");
    assertThrows(NullPointerException.class, () -> bank.applyBatch(u, y, 1, null, 1));
    assertRefused(() -> bank.newStream(0), "batch");
    assertRefused(() -> bank.newStream(2).reset(2), "sequence");
    assertArrayEquals(new double[4], y);
    bank.applyBatch(new double[0], new double[0], 3);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void theLongestSequenceLimitsAStream(boolean strict) {
    DoubleBankStream stream = lags(strict, 0.5, 0.25).newStream(2);
    stream.process(new double[16], new double[16]);
    stream.reset(0);
    assertRefused(() -> stream.process(new double[4], new double[4]), "at most 4 samples");
    assertEquals(0, stream.position(0));
    stream.reset(1);
    stream.process(new double[4], new double[4]);
    assertEquals(1, stream.position(1));
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aSystemThatCannotServeIsNamed(boolean strict) {
    PlanOptions options = PlanOptions.DEFAULT.withStrict(strict);
    Accuracy accuracy = Accuracy.tolerance(1e-6);
    assertRefused(() -> FloatBank.of(List.of(lag(0.5), lag(1)), accuracy, options), "system 1");
    StateSpace wide = lag(0.5).withOutput(Matrix.of(2, 1, (i, j) -> 1));
    FloatBank bank = FloatBank.of(List.of(lag(0.5), wide), accuracy, options);
    assertRefused(() -> bank.newStream(1), "system 1", "one output");
    assertRefused(() -> FloatBank.of(List.of(), accuracy, options).newStream(1), "channels");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aCheckpointOfAnotherBankLeavesTheStreamAsItWas(boolean strict) {
    DoubleBankStream stream = stopped(strict);
    assertRefused(
        () -> stream.resume(lags(strict, 0.5, 0.3).newStream(2).checkpoint()), "channel 1");
    assertRefused(
        () -> stream.resume(lags(strict, 0.5, 0.25).newStream(1).checkpoint()), "sequences");
    assertGoesOn(stream);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aStateThatIsNotFiniteHasNoCheckpoint(boolean strict) {
    DoubleBankStream stream = lags(strict, 0.5, 0.25).newStream(2);
    stream.process(new double[] {0, 0, Double.NaN, 0}, new double[4]);
    String message = assertThrows(IllegalStateException.class, stream::checkpoint).getMessage();
    assertTrue(message.startsWith("sequence 1, channel 0"), message);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aStoredCheckpointResumes(boolean strict) throws Exception {
    for (byte[] stored : List.of(Files.readAllBytes(FIXTURE), bytes(stopped(!strict)))) {
      DoubleBankStream stream = lags(strict, 0.5, 0.25).newStream(2);
      try (var in = new ObjectInputStream(new ByteArrayInputStream(stored))) {
        stream.resume((BankCheckpoint) in.readObject());
      }
      assertGoesOn(stream);
    }
  }

  @Test
  void equalSystemsShareOnePlan() {
    List<DoubleCascade> plans = lags(true, 0.5, 0.5).channels();
    assertSame(plans.get(0), plans.get(1));
  }

  /** Returns a stream whose states are 8 and 16 after two samples, and 2 and 4 after one. */
  static DoubleBankStream stopped(boolean strict) {
    DoubleBankStream stream = lags(strict, 0.5, 0.25).newStream(2);
    stream.process(new double[] {16, 64, 9, 9}, new double[4]);
    stream.reset(1);
    stream.process(new double[] {0, 0, 2, 4}, new double[4]);
    return stream;
  }

  private static void assertGoesOn(DoubleBankStream stream) {
    assertEquals(List.of(2L, 1L), List.of(stream.position(0), stream.position(1)));
    double[] y = new double[4];
    stream.process(new double[] {1, 1, 1, 2}, y);
    assertClose(new double[] {5, 5, 2, 3}, y, 1e-13, "the next outputs");
  }

  static byte[] bytes(DoubleBankStream stream) throws IOException {
    var bytes = new ByteArrayOutputStream();
    try (var out = new ObjectOutputStream(bytes)) {
      out.writeObject(stream.checkpoint());
    }
    return bytes.toByteArray();
  }
}
