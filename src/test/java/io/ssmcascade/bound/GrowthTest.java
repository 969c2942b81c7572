package io.ssmcascade.bound;

import static io.ssmcascade.testing.Checks.assertAtMost;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.ssmcascade.realization.Dynamics;
import io.ssmcascade.testing.Family;
import io.ssmcascade.testing.Model;
import io.ssmcascade.testing.Plain;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

/** The bound on the norms of all powers. */
class GrowthTest {
  private static double bound(Model model, int stages) {
    return Growth.bound(Dynamics.of(model.system()), stages);
  }

  @Property(seed = "66", tries = 60)
  void noStateGrowsPastTheBound(@ForAll Family family, @ForAll long seed) {
    Random random = new Random(seed);
    int m = random.nextInt(1, 12);
    int stages = random.nextInt(9);
    Model model =
        Model.around(family.matrix(m, random.nextDouble(0.98, 1.02), random), 1, 1, random);
    double bound = bound(model, stages);
    double[] x = Plain.column(model.b(), 0);
    double start = Plain.norm(x);
    for (int k = 0; k < Math.max(128, 2 << stages); k++, x = Plain.times(model.a(), x)) {
      assertAtMost(bound * (1 + 2.0 * m * k * Math.ulp(1.0)), Plain.norm(x) / start, k);
    }
  }

  @Test
  void oneGrowingModeReachesTheBoundAtTheLastLag() {
    assertEquals(0x1p127, bound(Model.of("2", "1", "1"), 0));
    assertEquals(0x1p511, bound(Model.of("2", "1", "1"), 8));
  }

  @Test
  void aTransientCountsOnlyWhileItLasts() {
    assertEquals(1000, bound(Model.of("0 1000; 0 0", "0; 1", "1 0"), 8));
  }

  @Test
  void aDenseContractionDoesNotGrowThoughItsEntrywiseNormsPassOne() {
    // The norm is taken as 1 + 2^−44, and 512 lags raise that to no more than 1 + 2^−34.
    assertEquals(1, bound(Model.of(Model.hippo(20, 1e-3)), 8), 0x1p-34);
  }
}
