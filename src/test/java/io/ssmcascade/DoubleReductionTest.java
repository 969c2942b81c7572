package io.ssmcascade;

import static io.ssmcascade.testing.Checks.assertAtMost;
import static io.ssmcascade.testing.Checks.assertClose;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.ssmcascade.model.StateSpace;
import io.ssmcascade.operator.DoubleOperator;
import io.ssmcascade.operator.Form;
import io.ssmcascade.operator.Matrix;
import io.ssmcascade.testing.DoubleValues;
import io.ssmcascade.testing.Exact;
import io.ssmcascade.testing.Family;
import io.ssmcascade.testing.Model;
import io.ssmcascade.testing.NaiveSum;
import io.ssmcascade.testing.Plain;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Systems that run at a lower order than they have, and large ones that plan in proportion. */
class DoubleReductionTest {
  private static final int LENGTH = 3000;

  /** Structures whose few inputs reach few directions. */
  enum Structure {
    BAND,
    DECAYING_BAND,
    DIAGONAL_PLUS_LOW_RANK,
    CUSTOM,
    DENSE;

    Matrix matrix(int m) {
      Matrix rod =
          Matrix.banded(
              m, m, 1, 1, (i, j) -> i != j ? 0.25 : this == DECAYING_BAND ? 0.484375 : 0.5);
      return switch (this) {
        case BAND, DECAYING_BAND -> rod;
        case DIAGONAL_PLUS_LOW_RANK ->
            Matrix.diagonalPlusLowRank(
                Matrix.banded(m, m, 0, 0, (i, j) -> Math.exp(-Math.pow(1.02, -i))),
                Matrix.of(m, 1, (i, j) -> 1e-5),
                Matrix.of(1, m, (i, j) -> -1));
        case CUSTOM -> Matrix.of(DoubleOperator.of(rod));
        case DENSE -> rod.powers(9).get(8);
      };
    }
  }

  private static int order(Cascade plan) {
    return Integer.parseInt(plan.describe().replaceFirst("(?s).*order (\\d+).*", "$1"));
  }

  private static Model model(Matrix a, int p, Random random) {
    int m = a.rows();
    return new Model(
        a.toRows(),
        Plain.matrix(m, p, (i, j) -> i == m / 2 + 9 * j ? 1 : 0),
        Plain.matrix(
            2, m, (i, j) -> i == 0 ? (j == m / 2 + 16 ? 1 : 0) : 1e-6 * random.nextDouble()),
        Plain.matrix(2, p, (i, j) -> 0),
        random.nextBoolean());
  }

  @ParameterizedTest
  @EnumSource(Structure.class)
  @Tag("slow")
  void aReducedSystemKeepsItsBoundAndItsStates(Structure structure) {
    Random random = new Random(80);
    int m = 320;
    Matrix a = structure.matrix(m);
    Model model = model(a, 1, random);
    NaiveSum oracle = new NaiveSum(model, LENGTH);
    for (double tolerance : Plain.values("1e-3 1e-9")) {
      Accuracy accuracy = Accuracy.tolerance(tolerance);
      DoubleCascade plan =
          DoubleCascade.of(
              model.system(a),
              structure == Structure.DECAYING_BAND ? accuracy : accuracy.withMaxLength(LENGTH + 1));
      assertAtMost(m / 3.0, order(plan), plan);
      DoubleValues.assertBoundOnWorstInput(plan, oracle);
      assertAtMost(1.001 * tolerance * oracle.sumFrom(0), plan.errorBound(), plan);

      double[] u = DoubleValues.noise(300, random);
      var state = Plain.widen(new double[m]);
      Exact.outputs(model, Plain.widen(u), state);
      DoubleStream stream = plan.newStream();
      stream.process(u, new double[600]);
      // Nested chunks keep the states to the tolerance, and a few hundred terms round.
      assertClose(
          state,
          stream.state(),
          (10 * tolerance + 300 * DoubleValues.ULP) * Plain.max(state),
          plan);

      double[] initial = DoubleValues.noise(m, random);
      var exact = Exact.outputs(model, Plain.widen(u), Plain.widen(initial));
      double[] y = new double[600];
      stream.reset(initial);
      stream.process(u, y);
      assertClose(
          exact, y, plan.errorBound() + tolerance + oracle.rounding(DoubleValues.ULP), plan);
      stream.reset();
      stream.process(u, y);
      assertArrayEquals(DoubleValues.apply(plan, u), y);
    }
  }

