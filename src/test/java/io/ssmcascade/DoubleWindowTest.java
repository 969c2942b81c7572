package io.ssmcascade;

import static io.ssmcascade.testing.Checks.assertAtMost;
import static io.ssmcascade.testing.Checks.assertRefused;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ssmcascade.model.StateSpace;
import io.ssmcascade.testing.Family;
import io.ssmcascade.testing.Model;
import io.ssmcascade.testing.NaiveSum;
import io.ssmcascade.testing.Sizes;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

/** The stages that an accuracy takes, and the bound on what they leave out. */
class DoubleWindowTest {
  @Property(seed = "42", tries = 60)
  void theBoundCoversTheWholeTailAndTheWindowIsNearlyTheLeast(
      @ForAll Family family, @ForAll long seed) {
    Random draw = new Random(seed);
    Model model =
        Model.around(
            family.matrix(Sizes.upTo(24, draw), draw.nextDouble(0.5, 0.99), draw), 2, 2, draw);
    NaiveSum oracle = new NaiveSum(model, 8192);
    double tolerance = Math.pow(10, -draw.nextInt(1, 13));
    DoubleCascade plan = DoubleCascade.of(model.system(), Accuracy.tolerance(tolerance));
    // The bound may be the tail itself, which both sides add up in double.
    double slack = 1 + 8192 * Math.ulp(1.0);
    assertAtMost(plan.errorBound() * slack, oracle.sumFrom(1 << plan.stages()), plan);
    assertTrue(
        plan.stages() < 2
            || oracle.sumFrom(1 << (plan.stages() - 2)) > tolerance * oracle.sumFrom(0),
        plan::toString);
    int stages = draw.nextInt(10);
    double bound = DoubleCascade.of(model.system(), Accuracy.stages(stages)).errorBound();
    assertAtMost(bound * slack, oracle.sumFrom(1 << stages), stages);
    assertTrue(bound < Double.POSITIVE_INFINITY);
  }

  @Test
  void aGreatestLengthCapsTheStagesAndIsEnforced() {
    StateSpace slow = Model.of("0.9999", "1", "1").system();
    DoubleCascade plan = DoubleCascade.of(slow, Accuracy.tolerance(1e-9).withMaxLength(100));
    assertEquals(7, plan.stages());
    assertEquals(0, plan.errorBound());
    assertRefused(() -> plan.apply(new double[101], new double[101]), "at most 100", "got 101");
    DoubleStream stream = plan.newStream();
    stream.process(new double[100], new double[100]);
    assertRefused(() -> stream.process(new double[1], new double[1]), "at most 100");
    assertEquals(100, stream.position());
  }

  @Test
  void aFixedWindowsBoundIsWithinAnEighthOfATailThatStartsByGrowing() {
    Model model = Model.of("0.99 50; 0 0.99", "0; 1", "1 0");
    NaiveSum oracle = new NaiveSum(model, 8192);
    for (int stages = 0; stages < 11; stages++) {
      double bound = DoubleCascade.of(model.system(), Accuracy.stages(stages)).errorBound();
      assertAtMost(1.125 * oracle.sumFrom(1 << stages), bound, stages);
    }
  }

  @Test
  void aToleranceCanTakeTheMostStages() {
    // After 2^39 and 2^40 lags this mode has fallen to e^−8 and e^−16.
    StateSpace slow = Model.of("" + (1 - 0x1p-36), "1", "1").system();
    assertEquals(40, DoubleCascade.of(slow, Accuracy.tolerance(1e-6)).stages());
  }
}
