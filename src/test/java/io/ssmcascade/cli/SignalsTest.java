package io.ssmcascade.cli;

import static io.ssmcascade.testing.Checks.assertClose;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ssmcascade.testing.DoubleValues;
import io.ssmcascade.testing.Plain;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Filters, and signals in text and sound, from file to file. */
class SignalsTest {
  private static final double[] U = {3, 1, 4, 1, 5, 9, 2, 6, 5, 3, 5, 8};

  private final Shell shell;
  private final Path twice;
  private final Path section;

  SignalsTest(@TempDir Path folder) throws IOException {
    shell = new Shell(folder);
    twice = shell.save("twice.npz", Npy.zip(false, Map.of("b", Npy.of("", 2), "a", Npy.of("", 1))));
    section =
        shell.save(
            "sos.npz",
            Npy.zip(false, Map.of("sos", Npy.of("1, 6", 0.25, 0.5, 0.25, 1, -0.5, 0.25))));
  }

  private Shell.Result run(Path model, Path signal, String output, String... flags) {
    return Shell.execute(
        Stream.concat(
                Stream.of(
                        "run",
                        model,
                        signal,
                        "-o",
                        output.equals("-") ? "-" : shell.folder().resolve(output))
                    .map(String::valueOf),
                Stream.of(flags))
            .toArray(String[]::new));
  }

  private Shell.Result onText(String text, String... flags) throws IOException {
    return run(
        twice,
        shell.save("u.txt", text.replace("/n", "\n").getBytes(StandardCharsets.UTF_8)),
        "-",
        flags);
  }

  @Test
  void eachWayToFilterGivesItsKnownValues() throws IOException {
    Path u = shell.save("u.npy", Npy.of("12,", U));
    assertClose(
        Plain.values("0.75 2.125 3.125"), Arrays.copyOf(shell.run(section, u), 3), 1e-11, "plain");
    assertClose(
        Plain.values("4 3.5 3"),
        Arrays.copyOf(shell.run(section, u, "--steady-start"), 3),
        1e-11,
        "steady");
    assertEquals(14.226352716786, shell.run(section, u, "--zero-phase")[11], 1e-10);
    assertEquals(2, shell.run(section, u, "--reverse")[11], 1e-11);
    Path inverse =
        shell.save(
            "inverse.npz",
            Npy.zip(false, Map.of("b", Npy.of("2,", 0, 6), "a", Npy.of("3,", 1, 4, 1))));
    assertClose(
        Plain.values("0 6 0"),
        shell.run(inverse, shell.save("v.npy", Npy.of("3,", 1, 4, 1)), "--two-sided"),
        1e-10,
        "two-sided");
    assertTrue(shell.attempt(inverse, u).err().contains("sections"));
    Path roots =
        shell.save(
            "zpk.npz",
            Npy.zip(false, Map.of("z", Npy.of("0,"), "p", Npy.of("1,", -1), "k", Npy.of("", 1))));
    assertClose(
        Plain.values("0 0.393469340287 0.632120558829"),
        shell.run(
            roots, shell.save("v.npy", Npy.of("3,", 1, 1, 1)), "--dt", "0.5", "--method", "linear"),
        1e-11,
        "linear");
  }

  @ParameterizedTest
  @ValueSource(strings = {"--float", "--steady-start", "--zero-phase", "--reverse"})
  void columnsAreChannels(String flag) throws IOException {
    double[] alone = shell.run(section, shell.save("u.npy", Npy.of("12,", U)), flag);
    double[] both =
        shell.run(
            section,
            shell.save("u.npy", Npy.of("12, 2", DoubleValues.of(24, i -> i % 2 * U[i / 2]))),
            flag);
    assertArrayEquals(alone, Plain.every(both, 1, 2));
    assertEquals(0, Plain.max(Plain.every(both, 0, 2)));
  }