  @Property(seed = "83", tries = 10)
  void wellSeparatedModesRunAsADiagonalWithinTheBound(@ForAll long seed) {
    Random random = new Random(seed);
    int m = random.nextInt(17, 60);
    Model model =
        Model.around(
            Family.NORMAL.matrix(m, 0.97, random),
            random.nextInt(1, 3),
            random.nextInt(1, 3),
            random);
    DoubleCascade plan = DoubleCascade.of(model.system(), Accuracy.tolerance(1e-10));
    assertEquals(Form.DIAGONAL, plan.powers().get(0).form());
    NaiveSum oracle = new NaiveSum(model, 2048);
    DoubleValues.assertBoundOnWorstInput(plan, oracle);
    assertAtMost(1e-10 * oracle.sumFrom(0), plan.errorBound(), plan);
    double[] u = DoubleValues.noise(100 * model.p(), random);
    var state = Plain.widen(new double[m]);
    Exact.outputs(model, Plain.widen(u), state);
    DoubleStream stream = plan.newStream();
    stream.process(u, DoubleValues.outputFor(plan, u));
    assertClose(
        state,
        stream.state(),
        1e-9 + new NaiveSum(model.withStatesOut(), 100).rounding(DoubleValues.ULP),
        plan);
  }

  @Test
  void theEstimateOfAReducedSystemCoversTheDriftOfTheTapsThatItWasMeasuredAgainst() {
    Model model =
        Model.around(Family.NORMAL.matrix(24, 0.9999, new Random(84)), 1, 1, new Random(85));
    Accuracy accuracy = Accuracy.tolerance(1e-14);
    DoubleCascade plan = DoubleCascade.of(model.system(), accuracy);
    DoubleCascade whole =
        DoubleCascade.of(model.system(), accuracy, PlanOptions.DEFAULT.withForm(Form.DENSE));
    assertEquals(Form.DIAGONAL, plan.powers().get(0).form());
    int length = 60_000;
    var h = Exact.outputs(model, Plain.widen(DoubleValues.of(length, l -> l == 0 ? 1 : 0)));
    double[] worst = DoubleValues.of(length, l -> Math.signum(h[length - 1 - l]));
    assertClose(
        Exact.outputs(model, Plain.widen(worst)),
        DoubleValues.apply(plan, worst),
        DoubleValues.allowed(plan, 1e-14, Arrays.stream(h).map(Math::abs).sum()),
        plan);
    // The whole system's estimate is mostly its drift, and the reduced one's must hold that too.
    assertAtMost(
        plan.roundingEstimate(),
        whole.roundingEstimate() * Math.ulp(1.0) / DoubleValues.ULP / 2,
        plan);
  }

  @Test
  void aForcedFormIsNotReduced() {
    Matrix a = Structure.BAND.matrix(320);
    StateSpace system = model(a, 2, new Random(81)).system(a);
    Accuracy accuracy = Accuracy.tolerance(1e-6).withMaxLength(1000);
    assertEquals(
        320, order(DoubleCascade.of(system, accuracy, PlanOptions.DEFAULT.withForm(Form.BANDED))));
  }

  private static long allocatedByPlanning(Matrix a, int read) {
    int m = a.rows();
    StateSpace system =
        StateSpace.of(
            a,
            Matrix.of(m, 1, (i, j) -> i == 0 || a.lower() == 0 ? 1 : 0),
            Matrix.of(1, m, (i, j) -> j >= read ? 1 : 0),
            Matrix.of(1, 1, (i, j) -> 0));
    var threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
    long start = threads.getCurrentThreadAllocatedBytes();
    DoubleCascade plan = DoubleCascade.of(system, Accuracy.tolerance(1e-6));
    long bytes = threads.getCurrentThreadAllocatedBytes() - start;
    assertAtMost(1000L * m, plan.bytes(), plan);
    if (a.lower() > 0) {
      double[] u = DoubleValues.noise(m + 50, new Random(82));
      assertArrayEquals(
          DoubleValues.of(u.length, l -> l < read ? 0 : u[l - read]), DoubleValues.apply(plan, u));
    }
    return bytes;
  }

  @Test
  @Tag("slow")
  void aLongDelayIsExactAndNeedsNoSquareArray() {
    int m = 12_000;
    assertAtMost(
        8.0 * m * m / 4,
        allocatedByPlanning(Matrix.banded(m, m, 1, 0, (i, j) -> i - j), m - 1),
        "bytes");
  }
}
