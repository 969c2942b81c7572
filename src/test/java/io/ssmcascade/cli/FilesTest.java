package io.ssmcascade.cli;

import static io.ssmcascade.testing.Checks.assertClose;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ssmcascade.cli.data.Archive;
import io.ssmcascade.cli.file.arrays.Hdf5Archive;
import io.ssmcascade.testing.Plain;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Files give one result however they were saved, or one line that names the cause. */
class FilesTest {
  /** For A = [1 2; 0 1], B = [1; 1], C = [1 0], on u = 1 0 3. */
  private static final double[] Y = {1, 3, 8};

  private static final byte[] U = Npy.of("3,", 1, 0, 3);
  private static final Map<String, byte[]> MODEL =
      Map.of("A", Npy.of("2, 2", 1, 2, 0, 1), "B", Npy.of("2, 1", 1, 1), "C", Npy.of("1, 2", 1, 0));
  private static final byte[] MAT_A = Mat.dense("A", 2, 2, 1, 0, 2, 1);
  private static final byte[] MAT_B = Mat.dense("B", 2, 1, 1, 1);
  private static final byte[] MAT_C = Mat.dense("C", 1, 2, 1, 0);

  private final Shell shell;

  FilesTest(@TempDir Path folder) {
    shell = new Shell(folder);
  }

  private static byte[] modelWith(String name, byte[] array) throws IOException {
    Map<String, byte[]> arrays = new HashMap<>(MODEL);
    arrays.put(name, array);
    return Npy.zip(true, arrays);
  }

  private static byte[] model() throws IOException {
    return Npy.zip(false, MODEL);
  }

  private static byte[] text(String text) {
    return text.getBytes(StandardCharsets.ISO_8859_1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"f2", "f4", "f8", "f16", "i1", "i2", "i4", "i8", "u1", "u2", "u4", "u8"})
  void everyDtypeVersionAndOrderGivesOneResult(String type) throws IOException {
    double large = type.startsWith("u") ? Math.pow(256, type.charAt(1) - '0') * 0.75 : -96;
    for (int version = 1; version <= 3; version++) {
      String descr = (version == 2 ? ">" : "<") + type;
      byte[] a =
          version == 3
              ? Npy.of(version, descr, true, "2, 2", 1, 0, 2, 1)
              : Npy.of(version, descr, false, "2, 2", 1, 2, 0, 1);
      assertArrayEquals(
          Y, shell.run(modelWith("A", a), Npy.of(version, descr, false, "3,", 1, 0, 3)));
      assertArrayEquals(
          new double[] {large}, shell.run(model(), Npy.of(version, descr, false, "1,", large)));
    }
  }

  @Test
  void namesVectorsAndUnrelatedEntriesAreTakenAsUsersSaveThem() throws IOException {
    byte[] loose =
        Npy.zip(
            true,
            Map.of(
                "a",
                MODEL.get("A"),
                "b",
                Npy.of(1, "|b1", false, "2,", 1, 1),
                "c",
                Npy.of("2,", 1, 0),
                "d",
                Npy.of("", 10),
                "notes",
                Npy.of(1, "|O", false, "")));
    assertArrayEquals(new double[] {11, 3, 38}, shell.run(loose, U));
    assertArrayEquals(Y, shell.run(model(), Npy.of("1, 3", 1, 0, 3)));
    assertArrayEquals(Y, shell.run(model(), Npy.zip(true, Map.of("ecg", U))));
    assertArrayEquals(new double[0], shell.run(model(), Npy.of("0,")));
  }

  @Test
  void aSignalOfTwoInputsMayBeSavedEitherWayRound() throws IOException {
    byte[] model = modelWith("B", Npy.of("2, 2", 1, 10, 0, 0));
    double[] y = {41, 93, 156};
    assertArrayEquals(y, shell.run(model, Npy.of("3, 2", 1, 4, 2, 5, 3, 6)));
    assertArrayEquals(y, shell.run(model, Npy.of("2, 3", 1, 2, 3, 4, 5, 6)));
    assertArrayEquals(y, shell.run(model, Npy.of(1, "<f8", true, "3, 2", 1, 2, 3, 4, 5, 6)));
    assertArrayEquals(y, shell.run(model, Npy.of(1, "<f8", true, "2, 3", 1, 4, 2, 5, 3, 6)));
    assertArrayEquals(y, shell.run(model, Mat.file(Mat.dense("u", 2, 3, 1, 4, 2, 5, 3, 6))));
    shell.refuses("expected shape (L, 2)", model, U);
  }

