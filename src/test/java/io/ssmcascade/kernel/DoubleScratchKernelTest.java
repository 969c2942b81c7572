package io.ssmcascade.kernel;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ssmcascade.machine.Warmup;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

/** Which start is fastest depends on the machine, but every start must be safe to use. */
class DoubleScratchKernelTest {
  @Test
  void anAlignedStartStaysWithinTheSlackAndLeavesOtherArraysAlone() {
    DoubleScratch scratch = DoubleScratch.get();
    double[] other = scratch.take(DoubleAlignment.FEWEST);
    Arrays.fill(other, 7);
    Warmup.eagerly(
        System.nanoTime() + 10_000_000_000L,
        () -> {
          for (int length : new int[] {1, DoubleAlignment.FEWEST - 1, DoubleAlignment.FEWEST}) {
            scratch.take(length);
            int start = scratch.alignedStart(Integer.MAX_VALUE);
            scratch.release();
            assertTrue(start >= 0 && start < DoubleScratch.SLACK, "start " + start);
          }
        });
    scratch.release();
    for (var value : other) {
      assertEquals(7, value);
    }
  }
}
