package io.ssmcascade.threads;

import static io.ssmcascade.testing.Checks.assertAtMost;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.ssmcascade.plan.PlanSummary;
import io.ssmcascade.plan.Request;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The cut of one signal for several threads. */
class SlicesTest {
  private static PlanSummary summary(long period) {
    return new PlanSummary(
        Request.Kind.CHUNKS,
        0,
        () -> 0,
        0,
        0,
        Long.MAX_VALUE,
        List.of(),
        period,
        0,
        0,
        List.of(),
        "");
  }

  @Test
  void aLeadInStartsOnePeriodBeforeTheSlicesOwn() {
    assertEquals(0, Slices.leadStart(199, 100));
    assertEquals(100, Slices.leadStart(200, 100));
    assertEquals(100, Slices.leadStart(299, 100));
  }

  @Test
  void theFirstSliceIsLongerByTheCostOfTheOthersLeadIn() {
    // The lead-in of the slice from x is x − 3 · 2^16 samples at half cost, so x = 2^19 − x + (x −
    // 3 · 2^16) / 2.
    int[] bounds = Slices.bounds(summary(1 << 16), 1 << 19, 1, 2);
    assertEquals(3, bounds.length);
    assertEquals(((1 << 19) - 1.5 * (1 << 16)) / 1.5, bounds[1], 1024);
    assertEquals(1 << 19, bounds[2]);
  }

  @Test
  void aShortSignalTakesFewerSlicesThanThreads() {
    assertAtMost(3, Slices.bounds(summary(16), 10_000, 1, 64).length, "bounds");
  }
}
