package io.ssmcascade;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ssmcascade.model.ComplexModes;
import io.ssmcascade.model.ContinuousSystem;
import io.ssmcascade.model.Discretization;
import io.ssmcascade.model.StateSpace;
import io.ssmcascade.model.Timing;
import io.ssmcascade.operator.DoubleOperator;
import io.ssmcascade.operator.Form;
import io.ssmcascade.operator.Matrix;
import io.ssmcascade.testing.DoubleValues;
import io.ssmcascade.testing.Model;
import io.ssmcascade.testing.Plain;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InvalidObjectException;
import java.io.NotSerializableException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Models and requests are values: equal by content, and serializable in a form that is checked. */
class ValuesTest {
  private static final Path FIXTURE = Path.of("src/test/resources/values-version1.ser");

  /** Halves each state. It is part of the fixture, so its name and its fields stay. */
  record Halving(int rows) implements DoubleOperator, Serializable {
    @Override
    public int columns() {
      return rows;
    }

    @Override
    public void multiplyAdd(double[] x, int xAt, int ldx, double[] y, int yAt, int ldy, int count) {
      for (int i = 0; i < rows * count; i++) {
        y[yAt + i / rows * ldy + i % rows] += x[xAt + i / rows * ldx + i % rows] / 2;
      }
    }
  }

  /** One value of each kind, and no two equal. The fixture holds these, so add only at the end. */
  private static List<Object> values() {
    Matrix column = Matrix.of(2, 1, (i, j) -> i + 1);
    Matrix row = Matrix.of(1, 2, (i, j) -> 3 - j);
    Matrix none = Matrix.of(1, 1, (i, j) -> 0);
    Matrix square = Matrix.of(2, 2, (i, j) -> (1 + i + 2 * j) / 16.0);
    StateSpace system = StateSpace.of(square, column, row, none);
    return List.of(
        square,
        square.withDiagonalPart(Matrix.diagonal(new double[] {1, 2})),
        Matrix.banded(9, 30, 1, 2, (i, j) -> i - 2 * j),
        Matrix.of(0, 3, (i, j) -> 1),
        Matrix.of(3, 0, (i, j) -> 1),
        Matrix.of(new Halving(2)),
        system,
        system.withTiming(Timing.OUTPUT_FIRST),
        StateSpace.ofSections(new double[][] {{1, 2, 1, 3, -1, 1}}),
        ContinuousSystem.of(square, column, row, none),
        ComplexModes.of(
            ComplexModes.Output.CONJUGATE_PAIRS,
            new double[] {-1, -2},
            new double[] {3, 4},
            column,
            column,
            row,
            row),
        Discretization.ZOH,
        Discretization.FOH,
        Discretization.generalizedBilinear(0.25),
        Discretization.SCIPY_BILINEAR,
        Accuracy.stages(5),
        Accuracy.stages(5).withMaxLength(7),
        Accuracy.exactFor(7),
        Accuracy.tolerance(1e-9),
        Accuracy.tolerance(1e-9).withMaxLength(7),
        PlanOptions.DEFAULT,
        PlanOptions.DEFAULT.withSchedule(Schedule.SWEEP),
        PlanOptions.DEFAULT
            .withChunkSize(8)
            .withForm(Form.PLR)
            .withWaveletOrder(3)
            .withExtendedPowers(true));
  }

  /** The forms that version 2 added. The fixture holds these and then a checkpoint, so add none. */
  static List<Object> laterValues() {
    Matrix sparse = Matrix.sparse(2, 2, new int[] {0}, new int[] {0}, new double[] {1});
    ContinuousSystem descriptor =
        ContinuousSystem.of(
                Plain.rows("-2 1; 1 -1"), Plain.rows("0; 1"), Plain.rows("0 1"), Plain.rows("0"))
            .withMassMatrix(sparse);
    return List.of(
        PlanOptions.DEFAULT.withPieceLength(64),
        sparse,
        descriptor,
        descriptor.discretize(Discretization.BACKWARD_EULER, 1));
  }

  /**
   * Returns a stream through y = 2x with x = x/2 + u, which has taken the inputs 1 and 2 unless it
   * is fresh.
   */
  static DoubleStream lag(boolean fresh) {
    DoubleStream stream =
        DoubleCascade.of(Model.of("0.5", "1", "2").system(), Accuracy.tolerance(1e-12)).newStream();
    stream.process(new double[] {1, 2}, 0, new double[2], 0, fresh ? 0 : 2);
    return stream;
  }

  @Test
  void theSecondVersionStillOpensWhole() throws Exception {
    List<?> stored =
        (List<?>) read(Files.readAllBytes(FIXTURE.resolveSibling("values-version2.ser")));
    assertEquals(laterValues(), stored.subList(0, 4));
    assertEquals(laterValues().hashCode(), stored.subList(0, 4).hashCode());
    assertEquals(laterValues(), read(bytes(laterValues())));
    DoubleStream stream = lag(true);
    stream.resume((Checkpoint) stored.get(4));
    double[] y = new double[1];
    stream.process(new double[1], y);
    assertEquals(2.5, y[0]);
    assertEquals(3, stream.position());
  }

