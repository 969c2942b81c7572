package io.ssmcascade;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sun.management.ThreadMXBean;
import io.ssmcascade.machine.Warmup;
import io.ssmcascade.testing.Design;
import io.ssmcascade.testing.Jvm;
import io.ssmcascade.testing.Model;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a new JVM does after {@code warmUp()}. Its speed is the benchmarks' to show. */
@Tag("slow")
class WarmUpTest {
  /** Prints the work that twins did for a stream, and the bytes that it allocated. */
  static final class Caller {
    private Caller() {}

    public static void main(String[] args) {
      FloatCascade plan =
          FloatCascade.of(
              Design.of(8, false, 0.05, Design.Band.values()[0]).system(),
              Accuracy.tolerance(1e-6));
      FloatStream stream = plan.newStream();
      float[] u = new float[256];
      float[] y = new float[256];
      var threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
      // A busy machine may need more than one turn, and a turn after a success does nothing.
      for (int i = 0; i < 4; i++) {
        plan.warmUp();
      }
      long work = Warmup.scalarWork();
      long bytes = threads.getCurrentThreadAllocatedBytes();
      for (int i = 0; i < 10_000; i++) {
        stream.process(u, y);
      }
      bytes = threads.getCurrentThreadAllocatedBytes() - bytes;
      System.out.println(Warmup.scalarWork() - work + " " + bytes / 10_000);
    }
  }

  @Test
  void noTwinRunsAndNothingIsAllocatedAfterwards(@TempDir Path folder) throws Exception {
    assertEquals("0 0", Jvm.run(Jvm.VECTOR_MODULE, Caller.class.getName(), folder).out().strip());
  }

  @Test
  void itStopsForAnInterruptAndSuitsAPlanOfNoSamples() {
    DoubleCascade plan = DoubleCascade.of(Model.of("0.5", "1", "1").system(), Accuracy.exactFor(0));
    plan.warmUp();
    Thread.currentThread().interrupt();
    DoubleCascade.of(plan.system(), Accuracy.stages(3)).warmUp();
    assertTrue(Thread.interrupted());
  }
}
