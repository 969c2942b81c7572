package io.ssmcascade;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ssmcascade.machine.Warmup;
import io.ssmcascade.testing.Checks;
import io.ssmcascade.testing.DoubleValues;
import io.ssmcascade.testing.Model;
import io.ssmcascade.testing.NaiveSum;
import io.ssmcascade.testing.Plain;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The kernels that only a plan reaches: convolutions, low projections, and channels in the lanes.
 */
class DoubleChunkKernelTest {
  /** How long C2 gets. Only a failure waits this long. */
  private static final long PATIENCE_NANOS = 120_000_000_000L;

  private static DoubleCascade plan(Model model, int chunk, int length) {
    return DoubleCascade.of(
        model.system(), Accuracy.exactFor(length), PlanOptions.DEFAULT.withChunkSize(chunk));
  }

  private static Model dense(int m, Random random) {
    return Model.around(
        Plain.matrix(m, m, (i, j) -> random.nextDouble(-0.9, 0.9) / Math.sqrt(m)), 1, 1, random);
  }

  /** Its projection has columns of zeros, which a product may skip. */
  private static Model delay(int m, Random random) {
    return Model.around(Plain.matrix(m, m, (i, j) -> i == j + 1 ? 1 : 0), 1, 1, random);
  }

  private static double[] inPieces(
      DoubleCascade plan, double[] u, int channels, int longest, Random random) {
    DoubleChannelStream stream = plan.newChannelStream(channels);
    double[] y = new double[u.length];
    for (int done = 0, count; done < u.length; done += count * channels) {
      count = Math.min((u.length - done) / channels, 1 + random.nextInt(longest));
      stream.process(u, done, y, done, count);
    }
    return y;
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 4, 8, 16, 32, 64, 128, 256})
  void everyChunkSizeMatchesTheNaiveSumAndStaysCausal(int chunk) {
    Random random = new Random(chunk);
    for (int m : new int[] {1, 2, 3, 4, 8, 16, 21}) {
      Model model = m % 3 == 0 ? delay(m, random) : dense(m, random);
      int length = 15 * chunk + random.nextInt(chunk);
      DoubleCascade plan = plan(model, chunk, length);
      NaiveSum oracle = new NaiveSum(model, length);
      double[] u = DoubleValues.noise(length, random);
      double[] y = DoubleValues.apply(plan, u);
      Checks.assertClose(oracle.apply(u), y, oracle.rounding(DoubleValues.ULP), plan);
      assertArrayEquals(y, inPieces(plan, u, 1, random.nextBoolean() ? 1 : 3 * chunk, random), 0);

      int bad = random.nextInt(length - 3);
      u[bad] = Double.POSITIVE_INFINITY;
      u[bad + 2] = Double.NaN;
      double[] spoilt = DoubleValues.apply(plan, u);
      assertArrayEquals(Arrays.copyOf(y, bad), Arrays.copyOf(spoilt, bad));
      assertArrayEquals(spoilt, inPieces(plan, u, 1, 3 * chunk, random), 0);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3, 4, 7, 8, 13, 16, 19, 33, 40, 67})
  void aNanInOneCallOnChannelsSpoilsNoEarlierOutputAndNoOtherChannel(int channels) {
    Random random = new Random(channels);
    for (Model model : List.of(dense(4, random), dense(7, random), delay(3, random))) {
      DoubleCascade plan = DoubleCascade.of(model.system(), Accuracy.exactFor(150));
      double[] u = DoubleValues.noise(150 * channels, random);
      double[] y = new double[u.length];
      plan.applyChannels(u, y, channels);
      int bad = random.nextInt(u.length);
      u[bad] = Double.NaN;
      double[] spoilt = new double[u.length];
      plan.applyChannels(u, spoilt, channels);
      for (int i = 0; i < y.length; i++) {
        if (i < bad || (i - bad) % channels != 0) {
          assertEquals(y[i], spoilt[i], 0);
        }
      }
    }
  }

  @Test
  @Tag("slow")
  void compiledKernelsRepeatTheirColdBits() {
    Random random = new Random(7);
    List<Runnable> calls = new ArrayList<>();
    List<double[]> outputs = new ArrayList<>();
    int[][] cases = {{4, 32, 1}, {2, 64, 1}, {9, 16, 1}, {4, 16, 8}, {3, 16, 19}};
    for (int[] sizes : cases) {
      int channels = sizes[2];
      int length = (channels == 1 ? 11 : 3) * sizes[1];
      DoubleCascade plan = plan(dense(sizes[0], random), sizes[1], length);
      double[] u = DoubleValues.noise(length * channels, random);
      double[] y = new double[u.length];
      calls.add(() -> plan.applyChannels(u, y, channels));
      outputs.add(y);
    }
    calls.forEach(Runnable::run);
    double[][] cold = outputs.stream().map(double[]::clone).toArray(double[][]::new);

    // As in the test of the products, a run of rounds that allocate nothing shows that all is
    // compiled.
    var threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
    Runnable[] each = calls.toArray(new Runnable[0]);
    int clean = 0;
    long end = System.nanoTime() + PATIENCE_NANOS;
    for (int round = 0; System.nanoTime() < end && (clean < 1000 || round < 5000); round++) {
      long twins = Warmup.scalarWork();
      long start = threads.getCurrentThreadAllocatedBytes();
      for (Runnable call : each) {
        call.run();
      }
      clean =
          threads.getCurrentThreadAllocatedBytes() == start && Warmup.scalarWork() == twins
              ? clean + 1
              : 0;
    }
    assertTrue(clean >= 1000, "C2 did not compile every kernel");
    assertArrayEquals(cold, outputs.toArray());
  }
}
