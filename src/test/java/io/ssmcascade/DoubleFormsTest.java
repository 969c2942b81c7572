package io.ssmcascade;

import static io.ssmcascade.testing.Checks.assertAtMost;
import static io.ssmcascade.testing.Checks.assertClose;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.ssmcascade.operator.Form;
import io.ssmcascade.testing.DoubleScenario;
import io.ssmcascade.testing.DoubleValues;
import io.ssmcascade.testing.Family;
import io.ssmcascade.testing.Model;
import io.ssmcascade.testing.NaiveSum;
import io.ssmcascade.testing.Plain;
import io.ssmcascade.testing.Sizes;
import java.util.Arrays;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** The cascade against the naive sum, under every forced form, schedule and size of chunk. */
class DoubleFormsTest {
  @Property(seed = "10", tries = 200)
  void plansMatchTheNaiveSumWithinTheirBound(@ForAll Form form, @ForAll long seed) {
    DoubleScenario s = DoubleScenario.of(form, new Random(seed));
    double[] kept = s.u().clone();
    assertClose(s.oracle().apply(s.u()), s.output(), s.allowed(), s);
    assertArrayEquals(kept, s.u());
    assertAtMost(Math.max(2L << s.plan().stages(), 128), s.plan().memory(), s);
    if (!s.windowed()) {
      assertAtMost(s.truncation(), s.plan().errorBound(), s);
    }
  }

  @Property(seed = "11", tries = 60)
  void anInitialStateAddsItsFreeResponse(@ForAll Form form, @ForAll long seed) {
    Random random = new Random(seed);
    DoubleScenario s = DoubleScenario.of(form, random);
    // A column of B̄, so that the free response is no larger than the terms of the sum.
    double[] state = DoubleValues.of(s.model().m(), i -> s.model().b()[i][0]);
    double[] y = DoubleValues.outputFor(s.plan(), s.u());
    s.plan().apply(s.u(), y, state);
    assertClose(s.oracle().apply(Plain.widen(s.u()), Plain.widen(state)), y, 2 * s.allowed(), s);
    assertArrayEquals(y, inPieces(s, s.plan().newStream(state), s.u(), random), s::toString);
  }

  @Property(seed = "12", tries = 60)
  void anySplitOfAStreamGivesTheBitsOfOneCall(@ForAll Form form, @ForAll long seed) {
    Random random = new Random(seed);
    DoubleScenario s = DoubleScenario.of(form, random);
    DoubleStream stream = s.plan().newStream();
    inPieces(s, stream, DoubleValues.of(s.u().length, i -> Double.NaN), random);
    stream.reset();
    assertArrayEquals(s.output(), inPieces(s, stream, s.u(), random), s::toString);
    assertEquals(s.length(), stream.position());
  }

  @Property(seed = "13", tries = 60)
  void aBadSampleChangesNothingBeforeItAndIsGoneAfterTheMemory(
      @ForAll Form form, @ForAll long seed) {
    Random random = new Random(seed);
    DoubleScenario s = DoubleScenario.of(form, random);
    int t = random.nextInt(random.nextBoolean() ? s.length() : s.length() / 4 + 1);
    double[] spoiled = s.u().clone();
    double[] bad = {Double.NaN, Double.POSITIVE_INFINITY, (double) 1e30, Double.MAX_VALUE};
    spoiled[t * s.model().p() + random.nextInt(s.model().p())] = bad[random.nextInt(bad.length)];
    double[] clean = s.output();
    double[] y =
        random.nextBoolean()
            ? DoubleValues.apply(s.plan(), spoiled)
            : inPieces(s, s.plan().newStream(), spoiled, random);
    for (int i = 0; i < y.length; i++) {
      int l = i / s.model().q();
      if (l < t || l >= t + s.plan().memory()) {
        assertEquals(clean[i], y[i], 0, () -> s + ": sample " + l + " after a bad sample " + t);
      }
    }
  }

