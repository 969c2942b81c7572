package io.ssmcascade.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ssmcascade.testing.DoubleValues;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** An impulse response in any format filters all channels, one channel, or one path of stereo. */
class ImpulseResponsesTest {
  private static final int TAPS = 70;
  private static final int LENGTH = 300;

  /** The tolerance is 1e-12 of a gain under 2 × 70, on samples under 1. */
  private static final double CLOSE = 2e-10;

  private final Shell shell;
  private final Random random = new Random(7);

  ImpulseResponsesTest(@TempDir Path folder) {
    shell = new Shell(folder);
  }

  /** A WAV file of floats holds these exactly. */
  private double[] draw(int count) {
    return DoubleValues.of(count, i -> random.nextInt(-1023, 1024) / 1024.0);
  }

  private Path saved(String name, int columns, double[] values, int rate) throws IOException {
    Path array = shell.save("values.npy", Npy.of(values.length / columns + ", " + columns, values));
    Path file = shell.folder().resolve(name);
    Path one = shell.text("one.txt", "1");
    assertEquals(
        0, Shell.execute("run", "" + one, "" + array, "-o", "" + file, "--rate", "" + rate).code());
    return file;
  }

  /** The naive sum. A response that starts at sample l reaches l + way × lag. */
  private static double[] convolved(double[] h, int responses, double[] u, int channels, int way) {
    boolean crossed = responses > channels;
    double[] y = new double[u.length];
    for (int k = 0; k < Math.max(responses, channels); k++) {
      for (int l = 0; l < LENGTH; l++) {
        for (int lag = 0; lag < TAPS && l + way * lag >= 0 && l + way * lag < LENGTH; lag++) {
          y[(l + way * lag) * channels + (crossed ? k % 2 : k)] +=
              h[lag * responses + k % responses] * u[l * channels + (crossed ? k / 2 : k)];
        }
      }
    }
    return y;
  }

  @ParameterizedTest
  @CsvSource({
    "h.wav,1,1",
    "h.npy,1,3",
    "h.csv,1,2",
    "h.wav,2,2",
    "h.csv,3,3",
    "h.npy,6,6",
    "h.npy,4,4",
    "h.wav,4,2",
    "h.npy,4,2",
    "h.csv,4,2"
  })
  void columnsAreSharedOutAmongTheChannels(String name, int responses, int channels)
      throws IOException {
    double[] h = draw(TAPS * responses);
    double[] u = draw(LENGTH * channels);
    Shell.Result result =
        shell.attempt(saved(name, responses, h, 8000), saved("u.wav", channels, u, 8000));
    assertTrue(result.code() == 0 && result.err().contains("of 70 taps"), result::toString);
    assertArrayEquals(convolved(h, responses, u, channels, 1), Npy.read(shell.output()), CLOSE);
  }

  @Test
  void trueStereoWithASilentPathRunsBackwardsAndDecimated() throws IOException {
    double[] all = draw(TAPS * 4);
    double[] h = DoubleValues.of(all.length, i -> i % 4 == 1 ? 0 : all[i]);
    double[] u = draw(LENGTH * 2);
    Path model = shell.save("h.npy", Npy.of(1, "<f8", true, "4, " + TAPS, h));
    Path signal = saved("u.npy", 2, u, 1);
    assertEquals(0, shell.attempt(model, signal, "--reverse").code());
    assertArrayEquals(convolved(h, 4, u, 2, -1), Npy.read(shell.output()), CLOSE);
    assertEquals(0, shell.attempt(model, signal, "--decimate", "3").code());
    double[] y = convolved(h, 4, u, 2, 1);
    assertArrayEquals(
        DoubleValues.of(y.length / 3, i -> y[i / 2 * 6 + i % 2]), Npy.read(shell.output()), CLOSE);
  }

  @Test
  void aComplexSignalKeepsItsPartsApart() throws IOException {
    Path model = shell.save("h.npy", Npy.of("3, 2", 2, 3, 0, 0, 0, 0));
    Path signal = shell.save("u.npy", Npy.of(1, "<c16", false, "2, 2", 1, 2, 3, 4, 5, 6, 7, 8));
    assertEquals(0, shell.attempt(model, signal).code());
    assertArrayEquals(new double[] {2, 4, 9, 12, 10, 12, 21, 24}, Npy.read(shell.output()), CLOSE);
  }

  @Test
  void aMisfitOfChannelsIsRefusedAndOneOfRatesIsWarnedOf() throws IOException {
    Path model = saved("h.wav", 2, draw(2 * TAPS), 44100);
    Shell.Result three = shell.attempt(model, saved("u.wav", 3, draw(30), 44100));
    assertTrue(three.code() == 1 && three.err().contains("3 channel(s)"), three::toString);
    Path faster = saved("u.wav", 2, draw(30), 48000);
    Shell.Result result = shell.attempt(model, faster);
    assertTrue(result.code() == 0 && result.err().contains("44100.0 Hz"), result::toString);
    assertTrue(shell.attempt(model, faster, "--dt", "1").err().contains("is digital"));
  }
}
