package io.ssmcascade;

import static io.ssmcascade.testing.Checks.assertAtMost;
import static io.ssmcascade.testing.Checks.assertClose;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ssmcascade.operator.Form;
import io.ssmcascade.testing.DoubleScenario;
import io.ssmcascade.testing.DoubleValues;
import io.ssmcascade.testing.Model;
import io.ssmcascade.testing.NaiveSum;
import io.ssmcascade.testing.Plain;
import java.util.Arrays;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Compressed, nested chunks, which the planner takes for smooth systems and long windows. */
class DoubleNestedChunksTest {
  private static DoubleScenario scenario(long seed) {
    Random random = new Random(seed);
    int m = random.nextInt(48, 72);
    Model model =
        Model.around(
            Model.hippo(m, random.nextDouble(2e-3, 6e-3)).a().toRows(),
            random.nextInt(1, 3),
            random.nextInt(1, 3),
            random);
    double tolerance = Math.pow(10, -random.nextInt(2, 11));
    PlanOptions options = PlanOptions.DEFAULT.withChunkSize(256 << random.nextInt(4));
    DoubleCascade plan = DoubleCascade.of(model.system(), Accuracy.tolerance(tolerance), options);
    assertTrue(plan.chunkSizes().size() > 1, plan::toString);
    int length = 5000 + random.nextInt(2000);
    return new DoubleScenario(
        model,
        options,
        plan,
        DoubleValues.noise(length * model.p(), random),
        length,
        false,
        tolerance,
        new NaiveSum(model, length));
  }

  @Property(seed = "20", tries = 8)
  void theBoundHoldsForNoiseAndForTheWorstInput(@ForAll long seed) {
    DoubleScenario s = scenario(seed);
    assertClose(s.oracle().apply(s.u()), s.output(), s.allowed(), s);
    DoubleValues.assertBoundOnWorstInput(s.plan(), s.oracle());
  }

  @Property(seed = "23", tries = 3)
  void noInputAtAllCanPassTheBound(@ForAll long seed) {
    // The window holds the whole signal, so all of the error is compression's. That error varies
    // with time, so its worst case is a row's sum of magnitudes over every impulse.
    int length = 4096;
    Random random = new Random(seed);
    Model model = Model.around(Model.hippo(48, 1e-3).a().toRows(), 1, 1, random);
    DoubleCascade plan =
        DoubleCascade.of(
            model.system(),
            Accuracy.tolerance(1e-1).withMaxLength(length),
            PlanOptions.DEFAULT.withChunkSize(1024));
    NaiveSum oracle = new NaiveSum(model, length);
    var h = oracle.apply(DoubleValues.of(length, l -> l == 0 ? 1 : 0));
    var worst = Plain.widen(new double[length]);
    double[] u = new double[length];
    double[] y = new double[length];
    for (int k = 0; k < length; k++) {
      u[k] = 1;
      plan.apply(u, y);
      u[k] = 0;
      for (int l = k; l < length; l++) {
        worst[l] += Math.abs(y[l] - h[l - k]);
      }
    }
    assertTrue(plan.chunkSizes().size() > 1, plan::toString);
    assertAtMost(plan.errorBound() + oracle.rounding(DoubleValues.ULP), Plain.max(worst), plan);
    assertAtMost(1e-1 * oracle.sumFrom(0), plan.errorBound(), plan);
  }

  @ParameterizedTest
  @EnumSource(names = {"BANDED", "DPLR", "PLR", "WAVELET", "MULTIWAVELET"})
  void nestedChunksAndCompressedPowersShareOneBudget(Form form) {
    Model model = Model.of(Model.hippo(70, 2e-3));
    PlanOptions options = PlanOptions.DEFAULT.withChunkSize(256).withForm(form);
    DoubleCascade plan = DoubleCascade.of(model.system(), Accuracy.tolerance(1e-2), options);
    assertTrue(plan.chunkSizes().size() > 1, plan::toString);
    NaiveSum oracle = new NaiveSum(model, 8192);
    DoubleValues.assertBoundOnWorstInput(plan, oracle);
    assertAtMost(1e-2 * oracle.sumFrom(0), plan.errorBound(), plan);
  }

  @Property(seed = "21", tries = 8)
  void streamsRepeatTheBitsAndStayCausal(@ForAll long seed) {
    Random random = new Random(seed);
    DoubleScenario s = scenario(seed);
    double[] whole = s.output();
    assertArrayEquals(whole, DoubleFormsTest.inPieces(s, s.plan().newStream(), s.u(), random));
    for (var bad : new double[] {Double.NaN, Double.MAX_VALUE}) {
      int t = random.nextInt(s.length());
      double[] y =
          DoubleValues.apply(
              s.plan(), DoubleValues.of(s.u().length, i -> i < t * s.model().p() ? s.u()[i] : bad));
      assertArrayEquals(
          Arrays.copyOf(whole, t * s.model().q()), Arrays.copyOf(y, t * s.model().q()));
    }
  }

  @Property(seed = "22", tries = 8)
  void aStreamGoesOnFromTheStateOfAnother(@ForAll long seed) {
    DoubleScenario s = scenario(seed);
    int split = new Random(seed).nextInt(s.length());
    double[] y = DoubleValues.outputFor(s.plan(), s.u());
    DoubleStream first = s.plan().newStream();
    first.process(s.u(), 0, y, 0, split);
    s.plan()
        .newStream(first.state())
        .process(s.u(), split * s.model().p(), y, split * s.model().q(), s.length() - split);
    assertClose(s.oracle().apply(s.u()), y, 2 * s.allowed(), s);
  }
}