  @Property(seed = "14", tries = 40)
  void aSliceCanBeComputedAloneFromItsLeadIn(@ForAll Form form, @ForAll long seed) {
    Random random = new Random(seed);
    DoubleScenario s = DoubleScenario.of(form, random);
    int from = s.length() - 1 - random.nextInt(s.length() / 2 + 1);
    int lead = (int) Math.max(0, from - s.plan().memory());
    int q = s.model().q();
    double[] alone =
        DoubleValues.apply(s.plan(), Arrays.copyOfRange(s.u(), lead * s.model().p(), s.u().length));
    var whole = s.oracle().apply(s.u());
    assertClose(
        Arrays.copyOfRange(whole, from * q, whole.length),
        Arrays.copyOfRange(alone, (from - lead) * q, alone.length),
        s.allowed(),
        s);
  }

  @Property(seed = "16", tries = 40)
  void statesMatchTheNaiveSumAndAStreamEndsInTheLast(@ForAll long seed) {
    Random random = new Random(seed);
    int m = Sizes.upTo(40, random);
    int length = Sizes.upTo(300, random);
    Model model = Model.around(Family.NORMAL.matrix(m, 0.97, random), 2, 2, random);
    int stages = random.nextInt(10);
    Schedule schedule = stages < 6 ? Schedule.AUTO : Schedule.values()[random.nextInt(4)];
    DoubleCascade plan =
        DoubleCascade.of(
            model.system(), Accuracy.stages(stages), PlanOptions.DEFAULT.withSchedule(schedule));
    double[] u = DoubleValues.noise(2 * length + 2, random);
    NaiveSum oracle = new NaiveSum(model.withStatesOut(), 1 << stages);
    var expected = oracle.apply(u);
    double[] x = new double[expected.length];
    plan.states(u, x);
    assertClose(expected, x, oracle.rounding(DoubleValues.ULP), plan);

    double[] initial = DoubleValues.of(m, i -> model.b()[i][0]);
    plan.states(u, x, initial);
    assertClose(
        oracle.apply(Plain.widen(u), Plain.widen(initial)),
        x,
        2 * oracle.rounding(DoubleValues.ULP),
        plan);

    DoubleStream stream = plan.newStream();
    stream.process(u, 0, new double[2 * length], 0, length);
    int last = model.outputFirst() ? length : length - 1;
    assertClose(
        Arrays.copyOfRange(expected, last * m, last * m + m),
        stream.state(),
        oracle.rounding(DoubleValues.ULP),
        plan);
  }

  @Property(seed = "17", tries = 20)
  void theImpulseResponseMatchesTheNaiveSumAtAnyLength(@ForAll long seed) {
    Random random = new Random(seed);
    Model model =
        Model.around(
            Family.TRIANGULAR.matrix(Sizes.upTo(12, random), 1.0001, random), 2, 3, random);
    int length = random.nextInt(10) == 0 ? 9000 : Sizes.upTo(300, random) - 1;
    double[] h = DoubleCascade.impulseResponse(model.system(), length);
    assertEquals(6 * length, h.length);
    NaiveSum oracle = new NaiveSum(model, length);
    for (int j = 0; j < 2; j++) {
      int input = j;
      var expected = oracle.apply(DoubleValues.of(2 * length, i -> i == input ? 1 : 0));
      assertClose(
          expected,
          DoubleValues.of(3 * length, i -> h[(i / 3 * 2 + input) * 3 + i % 3]),
          oracle.rounding(DoubleValues.ULP),
          model);
    }
  }

  /** Feeds a stream pieces of all sizes, empty ones among them. */
  static double[] inPieces(DoubleScenario s, DoubleStream stream, double[] u, Random random) {
    double[] y = DoubleValues.outputFor(s.plan(), u);
    int most = random.nextBoolean() ? 3 : 300;
    for (int done = 0; done < s.length(); ) {
      int count = Math.min(s.length() - done, Sizes.upTo(most, random) - 1);
      stream.process(u, done * s.model().p(), y, done * s.model().q(), count);
      done += count;
    }
    return y;
  }
}
