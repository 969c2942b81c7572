package io.ssmcascade;

import static io.ssmcascade.testing.Checks.assertClose;
import static io.ssmcascade.testing.Checks.assertRefused;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ssmcascade.model.StateSpace;
import io.ssmcascade.model.Timing;
import io.ssmcascade.operator.Matrix;
import io.ssmcascade.testing.Model;
import io.ssmcascade.testing.NaiveSum;
import io.ssmcascade.testing.Rig;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Joined systems that keep their parts are values like any other system. */
class JoinedValuesTest {
  private static final Path FIXTURE = Path.of("src/test/resources/join-version3.ser");

  /** The fixture holds this one. All its entries are exact in double. */
  static Rig small() {
    return Rig.comb(41, 0.5).plus(Rig.of(Model.of("0.25", "1", "2"))).then(Rig.allpass(3, 0.5));
  }

  /** Its dense matrices would take 100 GB. */
  private static StateSpace large(double feedback) {
    return Rig.comb(40_000, feedback).plus(Rig.comb(40_009, 0.5)).then(Rig.biquad()).system();
  }

  static byte[] bytes(Object value) throws IOException {
    var bytes = new ByteArrayOutputStream();
    try (var out = new ObjectOutputStream(bytes)) {
      out.writeObject(value);
    }
    return bytes.toByteArray();
  }

  private static Object read(byte[] bytes) throws IOException, ClassNotFoundException {
    return new ObjectInputStream(new ByteArrayInputStream(bytes)).readObject();
  }

  private static StateSpace copyOfEntries(StateSpace system) {
    return Model.of(system).system();
  }

  @Test
  void theMatricesAreThoseOfTheWhole() {
    Rig rig = small();
    double[] u = new Random(1).doubles(200).toArray();
    assertClose(rig.apply(u), new NaiveSum(Model.of(rig.system()), 200).apply(u), 1e-12, "");
    StateSpace copy = copyOfEntries(rig.system());
    assertEquals(copy, rig.system());
    assertEquals(rig.system(), copy);
    assertEquals(copy.hashCode(), rig.system().hashCode());
    assertEquals(copy.transpose(), rig.system().transpose());
    assertEquals(copy.steadyGain(), rig.system().steadyGain());
  }

  @Test
  void smallSystemsAreMergedAtOnce() {
    Matrix half = Matrix.sparse(1, 1, new int[] {0}, new int[] {0}, new double[] {0.5});
    StateSpace joined = Rig.biquad().system().inSeriesWith(StateSpace.of(half, half, half, half));
    assertEquals("3 x 3 matrix, bandwidths 2 and 1", joined.a().toString());
  }

  @Test
  void anotherTimingOrOutputIsAnotherSystem() {
    StateSpace joined = small().system();
    Matrix last = Matrix.of(1, joined.states(), (i, j) -> j == joined.states() - 1 ? 1 : 0);
    double[] u = new Random(2).doubles(100).toArray();
    for (StateSpace system :
        new StateSpace[] {joined.withTiming(Timing.UPDATE_FIRST), joined.withOutput(last)}) {
      double[] y = new double[u.length];
      DoubleCascade.of(system, Accuracy.exactFor(100)).apply(u, y);
      assertClose(new NaiveSum(Model.of(system), 100).apply(u), y, 1e-10, system);
    }
  }

  @Test
  void aLargeJoinIsComparedAndStoredWithoutItsMatrices() throws Exception {
    StateSpace system = large(0.5);
    assertEquals(large(0.5), system);
    assertEquals(large(0.5).hashCode(), system.hashCode());
    assertNotEquals(large(0.25), system);
    assertEquals(system, read(bytes(system)));
    assertEquals("80011 x 80011 matrix, defined by joined systems", system.a().toString());
    assertRefused(() -> system.a().get(0, 0));
  }

  @Test
  void theThirdVersionOpensWithItsParts() throws Exception {
    StateSpace stored = (StateSpace) read(Files.readAllBytes(FIXTURE));
    assertEquals(small().system(), stored);
    assertTrue(stored.a().toString().contains("joined"));
  }

  @Test
  void aDamagedJoinIsRefused() throws Exception {
    var latin = StandardCharsets.ISO_8859_1;
    byte[] changed =
        new String(bytes(small().system()), latin).replace("SERIES", "SERIAL").getBytes(latin);
    assertThrows(InvalidObjectException.class, () -> read(changed));
  }

  @Test
  void portsThatDoNotFitAreRefusedAtOnce() {
    StateSpace two = Model.of("0.5", "1 1", "1").system();
    assertRefused(() -> large(0.5).inSeriesWith(two), "inputs of the next system");
    assertRefused(() -> large(0.5).inParallelWith(two), "inputs of the other system");
  }

  @Test
  void aCheckpointTellsJoinsApart() {
    Accuracy accuracy = Accuracy.tolerance(1e-3);
    Checkpoint saved = DoubleCascade.of(large(0.5), accuracy).newStream().checkpoint();
    DoubleCascade.of(large(0.5), accuracy).newStream().resume(saved);
    DoubleStream other = DoubleCascade.of(large(0.25), accuracy).newStream();
    assertRefused(() -> other.resume(saved), "another system");
  }

  @Test
  void aCheckpointOfTheFormedMatricesStillFits() {
    Rig rig = Rig.filter(Rig.ends(1, 600, 0.5), new double[] {1});
    StateSpace joined = rig.plus(rig).system();
    DoubleStream formed = DoubleCascade.of(copyOfEntries(joined), Accuracy.exactFor(4)).newStream();
    formed.process(new double[] {1, 2}, new double[2]);
    DoubleStream stream = DoubleCascade.of(joined, Accuracy.exactFor(4)).newStream();
    stream.resume(formed.checkpoint());
    assertEquals(2, stream.state()[600]);
  }
}
