package io.ssmcascade;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ssmcascade.model.StateSpace;
import io.ssmcascade.testing.Jvm;
import io.ssmcascade.testing.Plain;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** In a heap of 256 MB, streams and channels work or are refused with the heap that they need. */
@Tag("slow")
class StreamHeapTest {
  private static final Accuracy TOLERANCE = Accuracy.tolerance(1e-9);

  /** Runs the jobs, and prints how each ended. */
  static final class Jobs {
    private Jobs() {}

    public static void main(String[] args) {
      double[] a = Arrays.copyOf(Plain.values("1"), 48_001);
      a[48_000] = -0.5;
      DoubleCascade comb = plan(Plain.values("1"), a);
      run(comb::warmUp);
      run(() -> channels(comb, 21, 1));
      run(() -> channels(plan(Plain.values("2"), Plain.values("1")), 8192, 2));
      double[] taps = new Random(0).doubles(4097).toArray();
      DoubleCascade filter = plan(taps, Plain.values("1"));
      run(() -> channels(filter, 4096, taps[0]));
      run(
          () -> {
            DoubleChannelStream stream = filter.newChannelStream(1024);
            stream.process(new double[1024], new double[1024]);
            stream.resume(stream.checkpoint());
          });
    }

    private static DoubleCascade plan(double[] b, double[] a) {
      return DoubleCascade.of(StateSpace.ofTransferFunction(b, a), TOLERANCE);
    }

    /** Expects the first tap in each channel, or after a refusal nothing. */
    private static void channels(DoubleCascade plan, int channels, double first) {
      double[] u = new double[300 * channels];
      double[] y = new double[u.length];
      Arrays.fill(u, 1);
      try {
        plan.applyChannels(u, y, channels);
      } catch (IllegalArgumentException refusal) {
        assertEquals(0, Plain.max(y));
        throw refusal;
      }
      assertEquals(first, y[channels - 1], 1e-9);
    }

    private static void run(Runnable job) {
      try {
        job.run();
        System.out.println("done");
      } catch (IllegalArgumentException refusal) {
        System.out.println(refusal.getMessage());
      }
    }
  }

  @Test
  void noJobEndsInAnOutOfMemoryError(@TempDir Path folder) throws Exception {
    List<String> lines =
        Jvm.run(Jvm.VECTOR_MODULE + " -Xmx256m", Jobs.class.getName(), folder)
            .out()
            .lines()
            .toList();
    assertEquals(5, lines.size());
    assertEquals("done", lines.get(0));
    for (String line : lines) {
      assertTrue(line.matches("done|.* needs a heap of about \\d+ MB.* raise -Xmx"), line);
    }
  }
}