  @Test
  void aModalModelTakesAComplexInitialState() throws IOException {
    Path model =
        shell.save(
            "m.npz",
            Npy.zip(
                false,
                Map.of(
                    "A",
                    Npy.of(1, "<c16", false, "", 0, 0.5),
                    "B",
                    Npy.of("", 1),
                    "C",
                    Npy.of("", 1))));
    Path state = shell.save("x0.npy", Npy.of(1, "<c16", false, "1,", 1, 2));
    assertArrayEquals(
        new double[] {-1, -0.25},
        shell.run(
            model,
            shell.save("u.npy", Npy.of("2,", 0, 0)),
            "--modes",
            "real-part",
            "--initial-state",
            state.toString()));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "time,a,b/n0,1.5,-2/n0.1,1000,4",
        "Run 7, bench 2\r\n\r\ntime;a;b\r\n0;1,5;-2\r\n;;\r\n0,1;1.000,0;4\r\n",
        "# made by a logger/n# time a b/n0  1.5e0 -2/n0.1  1D3 +4/n",
        "\"time\"\t\"a\"\t\"b\"\t\r0\t1,5\t\u22122\t\r0,1\t1000\t4\t\r",
        "sep=|/ntime|a|b/n0| 1.5 |-2/n0.1|\"1,000.0\"|4",
        "Rate,10,Hz/ntime,a,b/n0,\"1,5\",-2/n\"0,1\",1000,4"
      })
  void textIsReadAsItIsReallySaved(String text) throws IOException {
    for (String encoding : List.of("UTF-8", "UTF-16", "UTF-16LE", "UTF-32BE")) {
      Path signal = shell.save("u.txt", text.replace("/n", "\n").getBytes(encoding));
      Shell.Result result = run(twice, signal, "-");
      assertEquals("time,a,b\n0,3.0,-4.0\n0.1,2000.0,8.0\n", result.out(), result::toString);
      assertTrue(result.err().lines().allMatch(line -> line.contains("note: ")), result::toString);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "a,b/n1.5,2/n,3/n4,5 | 1 | line 3, column 1: the cell is empty",
        "1.5,x/n1.5,2/n3,4 | 1 | line 1, column 2",
        "1.5/nn.a./n3 | 1 | line 2",
        "1.5,2/n1,2,3/n4,5 | 1 | more cells",
        "1,5/n2,25 | 1 | one number or two",
        "time,a/n0,1.5/n1,2/n3,4 | 0 | uneven",
        "0,1.5/n1,2/n2,4 | 0 | rises in equal steps",
        "time/n1/n2 | 1 | no signal",
        "time,a,state/n0,1.5,on/n1,2,off | 0 | words are left out: [3]",
        "about 0.5/n1/n2 | 0 | taken as a heading"
      })
  void whatIsDoubtfulInTextIsSaid(String text, int code, String said) throws IOException {
    Shell.Result result = onText(text);
    assertTrue(result.code() == code && result.err().contains(said), result::toString);
  }

  @Test
  void aRowOfUnitsAndFullWidthDigitsAreRead() throws IOException {
    assertEquals("time (ms),a\n0,3.0\n5,4.0\n", onText("time,a/nms,-/n0,\uff11.\uff15/n5,2").out());
  }

  @Test
  void namesStayTextAndStepsAreHeldAgainstTheOption() throws IOException {
    assertEquals("'=1+2\n2.0\n", onText("=1+2/n1").out());
    assertTrue(onText("t (ms),a/n0,1/n10,1/n20,1", "--dt", "0.02").err().contains("0.01"));
    assertEquals("", onText("t (ms),a/n0,1/n10,1/n20,1", "--dt", "0.01").err());
    assertEquals(
        "y\n3.0\n4.5\n", onText("1,5/n2,25", "--decimal", "comma", "--separator", ";").out());
  }

  @ParameterizedTest
  @ValueSource(strings = {"float", "int16", "int24", "int32"})
  void soundGoesOutAndComesBackAndNeverClipsSilently(String encoding) throws IOException {
    Path u = shell.save("u.npy", Npy.of("3, 3", 0.125, -0.5, 0, 0.25, 0.375, -0.125, 0, 0, 0.0625));
    assertEquals(0, run(twice, u, "y.wav", "--rate", "8000", "--wav-encoding", encoding).code());
    Path sound = shell.folder().resolve("y.wav");
    assertArrayEquals(Plain.values("0.5 -2 0 1 1.5 -0.5 0 0 0.25"), shell.run(twice, sound));
    Shell.Result loud = run(twice, sound, "z.wav", "--wav-encoding", encoding);
    assertTrue(loud.err().contains("clip"), loud::toString);
    assertEquals(encoding.equals("float"), Files.exists(shell.folder().resolve("z.wav")));
  }

  @Test
  void aMatOutputAndAPlotAreWrittenAndPermissionsKept() throws IOException {
    Path out =
        Files.setPosixFilePermissions(
            shell.save("y.mat", new byte[0]), PosixFilePermissions.fromString("rw-------"));
    Path picture = shell.folder().resolve("y.png");
    assertEquals(
        0,
        run(
                twice,
                shell.save("u.npy", Npy.of("3, 2", 1, 2, 3, 4, 5, 6)),
                "y.mat",
                "--plot",
                picture.toString())
            .code());
    assertArrayEquals(Plain.values("4 8 12 16 20 24"), shell.run(twice, out));
    assertEquals("rw-------", PosixFilePermissions.toString(Files.getPosixFilePermissions(out)));
    var image = ImageIO.read(picture.toFile());
    assertTrue(
        IntStream.range(0, image.getHeight())
                .filter(y -> (image.getRGB(600, y) & 0xffffff) == 0x0072b2)
                .count()
            >= 2);
  }

  @Test
  void aMutatedTextOrSoundFileGivesAnAnswerOrOneLine() throws IOException {
    run(
        twice,
        shell.save("u.npy", Npy.of("2, 2", 0.1, 0.2, 0.3, 0.4)),
        "y.wav",
        "--rate",
        "8000",
        "--wav-encoding",
        "int24");
    List<byte[]> files =
        List.of(
            "Title\n\"time (s)\";a;b\n0;1,5;-2\n0,1;1e3;4\n0,2;5;6\n"
                .getBytes(StandardCharsets.UTF_8),
            Files.readAllBytes(shell.folder().resolve("y.wav")));
    Random random = new Random(110);
    String likely = "\",;\t \n\r.-e#0\0";
    for (int trial = 0; trial < 800; trial++) {
      byte[] file = files.get(trial % 3 / 2).clone();
      for (int change = random.nextInt(4); change >= 0; change--) {
        file[random.nextInt(file.length)] =
            (byte)
                (random.nextBoolean()
                    ? random.nextInt()
                    : likely.charAt(random.nextInt(likely.length())));
      }
      Shell.Result result =
          run(
              twice,
              shell.save(
                  "mutant",
                  Arrays.copyOf(
                      file, file.length - random.nextInt(2) * random.nextInt(file.length))),
              "-");
      assertTrue(
          result.code() == 0 || (result.code() == 1 && result.err().lines().count() == 1),
          result::toString);
    }
  }
}
