package io.ssmcascade;

import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sun.management.ThreadMXBean;
import io.ssmcascade.machine.Warmup;
import io.ssmcascade.operator.Matrix;
import io.ssmcascade.testing.Design;
import io.ssmcascade.testing.DoubleOwnOperator;
import io.ssmcascade.testing.Jvm;
import io.ssmcascade.testing.Model;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicLong;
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
  void itSuitsAPlanOfNoSamples() {
    DoubleCascade plan = DoubleCascade.of(Model.of("0.5", "1", "1").system(), Accuracy.exactFor(0));
    assertDoesNotThrow(plan::warmUp);
  }

  @Test
  void anInterruptStopsItBeforeItRunsThePlanAndStaysSet() {
    AtomicLong work = new AtomicLong();
    Model model = Model.of("0.5 0.25; 0 0.5", "1; 1", "1 1");
    Matrix counted = Matrix.of(new DoubleOwnOperator(Matrix.of(model.a()), false, work));
    DoubleCascade plan =
        DoubleCascade.of(
            model.system(counted),
            Accuracy.stages(3),
            PlanOptions.DEFAULT.withSchedule(Schedule.PASSES));
    work.set(0);
    Thread.currentThread().interrupt();
    try {
      plan.warmUp();
    } finally {
      assertTrue(Thread.interrupted());
    }
    assertEquals(0, work.get());
    plan.warmUp();
    assertTrue(work.get() > 0, "a warm-up that was stopped must be tried again");
  }
}