  @Test
  void matFilesMayBeCompressedSparseOrOfIntegers() throws IOException {
    byte[] sparse = Mat.sparse("A", 2, new int[] {0, 0, 1}, new int[] {0, 1, 3}, 1, 2, 1);
    byte[] signal =
        Mat.file(Mat.dense("t", 1, 1, 0), Mat.compressed(Mat.bytes("U", true, 1, 3, 1, 0, 3)));
    assertArrayEquals(
        Y, shell.run(Mat.file(MAT_A, MAT_B, MAT_C, Mat.object("other", "table")), signal));
    assertArrayEquals(
        Y,
        shell.run(Mat.file(Mat.compressed(sparse), Mat.bytes("b", false, 2, 1, 1, 1), MAT_C), U));
    assertArrayEquals(
        new double[] {200}, shell.run(model(), Mat.file(Mat.bytes("u", false, 1, 1, 200))));
  }

  @Test
  void aStructASparseSumAndSpareRoomAreRead() throws IOException {
    byte[] sparse =
        Mat.sparse("A", 2, new int[] {0, 0, 0, 1, 0}, new int[] {0, 1, 4}, 1, 0.5, 1.5, 1, 9);
    assertArrayEquals(Y, shell.run(Mat.file(sparse, MAT_B, MAT_C), U));
    assertArrayEquals(
        Y, shell.run(Mat.file(Mat.compressed(Mat.struct("sys", "ABC", MAT_A, MAT_B, MAT_C))), U));
  }

  @Test
  void aVersion73FileIsReadWithItsDimensionsReversed(@TempDir Path other) throws IOException {
    Path plain = other.resolve("plain.h5");
    try (var file = io.jhdf.HdfFile.write(plain)) {
      file.putDataset("A", Plain.rows("1 0; 2 1"));
      file.putDataset("B", Plain.rows("1 1"));
      file.putDataset("C", Plain.rows("1; 0"));
    }
    byte[] hdf = Files.readAllBytes(plain);
    shell.refuses("HDF5", hdf, U);
    try (Archive archive = Hdf5Archive.open(plain)) {
      assertClose(Plain.rows("1 2; 0 1"), archive.read("A").realPart(), 0);
      assertClose(Plain.rows("1; 1"), archive.read("B").realPart(), 0);
    }
  }

  @Test
  void aWholeWorkspacesOtherVariablesAreNeverTakenSilently() throws IOException {
    Path signal = shell.save("signal", U);
    Shell.Result result =
        shell.attempt(shell.save("model", modelWith("e", Npy.of("2,", 3, 4))), signal);
    assertTrue(result.err().contains("e is ignored"), result::toString);
    assertArrayEquals(Y, Npy.read(shell.output()));
    Path model = shell.save("model", modelWith("d", Npy.of("", 10)));
    assertTrue(shell.attempt(model, signal).err().contains("--ignore d"));
    assertArrayEquals(new double[] {11, 3, 38}, Npy.read(shell.output()));
    assertArrayEquals(Y, shell.run(model, signal, "--ignore", "d"));
  }

  @Test
  void aLongDoubleInAnotherFormatIsRefused() throws IOException {
    byte[] signal = Npy.of(1, "<f16", false, "1,", 0);
    ByteBuffer.wrap(signal)
        .order(ByteOrder.LITTLE_ENDIAN)
        .putLong(signal.length - 16, 0xa0L << 56)
        .putLong(signal.length - 8, 0x3ffb999999999999L);
    shell.refuses("long doubles", model(), signal);
  }

