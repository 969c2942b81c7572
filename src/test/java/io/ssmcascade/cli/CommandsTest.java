package io.ssmcascade.cli;

import static io.ssmcascade.testing.Checks.assertClose;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ssmcascade.VectorPath;
import io.ssmcascade.model.ContinuousSystem;
import io.ssmcascade.model.Discretization;
import io.ssmcascade.model.Hippo;
import io.ssmcascade.operator.Matrix;
import io.ssmcascade.testing.DoubleValues;
import io.ssmcascade.testing.Model;
import io.ssmcascade.testing.NaiveSum;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The commands and their flags. */
class CommandsTest {
  private final Shell shell;
  private final byte[] impulse = Npy.of("3,", 1, 0, 0);

  CommandsTest(@TempDir Path folder) {
    shell = new Shell(folder);
  }

  private static byte[] scalar(double a) throws IOException {
    return Npy.zip(false, Map.of("A", Npy.of("", a), "B", Npy.of("", 1), "C", Npy.of("", 1)));
  }

  @Test
  void anOutputThatOverflowsFromAFiniteSignalIsRefused() throws IOException {
    shell.refuses("overflows double at sample 1", scalar(0.9), Npy.of("2,", 1e308, 1e308));
    shell.refuses("overflows float at sample 1", scalar(0.9), Npy.of("2,", 1, 1e39), "--float");
    assertEquals(Double.NaN, shell.run(scalar(0.9), Npy.of("2,", Double.NaN, 1))[1]);
  }

  @Test
  void flagsChooseTheTimingTheWindowAndTheType() throws IOException {
    assertArrayEquals(new double[] {1, 2, 4}, shell.run(scalar(2), impulse));
    assertArrayEquals(
        new double[] {0, 1, 2}, shell.run(scalar(2), impulse, "--timing", "output-first"));
    assertArrayEquals(
        new double[] {1, 2, 0}, shell.run(scalar(2), impulse, "--stages", "1", "--float"));
    assertTrue(Npy.header(shell.output()).contains("<f4"));
    assertArrayEquals(
        new double[] {0.5, 0.25, 0.125},
        shell.run(scalar(-1), impulse, "--dt", "0.5", "--method", "forward-euler"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "dense", "banded", "dplr", "plr", "wavelet", "multiwavelet"})
  void everyFormGivesTheNaiveSum(String form) throws IOException {
    int m = 70;
    ContinuousSystem hippo = Hippo.legS(m).withOutput(Matrix.of(1, m, (i, j) -> 1));
    byte[] model =
        Npy.zip(
            true,
            Map.of(
                "A",
                Npy.of(m + ", " + m, DoubleValues.of(m * m, i -> hippo.a().get(i / m, i % m))),
                "B",
                Npy.of(m + ",", DoubleValues.of(m, i -> hippo.b().get(i, 0))),
                "C",
                Npy.of(m + ",", DoubleValues.of(m, i -> 1))));
    double[] u = DoubleValues.noise(700, new Random(1));
    NaiveSum oracle =
        new NaiveSum(Model.of(hippo.discretize(Discretization.BILINEAR, 0.05)), u.length);
    double[] y =
        shell.run(model, Npy.of("700,", u), "--dt", "0.05", "--form", form, "--tolerance", "1e-8");
    assertClose(oracle.apply(u), y, 1e-8 * oracle.sumFrom(0), form);
  }

  @Test
  void aSignalLongerThanOnePieceIsStreamed() throws IOException {
    int length = 600_001;
    assertArrayEquals(
        DoubleValues.of(length, l -> l + 1),
        shell.run(scalar(1), Npy.of(length + ",", DoubleValues.of(length, l -> 1))));
  }

  @Test
  void badFlagsGetOneLine() throws IOException {
    shell.refuses("not both", scalar(1), impulse, "--stages", "1", "--tolerance", "0.1");
    shell.refuses("need --dt", scalar(1), impulse, "--method", "zoh");
    shell.refuses("multiwavelet", scalar(1), impulse, "--form", "sparse");
    shell.refuses("0 to 40", scalar(1), impulse, "--stages", "99");
    shell.refuses("singular", scalar(2), impulse, "--dt", "1");
    assertTrue(
        shell
            .attempt(shell.folder().resolve("absent"), shell.output())
            .err()
            .contains("no such file"));
    assertEquals(2, Shell.execute().code());
  }

  @Test
  void helpVersionAndInfoAnswer() {
    assertTrue(Shell.execute("run", "--help").out().contains("--tolerance"));
    assertTrue(Shell.execute("--version").out().startsWith("cascade "));
    assertTrue(Shell.execute("info").out().contains(VectorPath.describe()));
  }

  @Test
  void progressShowsOnlyOnceAJobHasProvedLong() {
    StringWriter text = new StringWriter();
    for (long delay : new long[] {Long.MAX_VALUE, 0}) {
      try (Progress progress = new Progress(new PrintWriter(text), 2000, delay)) {
        progress.show(500);
        progress.show(501);
      }
    }
    assertEquals("\r 25% of 2,000 samples" + System.lineSeparator(), text.toString());
  }

  @Test
  @Tag("slow")
  void theDemoShowsThePapersFiguresAndTheDivergence() {
    String out = Shell.execute("demo").out();
    assertTrue(out.contains("d1 = 0.999000499750125") && out.contains("16 for tolerance"), out);
    String[] last =
        out.strip().lines().reduce((first, second) -> second).orElseThrow().strip().split(" +");
    assertTrue(Double.parseDouble(last[1]) > 1e15 && Double.parseDouble(last[2]) < 1e3, out);
  }
}