  static byte[] bytes(Object value) throws IOException {
    var bytes = new ByteArrayOutputStream();
    try (var out = new ObjectOutputStream(bytes)) {
      out.writeObject(value);
    }
    return bytes.toByteArray();
  }

  static Object read(byte[] bytes) throws IOException, ClassNotFoundException {
    return new ObjectInputStream(new ByteArrayInputStream(bytes)).readObject();
  }

  @Test
  void valuesAreEqualExactlyWhenTheirContentsAre() {
    List<Object> first = values();
    List<Object> second = values();
    for (int i = 0; i < first.size(); i++) {
      assertEquals(first.get(i).hashCode(), second.get(i).hashCode());
      for (int j = 0; j < first.size(); j++) {
        assertEquals(i == j, first.get(i).equals(second.get(j)), i + " and " + j);
      }
    }
    Matrix full = Matrix.of(40, 40, (i, j) -> i == j ? 1 : -0.0);
    Matrix band = Matrix.banded(40, 40, 3, 0, (i, j) -> i == j ? 1 : 0);
    assertEquals(full, band);
    assertEquals(full.hashCode(), band.hashCode());
  }

  @Test
  void theFirstVersionStillOpensWhole() throws Exception {
    List<?> stored = (List<?>) read(Files.readAllBytes(FIXTURE));
    assertEquals(values().subList(0, 23), stored);
    assertEquals(Optional.of(new Halving(2)), ((Matrix) stored.get(5)).operator());
    assertEquals(values(), read(bytes(values())));
  }

  @Test
  void aFilterThatHasTravelledGivesTheSameBits() throws Exception {
    StateSpace filter =
        StateSpace.ofTransferFunction(new double[] {1e-3, 1, 0.3}, new double[] {3, -5.97, 2.971});
    double[] u = new Random(1).doubles(5000).toArray();
    Accuracy accuracy = Accuracy.tolerance(1e-13);
    assertArrayEquals(
        DoubleValues.apply(DoubleCascade.of(filter, accuracy), u),
        DoubleValues.apply(DoubleCascade.of((StateSpace) read(bytes(filter)), accuracy), u));
    assertNotEquals(filter.a(), Matrix.of(filter.a().toRows()));
  }

  @Test
  void anOperatorTravelsIfItCanAndIsNeverLostSilently() throws Exception {
    Matrix entries = Matrix.of(3, 3, (i, j) -> i + j);
    DoubleOperator packed = DoubleOperator.of(entries);
    assertEquals(entries, read(bytes(Matrix.of(packed))));
    DoubleOperator local =
        new DoubleOperator() {
          @Override
          public int rows() {
            return 3;
          }

          @Override
          public int columns() {
            return 3;
          }

          @Override
          public void multiplyAdd(
              double[] x, int xAt, int ldx, double[] y, int yAt, int ldy, int count) {
            packed.multiplyAdd(x, xAt, ldx, y, yAt, ldy, count);
          }
        };
    String message =
        assertThrows(NotSerializableException.class, () -> bytes(Matrix.of(local))).getMessage();
    assertTrue(message.contains(local.getClass().getName()), message);
  }

  @Test
  void aBandIsStoredAsABand() throws Exception {
    assertTrue(
        bytes(Matrix.banded(10_000, 10_000, 1, 1, (i, j) -> 1)).length < 3 * 8 * 10_000 + 500);
  }

  @Test
  void whatAFactoryWouldRefuseIsRefusedWhenRead() throws Exception {
    ByteBuffer half = ByteBuffer.allocate(8).putDouble(0.5);
    ByteBuffer nan = ByteBuffer.allocate(8).putDouble(Double.NaN);
    for (Object value :
        List.of(Matrix.of(1, 1, (i, j) -> 0.5), Accuracy.tolerance(0.5), Discretization.BILINEAR)) {
      assertInvalid(value, half, nan);
    }
    ByteBuffer seven = ByteBuffer.allocate(4).putInt(7);
    ByteBuffer many = ByteBuffer.allocate(4).putInt(1 << 20);
    assertInvalid(Matrix.banded(7, 7, 1, 1, (i, j) -> 1), seven, many);
    assertInvalid(PlanOptions.DEFAULT.withWaveletOrder(7), seven, many);
    assertInvalid(Accuracy.stages(7), seven, many);
    Matrix one = Matrix.of(1, 1, (i, j) -> 1);
    assertInvalid(
        StateSpace.of(
            Matrix.banded(7, 7, 0, 0, (i, j) -> 1),
            Matrix.of(7, 1, (i, j) -> 0),
            Matrix.of(1, 7, (i, j) -> 0),
            one),
        ByteBuffer.wrap("UPDATE".getBytes(StandardCharsets.US_ASCII)),
        ByteBuffer.wrap("OUTDAT".getBytes(StandardCharsets.US_ASCII)));
  }

  private static void assertInvalid(Object value, ByteBuffer from, ByteBuffer to)
      throws IOException {
    var latin = StandardCharsets.ISO_8859_1;
    byte[] changed =
        new String(bytes(value), latin)
            .replace(new String(from.array(), latin), new String(to.array(), latin))
            .getBytes(latin);
    String message = assertThrows(InvalidObjectException.class, () -> read(changed)).getMessage();
    assertTrue(message.contains("a stored " + value.getClass().getSimpleName()), message);
  }
}