  @Test
  void longDoublesAreReadWhateverTheirPaddingHolds() throws IOException {
    double[] values = new Random(80).doubles(1001, 0.5, 1).toArray();
    values[500] = 0;
    byte[] signal = Npy.of(1, "<f16", false, "1001,", new double[1001]);
    ByteBuffer bytes = ByteBuffer.wrap(signal).order(ByteOrder.LITTLE_ENDIAN);
    for (int i = 0; i < values.length; i++) {
      int at = signal.length - 16 * (values.length - i);
      bytes.putLong(at, (long) (values[i] * 0x1p53) << 11);
      bytes.putLong(at + 8, 0x3ffb999999990000L | (values[i] == 0 ? 0 : 0x3ffe));
    }
    assertArrayEquals(shell.run(model(), Npy.of("1001,", values)), shell.run(model(), signal));
  }

  @Test
  void aSampleTimeOfZeroSaysThatTheModelIsContinuous() throws IOException {
    byte[] model =
        Mat.file(
            Mat.dense("A", 1, 1, -0.5),
            Mat.dense("B", 1, 1, 1),
            Mat.dense("C", 1, 1, 1),
            Mat.dense("Ts", 1, 1, 0));
    byte[] signal = Npy.of("2,", 1, 0);
    shell.refuses("Ts = 0 says that the model is continuous", model, signal);
    assertArrayEquals(new double[] {1, -0.5}, shell.run(model, signal, "--ignore", "Ts"));
    assertArrayEquals(new double[] {0.8, 0.48}, shell.run(model, signal, "--dt", "1"), 1e-15);
  }

  @Test
  void aMassMatrixIsHonoured() throws IOException {
    byte[] doubled =
        Mat.file(
            Mat.dense("A", 2, 2, 2, 0, 4, 2),
            Mat.dense("B", 2, 1, 2, 2),
            MAT_C,
            Mat.dense("E", 2, 2, 2, 0, 0, 2));
    assertArrayEquals(Y, shell.run(doubled, U));
    shell.refuses("singular", modelWith("E", Npy.of("2, 2", 1, 0, 0, 0)), U);
  }

  @Test
  void anInitialStateDecaysUnderAnIntegerMatrix() throws IOException {
    Path state = shell.save("x0.npy", Npy.of("2,", 1, 1));
    byte[] model = Mat.file(Mat.bytes("A", true, 2, 2, -1, 0, 0, -1), MAT_B, MAT_C);
    double[] x =
        shell.run(
            model,
            Npy.of("3,", 0, 0, 0),
            "--dt",
            "0.25",
            "--method",
            "zoh",
            "--states",
            "--initial-state",
            state.toString());
    assertClose(
        Plain.values("0.77880078 0.77880078 0.60653066 0.60653066 0.47236655 0.47236655"),
        x,
        5e-9,
        "states");
    assertTrue(Npy.header(shell.output()).contains("(3, 2)"));
  }

  @Test
  void anImaginaryPartIsNeverDropped() throws IOException {
    byte[] one = Npy.of("", 1);
    for (byte[] model :
        List.of(
            Npy.zip(false, Map.of("A", Npy.of(1, "<c16", false, "", -1, -1), "B", one, "C", one)),
            Mat.file(Mat.complex("A", -1, -1), Mat.dense("B", 1, 1, 1), Mat.dense("C", 1, 1, 1)))) {
      Shell.Result plain = shell.attempt(shell.save("model", model), shell.save("signal", U));
      assertTrue(plain.code() == 0 && plain.err().contains("--modes"), plain::toString);
      assertArrayEquals(new double[] {1, 0, -1, -1, 3, 2}, Npy.read(shell.output()));
      assertArrayEquals(new double[] {1, -1, 3}, shell.run(model, U, "--modes", "real-part"));
      assertArrayEquals(
          new double[] {2, -2, 6},
          shell.run(model, U, "--modes", "conjugate-pairs", "--form", "diagonal"));
    }
    assertArrayEquals(
        new double[] {2, -2, 6},
        shell.run(
            Npy.zip(
                false,
                Map.of(
                    "A",
                    Npy.of(1, ">c8", false, "2,", -1, -1, -1, 1),
                    "B",
                    Npy.of("2,", 1, 1),
                    "C",
                    Npy.of("2,", 1, 1))),
            U));
    byte[] coupled = modelWith("A", Npy.of(1, "<c16", false, "2, 2", 1, 1, 1, 1, 1, 1, 1, 1));
    shell.refuses("diagonal A", coupled, U, "--modes", "real-part");
    assertArrayEquals(new double[] {1, 0, 2, 2, 3, 8}, shell.run(coupled, U));
    assertArrayEquals(
        new double[] {1, 0, 4, 1}, shell.run(model(), Npy.of(1, "<c16", false, "2,", 1, 0, 1, 1)));
  }

