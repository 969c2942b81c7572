package io.ssmcascade.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Which files make a model, and what is said of names that mislead. */
class FileNamesTest {
  /** For A = 0.5, B = 2 and C = 3, on an impulse. */
  private static final double[] Y = {6, 3};

  private static final String BANNER = "%%MatrixMarket matrix array real general\n1 1\n";

  private final Shell shell;
  private final Path impulse;

  FileNamesTest(@TempDir Path folder) throws IOException {
    shell = new Shell(folder);
    impulse = shell.save("u.npy", Npy.of("2,", 1, 0));
  }

  private Path model(String a, String b, String c) throws IOException {
    shell.text(b, BANNER + 2);
    shell.text(c, BANNER + 3);
    return shell.text(a, BANNER + 0.5);
  }

  private Shell.Result write(Path model, Path signal, String output, String... flags) {
    Stream<String> files =
        Stream.of("run", model, signal, "-o", shell.folder().resolve(output)).map(String::valueOf);
    return Shell.execute(Stream.concat(files, Stream.of(flags)).toArray(String[]::new));
  }

  private static void assertWarns(String words, Shell.Result result) {
    assertTrue(
        result.code() == 0
            && result
                .err()
                .lines()
                .anyMatch(line -> line.contains("warning") && line.contains(words)),
        result::toString);
  }

  @Test
  void noMatrixOfTheModelIsOverwritten() throws IOException {
    Path a = model("rail.A", "rail.B", "rail.C");
    String b = shell.folder().resolve("rail.B").toString();
    for (Path model : List.of(a, shell.folder())) {
      assertTrue(write(model, impulse, "rail.C").err().contains("also an input"));
      assertTrue(shell.attempt(model, impulse, "--plot", b).err().contains("also an input"));
    }
    assertEquals(BANNER + 3, Files.readString(shell.folder().resolve("rail.C")));
  }

  @Test
  void aNeighbourThatIsNamedUnlikeAIsWarnedOfAndCanBeIgnored() throws IOException {
    Path a = model("A.mtx", "B.mtx", "C.mtx");
    shell.save("d.npy", Npy.of("", 10));
    assertWarns("d.npy is taken as the model's D", shell.attempt(a, impulse));
    assertArrayEquals(new double[] {16, 3}, Npy.read(shell.output()));
    for (String name : List.of("d", "D", "d.npy")) {
      assertArrayEquals(Y, shell.run(a, impulse, "--ignore", name));
    }
  }

  @Test
  void soIsOneThatCannotBeRead() throws IOException {
    Path a = model("A.mtx", "B.mtx", "C.mtx");
    shell.text("E.mtx.bz2", "BZh91AY");
    assertWarns("E.mtx.bz2 is left out", shell.attempt(a, impulse));
    for (String name : List.of("E", "E.mtx.bz2")) {
      assertArrayEquals(Y, shell.run(a, impulse, "--ignore", name));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"rail", "rail_5177", "MNA", "plate_c"})
  void suiteSparseLeavesTheLetterOutOfTheNameOfA(String name) throws IOException {
    Path a = model(name + ".mtx", name + "_B.mtx", name + "_C.mtx");
    for (Path model : List.of(a, a.resolveSibling(name + "_C.mtx"), shell.folder())) {
      assertArrayEquals(Y, shell.run(model, impulse));
    }
  }

  @Test
  void suiteSparseKeepsTheOtherMatricesInAux() throws IOException {
    byte[] aux = Mat.struct("", "BC", Mat.dense("", 1, 1, 2), Mat.dense("", 1, 1, 3));
    byte[] problem = Mat.struct("Problem", List.of("A", "aux"), Mat.dense("", 1, 1, 0.5), aux);
    assertArrayEquals(Y, shell.run(shell.save("rail.mat", Mat.file(problem)), impulse));
  }

  /** A pattern that backtracks would take hours on this line. */
  @Test
  @Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void aLongLineThatIsNoNumberIsRefused() throws IOException {
    Path a = model("A.mtx", "B.mtx", "C.mtx");
    shell.text("B.mtx", BANNER + "1".repeat(1_000_000) + "x");
    assertTrue(shell.attempt(a, impulse).err().contains("line 3"));
  }

  @Test
  void aNameOrARateThatMisleadsIsWarnedOf() throws IOException {
    Path a = model("A.mtx", "B.mtx", "C.mtx");
    assertWarns("x.flac: it is written in the .npy format", write(a, impulse, "x.flac"));
    assertEquals("", write(a, impulse, "gain-0.5").err());
    String picture = shell.folder().resolve("p.svg").toString();
    assertWarns(
        "p.svg: it is written in the .png format", shell.attempt(a, impulse, "--plot", picture));
    write(a, impulse, "x.wav", "--rate", "48000");
    Path sound = shell.folder().resolve("x.wav");
    assertWarns("48000 Hz and are not resampled", write(a, sound, "y.wav", "--rate", "44100"));
    assertTrue(
        write(a, sound, "y.wav", "--rate", "24000", "--decimate", "2")
            .err()
            .lines()
            .noneMatch(line -> line.contains("resampled")));
  }
}
