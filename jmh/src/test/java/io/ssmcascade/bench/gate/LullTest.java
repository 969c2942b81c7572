package io.ssmcascade.bench.gate;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.function.LongUnaryOperator;
import org.junit.jupiter.api.Test;

class LullTest {
  private static final long MILLI = 1_000_000;

  /** Returns when the wait ends, given the compiler's time so far. All are in milliseconds. */
  private static long end(LongUnaryOperator busy) {
    Lull lull = new Lull(7_000 * MILLI, 900 * MILLI);
    long now = 0;
    while (!lull.hasCome((7_000 + now) * MILLI, (900 + busy.applyAsLong(now)) * MILLI)) {
      now += 100;
    }
    return now;
  }

  @Test
  void aWarmForkWaitsHalfASecond() {
    assertEquals(500, end(now -> now / 50));
  }

  @Test
  void aCompilerThatSharesItsProcessorIsWaitedFor() {
    assertEquals(5_500, end(now -> Math.min(now, 5_000) / 3));
  }

  @Test
  void aPauseBetweenCompilationsIsNoLull() {
    assertEquals(2_500, end(now -> Math.min(now, 600) + Math.max(0, Math.min(now, 2_000) - 1_000)));
  }

  @Test
  void aCollectorThatNeverRestsIsNotWaitedForAlways() {
    assertEquals(12_000, end(now -> now / 2));
  }
}