  @Test
  void otherKindsOfFileAreRefusedWithTheWayToConvert() throws IOException {
    shell.refuses("'-v7'", text("MATLAB 7.3 MAT-file, Platform: GLNXA64"), U);
    shell.refuses("ssdata(sys)", Mat.file(Mat.object("sys", "ss")), U);
    shell.refuses("pickled", modelWith("A", Npy.of(1, "|O", false, "")), U);
    shell.refuses("pickled", model(), text("\200\4 a pickle"));
    shell.refuses("numpy.savez", text("1,2,3\n"), U);
    shell.refuses("Matrix Market", text("%%MatrixMarket matrix array real general"), U);
    shell.refuses("Octave's text", text("# Created by Octave 7.3.0"), U);
    shell.refuses("MAT v4", text("\0\0\0\0\1\0\0\0\1\0\0\0\0\0\0\0\2\0\0\0A\0"), U);
    shell.refuses("numpy.savez", MODEL.get("A"), U);
    shell.refuses("dtype <U3", model(), Npy.of(1, "<U3", false, "0,"));
  }

  @Test
  void damagedFilesAndMisfitsGetOneLine() throws IOException {
    byte[] mat = Mat.file(MAT_A, MAT_B, MAT_C);
    shell.refuses("truncated", model(), Arrays.copyOf(U, U.length - 1));
    shell.refuses("truncated", Arrays.copyOf(model(), 200), U);
    shell.refuses("truncated", Arrays.copyOf(mat, mat.length - 3), U);
    shell.refuses("truncated", model(), Npy.of("999999999999999,"));
    shell.refuses("truncated", modelWith("A", Npy.of("4000000000, 4000000000")), U);
    shell.refuses("damaged", Mat.file(Mat.dense("A", 40_000, 40_000, 1), MAT_B, MAT_C), U);
    shell.refuses("2 rows", modelWith("B", Npy.of("3, 1", 1, 1, 1)), U);
    shell.refuses("entry (0, 1)", modelWith("A", Npy.of("2, 2", 1, Double.NaN, 0, 1)), U);
    shell.refuses("no array named B", Mat.file(MAT_A), U);
    shell.refuses("overflows float", modelWith("A", Npy.of("2, 2", 1e30, 0, 0, 1)), U, "--float");
  }

  @Test
  void theOutputNeverReplacesAnInput() throws IOException {
    Path signal = shell.save("signal", U);
    Files.createSymbolicLink(shell.output(), signal);
    assertTrue(shell.attempt(shell.save("model", model()), signal).err().contains("also an input"));
    assertArrayEquals(U, Files.readAllBytes(signal));
  }

  @Test
  void aDamagedArchiveGivesItsResultOrOneLine() throws IOException {
    Random random = new Random(60);
    byte[] sparse = Mat.sparse("A", 2, new int[] {0, 0, 1}, new int[] {0, 1, 3}, 1, 2, 1);
    List<byte[]> models =
        List.of(
            model(),
            Npy.zip(true, MODEL),
            Mat.file(sparse, MAT_B, Mat.compressed(MAT_C)),
            Mat.file(Mat.struct("s", "ABC", MAT_A, MAT_B, MAT_C)));
    for (int trial = 0; trial < 900; trial++) {
      byte[] model = models.get(trial % 4).clone();
      model[random.nextInt(trial % 4 < 2 ? 0 : 120, model.length)] ^=
          (byte) (1 << random.nextInt(8));
      Shell.Result result = shell.attempt(shell.save("model", model), shell.save("signal", U));
      assertTrue(
          result.code() == 0 || (result.code() == 1 && result.err().lines().count() == 1),
          result::err);
    }
  }
}
