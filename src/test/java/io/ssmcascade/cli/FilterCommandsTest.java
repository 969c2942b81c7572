package io.ssmcascade.cli;

import static io.ssmcascade.testing.Checks.assertClose;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ssmcascade.testing.DoubleValues;
import io.ssmcascade.testing.RealData;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Padding, decimation, complex values, and filters and sparse models as people save them. */
class FilterCommandsTest {
  private static final double[] S = {0.25, 0.5, 0.25, 1, -0.5, 0.25};
  private static final double[] U = {3, 1, 4, 1, 5, 9, 2, 6, 5, 3, 5, 8};

  /**
   * The values are given to twelve decimals, and the default tolerance adds 1e-12 of a gain under 3
   * times inputs under 16.
   */
  private static final double CLOSE = 5e-11;

  private Shell shell;
  private Path section;
  private Path signal;

  @BeforeEach
  void save(@TempDir Path folder) throws IOException {
    shell = new Shell(folder);
    section = shell.save("s.npz", Npy.zip(false, Map.of("sos", Npy.of("1, 6", S))));
    signal = shell.save("u.npy", Npy.of("12,", U));
  }

  private static byte[] complex(String shape, double... pairs) {
    return Npy.of(1, "<c16", false, shape, pairs);
  }

  private void assertFails(String words, Path model, String... flags) {
    Shell.Result result = shell.attempt(model, signal, flags);
    assertTrue(result.code() != 0 && result.err().contains(words), result::toString);
  }

  @Test
  void paddingIsSciPys() throws IOException {
    assertEquals(
        3.467794199492, shell.run(section, signal, "--zero-phase", "--pad", "even")[1], CLOSE);
    assertEquals(
        3.670081817545,
        shell.run(section, signal, "--zero-phase", "--pad", "constant", "--pad-length", "4")[1],
        CLOSE);
    assertEquals(
        3.672287146250, shell.run(section, signal, "--zero-phase", "--pad", "none")[1], CLOSE);
    Path epoch = shell.save("six.npy", Npy.of("6,", Arrays.copyOf(U, 6)));
    assertEquals(
        16.036166826884, shell.run(section, epoch, "--zero-phase", "--pad-length", "5")[5], CLOSE);
    assertFails("need --zero-phase", section, "--pad", "even");
  }

  @Test
  void decimationKeepsEveryFifthOutputWithItsTimeAndLowersTheRate() throws IOException {
    assertClose(
        new double[] {0.75, 5.984375, 5.448974609375},
        shell.run(section, signal, "--decimate", "5"),
        CLOSE,
        "forwards");
    double[] all = shell.run(section, signal, "--zero-phase");
    assertArrayEquals(
        new double[] {all[0], all[5], all[10]},
        shell.run(section, signal, "--zero-phase", "--decimate", "5"));
    Path table = shell.text("u.csv", "time,v\n0,4\n0.001,0\n0.002,0\n");
    assertEquals(
        List.of("time,v", "0,1.0", "0.002,2.0"),
        Shell.execute("run", "" + section, "" + table, "-o", "-", "--decimate", "2")
            .out()
            .lines()
            .toList());
    Path sound = shell.folder().resolve("y.wav");
    Shell.execute("run", "" + section, "" + table, "-o", "" + sound, "--decimate", "2");
    assertEquals(
        500, ByteBuffer.wrap(Files.readAllBytes(sound)).order(ByteOrder.LITTLE_ENDIAN).getInt(24));
    assertFails("--decimate", section, "--decimate", "0");
  }

  @Test
  void aComplexSignalOrFilterGivesAComplexOutput() throws IOException {
    double[] real = shell.run(section, signal);
    Path both =
        shell.save(
            "z.npy", complex("12,", DoubleValues.of(24, i -> U[i / 2] * (i % 2 == 0 ? 1 : -2))));
    assertClose(
        DoubleValues.of(24, i -> real[i / 2] * (i % 2 == 0 ? 1 : -2)),
        shell.run(section, both),
        2 * CLOSE,
        "a real filter");
    assertTrue(Npy.header(shell.output()).contains("<c16"));
    Path turning = shell.save("t.npy", complex("4,", 1, 0, 0, 1, 2, 0, 0, 0));
    double[] expected = {1, 0, 0, 1.5, 1.25, 0, 0, 0.625};
    byte[] one = Npy.of("1,", 1);
    for (Map<String, byte[]> arrays :
        List.of(
            Map.of("b", one, "a", complex("2,", 1, 0, 0, -0.5)),
            Map.of("z", Npy.of("0,"), "p", complex("1,", 0, 0.5), "k", one),
            Map.of("A", complex("1,", 0, 0.5), "B", one, "C", one))) {
      Path pole = shell.save("p.npz", Npy.zip(false, arrays));
      assertEquals(0, shell.attempt(pole, turning).code());
      assertClose(expected, Npy.read(shell.output()), CLOSE, arrays.keySet());
    }
    Path saved = shell.folder().resolve("y.mat");
    Shell.execute("run", "" + shell.folder().resolve("p.npz"), "" + turning, "-o", "" + saved);
    assertClose(
        expected,
        shell.run(shell.save("b.npz", Npy.zip(false, Map.of("b", one))), saved),
        CLOSE,
        "through a MAT file and one tap");
  }

