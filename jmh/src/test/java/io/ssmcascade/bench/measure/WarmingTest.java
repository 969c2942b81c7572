package io.ssmcascade.bench.measure;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;

/** When a job counts as warm. */
class WarmingTest {
  private static final int COLD_CALLS = 50;

  private int calls;

  @Test
  void aSteadyJobIsNotWarmWhileTwinsDoItsWork() {
    Warming.settle(
        () -> {
          calls++;
          LockSupport.parkNanos(20_000_000);
        },
        () -> Math.min(calls, COLD_CALLS));
    assertTrue(calls > COLD_CALLS, "settled after " + calls + " calls");
  }
}
