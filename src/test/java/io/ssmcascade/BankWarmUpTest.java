package io.ssmcascade;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.sun.management.ThreadMXBean;
import io.ssmcascade.machine.Warmup;
import io.ssmcascade.testing.FloatValues;
import io.ssmcascade.testing.Jvm;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a new JVM does after a bank's {@code warmUp()}. */
@Tag("slow")
class BankWarmUpTest {
  /** Prints the twins' work, the bytes allocated in a round, and whether the bits are as cold. */
  static final class Caller {
    private static final int CHANNELS = 35;
    private static final int ROUNDS = 50;

    private final FloatBank bank =
        FloatBank.of(
            FloatFastestBankTest.layer(CHANNELS, 32),
            Accuracy.tolerance(1e-6),
            PlanOptions.FASTEST);
    private final FloatBankStream stream = bank.newStream(2);
    private final float[] u = FloatValues.noise(2 * 2048 * CHANNELS, new Random(320));
    private final float[] token = Arrays.copyOf(u, 2 * CHANNELS);
    private final float[][] y = {u.clone(), u.clone(), u.clone(), token.clone()};

    private Caller() {}

    private void round() {
      bank.applyBatch(u, y[0], 2);
      bank.applyBatchAdjoint(u, y[1], 2);
      stream.reset();
      stream.process(u, y[2]);
      for (int i = 0; i < 300; i++) {
        stream.process(token, y[3]);
      }
    }

    public static void main(String[] args) {
      Caller caller = new Caller();
      caller.round();
      int cold = Arrays.deepHashCode(caller.y);
      // A busy machine may need more than one turn, and a turn after a success does nothing.
      for (int i = 0; i < 30; i++) {
        caller.bank.warmUp();
      }
      var threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
      long work = Warmup.scalarWork();
      long bytes = threads.getCurrentThreadAllocatedBytes();
      for (int i = 0; i < ROUNDS; i++) {
        caller.round();
      }
      bytes = threads.getCurrentThreadAllocatedBytes() - bytes;
      boolean same = cold == Arrays.deepHashCode(caller.y);
      System.out.println(Warmup.scalarWork() - work + " " + bytes / ROUNDS + " " + same);
    }
  }

  @Test
  void noTwinRunsAndNothingIsAllocatedAfterwards(@TempDir Path folder) throws Exception {
    assertEquals(
        "0 0 true", Jvm.run(Jvm.VECTOR_MODULE, Caller.class.getName(), folder).out().strip());
  }

  @Test
  void itSuitsABankOfNoSamples() {
    FloatBank bank =
        FloatBank.of(FloatFastestBankTest.layer(3, 2), Accuracy.exactFor(0), PlanOptions.FASTEST);
    bank.warmUp();
    assertEquals(0, bank.errorBound(2));
  }
}