  @Test
  void sectionsAsTextGiveWhatAnArchiveGives() throws IOException {
    double[] expected = shell.run(section, signal);
    for (String text :
        List.of(
            "0.25 0.5 0.25 1 -0.5 0.25",
            "   2.5000000e-01\t5.0000000e-01\t2.5000000e-01\t1.0000000e+00\t-5.0000000e-01\t2.5000000e-01\r\n",
            "b0;b1;b2;a0;a1;a2\n0,25;0,5;0,25;1;-0,5;0,25\n",
            "0,1,2,3,4,5\n0.25,0.5,0.25,1,-0.5,0.25\n")) {
      Shell.Result result = shell.attempt(shell.text("s.txt", text), signal);
      assertEquals(0, result.code(), result::toString);
      assertArrayEquals(expected, Npy.read(shell.output()), text);
    }
    assertFails("in the order", shell.text("s.txt", "a0,a1,a2,b0,b1,b2\n1,-0.5,0.25,1,0.5,0.25\n"));
    assertFails("5 column(s)", shell.text("s.txt", "1 2 1 1 0\n"));
  }

  @Test
  void aModelMayHaveAFileForEachMatrix() throws IOException {
    String banner = "%%MatrixMarket matrix ";
    Path a =
        shell.text(
            "rc.A",
            banner + "coordinate real symmetric\n% a comment\n2 2 3\n1 1 -2\n2 1 1.0D0\n2 2 -1\n");
    shell.text("rc.E", banner + "coordinate pattern general\n2 2 1\n1 1\n");
    shell.text("rc.B", banner + "array integer general\r\n2 1\r\n0\r\n1\r\n");
    String[] rule = {"--dt", "1", "--method", "backward-euler"};
    assertFails("no array named C", a, rule);
    byte[] format = Npy.of(1, "|u1", false, "3,", 'c', 's', 'r');
    shell.save(
        "rc.C.npz",
        Npy.zip(
            true,
            Map.of(
                "format",
                format,
                "shape",
                Npy.of("2,", 1, 2),
                "data",
                Npy.of("1,", 1),
                "indices",
                Npy.of("1,", 1),
                "indptr",
                Npy.of("2,", 0, 1))));
    Path ones = shell.save("ones.npy", Npy.of("3,", 1, 1, 1));
    for (Path model : List.of(a, shell.folder(), shell.folder().resolve("rc.C.npz"))) {
      assertClose(new double[] {1.5, 1.75, 1.875}, shell.run(model, ones, rule), CLOSE, model);
    }
    shell.text("rc.B", banner + "array real general\n2 1\n0\n");
    assertFails("truncated", a, rule);
    shell.text("rc.B", banner + "coordinate real general\n2 1 1\n2 1 1,5\n");
    assertFails("line 3", a, rule);
  }

  @Test
  void anAlgebraicOutputThatRingsIsWarnedOf() throws IOException {
    Map<String, byte[]> arrays =
        Map.of(
            "E", Npy.of("3, 3", 0, 0, 0, 0, 1e-6, 0, 0, 0, 0),
            "A", Npy.of("3, 3", -0.02, 0.02, 1, 0.02, -0.02, 0, -1, 0, 0),
            "B", Npy.of("3,", 0, 0, 1),
            "C", Npy.of("3,", 1, 0, 0));
    Path circuit = shell.save("rc.npz", Npy.zip(false, arrays));
    Path ones = shell.save("ones.npy", Npy.of("3,", 1, 1, 1));
    Shell.Result result = shell.attempt(circuit, ones, "--dt", "1e-6");
    assertTrue(
        result.code() == 0
            && result.err().startsWith("cascade: warning: E is singular")
            && result.err().contains("backward-euler"),
        result::toString);
    assertArrayEquals(
        new double[] {1, 1, 1},
        shell.run(circuit, ones, "--dt", "1e-6", "--method", "backward-euler"),
        1e-9);
  }

  @Test
  void theFastestPlanGivesTheSameOutputsAndTakesANaN() throws IOException {
    assertArrayEquals(
        new double[] {0.75, 2.125, 3.125},
        Arrays.copyOf(shell.run(section, signal, "--fastest"), 3),
        CLOSE);
    Path taps =
        shell.save(
            "b.npz", Npy.zip(false, Map.of("b", Npy.of("900,", DoubleValues.of(900, Math::cos)))));
    Path spoiled =
        shell.save(
            "nan.npy", Npy.of("40000,", DoubleValues.of(40000, l -> l == 5000 ? Double.NaN : 1)));
    for (Path model : List.of(section, taps)) {
      assertTrue(Double.isNaN(shell.run(model, spoiled, "--fastest")[5000]));
    }
  }

  @Test
  void theCircuitGivesItsReference() throws IOException {
    double[] expected = Npy.read(RealData.file("expected/mna1-ecg9.npy"));
    double[] y =
        shell.run(
            RealData.file("models/mna1.mat"),
            RealData.file("signals/ecg9.npy"),
            "--dt",
            "1e-11",
            "--method",
            "backward-euler");
    assertClose(
        expected, y, 1e-8 * Arrays.stream(expected).map(Math::abs).max().orElseThrow(), "mna1");
  }

  @Test
  void planningShowsItsSecondsFromTheSecondOn() {
    StringWriter err = new StringWriter();
    try (Progress.Planning planning = new Progress.Planning(new PrintWriter(err))) {
      planning.tick();
      assertEquals("", err.toString());
      planning.tick();
    }
    assertEquals("planning, for 2 s so far", err.toString().strip());
  }
}
