package io.ssmcascade;

import static io.ssmcascade.testing.Checks.assertAtMost;
import static io.ssmcascade.testing.Checks.assertClose;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ssmcascade.kernel.DoubleKernels;
import io.ssmcascade.machine.InstructionSet;
import io.ssmcascade.model.StateSpace;
import io.ssmcascade.model.Timing;
import io.ssmcascade.operator.DoubleOperator;
import io.ssmcascade.operator.DoublePowers;
import io.ssmcascade.operator.Form;
import io.ssmcascade.operator.Matrix;
import io.ssmcascade.testing.DoubleOwnOperator;
import io.ssmcascade.testing.DoubleValues;
import io.ssmcascade.testing.Family;
import io.ssmcascade.testing.Model;
import io.ssmcascade.testing.NaiveSum;
import io.ssmcascade.testing.Plain;
import io.ssmcascade.testing.Sizes;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What plans choose, and what that costs. */
class DoublePlannerTest {
  private final Random random = new Random(40);

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 255, 256, 257, 5000})
  void theSweepTakesAtMostTwoProductsForEachState(int length) {
    AtomicLong products = new AtomicLong();
    var a = Plain.rows("0.875 0; 0.25 0.5");
    Model model = Model.around(a, 1, 1, random);
    StateSpace system =
        model.system(Matrix.of(new DoubleOwnOperator(Matrix.of(a), true, products)));
    DoubleCascade plan =
        DoubleCascade.of(
            system, Accuracy.tolerance(1e-12), PlanOptions.DEFAULT.withSchedule(Schedule.SWEEP));
    plan.states(new double[0], new double[0]);
    products.set(0);
    double[] u = DoubleValues.noise(length, random);
    double[] x = new double[2 * length];
    plan.states(u, x);
    assertAtMost(2 * length, products.get(), "products");
    assertTrue(products.get() >= length - 1, "every product is counted");
    NaiveSum oracle = new NaiveSum(model.withStatesOut(), length);
    assertClose(
        oracle.apply(u), x, 1e-12 * oracle.sumFrom(0) + oracle.rounding(DoubleValues.ULP), plan);
  }

  @Property(seed = "41", tries = 40)
  void everyScheduleEqualsTheLiteralPasses(@ForAll long seed) {
    Random draw = new Random(seed);
    int m = Sizes.upTo(20, draw);
    int stages = draw.nextInt(1, 8);
    var identity = Plain.identity(m);
    Model model =
        new Model(
            Family.NORMAL.matrix(m, 1.001, draw),
            identity,
            identity,
            Plain.matrix(m, m, (i, j) -> 0),
            false);
    double[] u = DoubleValues.noise(m * 300, draw);
    double[] passes = u.clone();
    DoublePowers.of(model.system().a(), stages).passes(passes, 0, m, 300);
    double rounding = new NaiveSum(model, 1 << stages).rounding(DoubleValues.ULP);
    for (Schedule schedule : Schedule.values()) {
      DoubleCascade plan =
          DoubleCascade.of(
              model.system(), Accuracy.stages(stages), PlanOptions.DEFAULT.withSchedule(schedule));
      assertTrue(schedule == Schedule.AUTO || plan.schedule() == schedule);
      assertClose(Plain.widen(passes), DoubleValues.apply(plan, u), 2 * rounding, plan);
    }
  }

  @Test
  void thinSystemsGetChunksAndShortSignalsGetLittleMachinery() {
    StateSpace system = Model.hippo(64, 1e-2);
    DoubleCascade plan = DoubleCascade.of(system, Accuracy.tolerance(1e-6));
    assertEquals(Schedule.CHUNKS, plan.schedule());
    assertTrue(plan.chunkSizes().get(plan.chunkSizes().size() - 1) >= 32, plan::toString);
    assertTrue(
        plan.describe().contains("CHUNKS")
            && plan.describe().contains(plan.powers().get(0).toString()));
    DoubleCascade brief = DoubleCascade.of(system, Accuracy.exactFor(4));
    assertEquals(2, brief.stages());
    assertAtMost(3 * 64 * 64 * Double.BYTES, brief.bytes(), "bytes");
  }

  @Test
  @Tag("slow")
  void aLargeBandedSystemNeverNeedsAFullArray() {
    int m = 100_000;
    StateSpace system =
        StateSpace.of(
            Matrix.banded(m, m, 1, 0, (i, j) -> 0.25),
            Matrix.of(m, 1, (i, j) -> i == 500 ? 1 : 0),
            Matrix.of(1, m, (i, j) -> j == 501 ? 1 : 0),
            Matrix.of(1, 1, (i, j) -> 0));
    DoubleCascade plan = DoubleCascade.of(system, Accuracy.tolerance(1e-6));
    plan.powers().forEach(power -> assertEquals(Form.BANDED, power.form()));
    double[] y = DoubleValues.apply(plan, DoubleValues.of(50, l -> l == 0 ? 1 : 0));
    // The taps add up to 4/9.
    assertClose(
        Plain.widen(DoubleValues.of(50, l -> l * Math.pow(0.25, l))),
        y,
        1e-6 * 4 / 9 + DoubleValues.ULP,
        plan);
  }

  @Test
  void aBandIsTrimmedAndTurnsDenseAsItsPowersGrow() {
    int m = 96;
    Model model =
        Model.around(
            Plain.matrix(m, m, (i, j) -> i == j ? 0.49 : Math.abs(i - j) == 1 ? 0.25 : 0),
            1,
            1,
            random);
    DoubleCascade plan =
        DoubleCascade.of(
            model.system(),
            Accuracy.tolerance(1e-5),
            PlanOptions.DEFAULT.withSchedule(Schedule.SWEEP));
    assertEquals(Form.BANDED, plan.powers().get(0).form());
    assertEquals(Form.DENSE, plan.powers().get(plan.stages() - 1).form());
    Matrix wide = model.system().a().powers(7).get(6);
    assertAtMost(
        0.9 * DoubleOperator.of(wide, Form.BANDED, 0).bytes(),
        DoubleOperator.of(wide, Form.BANDED, 1e-3).bytes(),
        "bytes");
  }

  @ParameterizedTest
  @EnumSource(names = {"BANDED", "DPLR", "PLR", "WAVELET", "MULTIWAVELET"})
  void theBoundIncludesWhatCompressionLeavesOut(Form form) {
    int m = 150;
    Model model =
        Model.around(
            Plain.matrix(m, m, (i, j) -> 0.1 * Math.exp(-Math.pow((i - j) / 4.0, 2))),
            1,
            1,
            random);
    PlanOptions sweep = PlanOptions.DEFAULT.withSchedule(Schedule.SWEEP);
    Accuracy accuracy = Accuracy.tolerance(1e-2);
    DoubleCascade plan = DoubleCascade.of(model.system(), accuracy, sweep.withForm(form));
    plan.powers().forEach(power -> assertEquals(form, power.form()));
    double dense =
        DoubleCascade.of(model.system(), accuracy, sweep.withForm(Form.DENSE)).errorBound();
    assertTrue(form == Form.DPLR ? plan.errorBound() >= dense : plan.errorBound() > dense);
    NaiveSum oracle = new NaiveSum(model, 200);
    DoubleValues.assertBoundOnWorstInput(plan, oracle);
    assertAtMost(1e-2 * oracle.sumFrom(0), plan.errorBound(), plan);
  }

  @Test
  void wideSystemsUseTheCallersOperatorsAtTheirEnds() {
    AtomicLong products = new AtomicLong();
    Matrix own =
        Matrix.of(
            new DoubleOwnOperator(Matrix.of(12, 12, (i, j) -> (i - j) / 8.0), false, products));
    StateSpace system =
        StateSpace.of(Matrix.of(Family.NORMAL.matrix(12, 0.5, random)), own, own, own);
    DoubleCascade plan =
        DoubleCascade.of(
            system, Accuracy.stages(3), PlanOptions.DEFAULT.withSchedule(Schedule.PASSES));
    products.set(0);
    double[] u = DoubleValues.noise(12 * 50, random);
    NaiveSum oracle = new NaiveSum(Model.of(system), 8);
    assertClose(
        oracle.apply(u), DoubleValues.apply(plan, u), oracle.rounding(DoubleValues.ULP), plan);
    assertEquals(3 * 50, products.get());
  }

  @Test
  void aDeclaredDiagonalPartIsUsedUnasked() {
    int m = 160;
    Matrix a =
        Matrix.diagonalPlusLowRank(
            Matrix.banded(m, m, 0, 0, (i, j) -> 0.9 * Math.cos(i)),
            Matrix.of(m, 1, (i, j) -> Math.sin(i) / m),
            Matrix.of(1, m, (i, j) -> 0.1));
    Model model = Model.around(a.toRows(), 1, 1, random);
    DoubleCascade plan =
        DoubleCascade.of(
            model.system(a),
            Accuracy.tolerance(1e-4),
            PlanOptions.DEFAULT.withSchedule(Schedule.SWEEP));
    assertEquals(Form.DPLR, plan.powers().get(0).form());
    assertEquals(1, plan.powers().get(0).rank());
    NaiveSum oracle = new NaiveSum(model, 400);
    double[] u = DoubleValues.noise(400, random);
    assertClose(
        oracle.apply(u),
        DoubleValues.apply(plan, u),
        plan.errorBound() + oracle.rounding(DoubleValues.ULP),
        plan);
    assertAtMost(1e-4 * oracle.sumFrom(0), plan.errorBound(), plan);
  }

  @Test
  void aPlansBytesCountEveryMatrix() {
    int m = 32;
    long square = m * m * Double.BYTES;
    var a = Family.NORMAL.matrix(m, 0.9, random);
    PlanOptions options = PlanOptions.DEFAULT.withSchedule(Schedule.PASSES);
    StateSpace wide = new Model(a, a, a, a, false).system();
    assertEquals((3 + 3) * square, DoubleCascade.of(wide, Accuracy.stages(3), options).bytes());

    // Beside the powers: into the state and out of it, the head's taps, and Ā and B̄ at 8 bytes an
    // entry. An exact window adds a Toeplitz triangle.
    StateSpace thin = Model.around(a, 1, 1, random).system().withTiming(Timing.UPDATE_FIRST);
    options = options.withChunkSize(m);
    long[] rest = new long[2];
    for (int i = 0; i < 2; i++) {
      DoubleCascade plan =
          DoubleCascade.of(thin, i == 0 ? Accuracy.exactFor(128) : Accuracy.stages(7), options);
      rest[i] = plan.bytes() - plan.powers().stream().mapToLong(PowerReport::bytes).sum();
    }
    long triangle = rest[1] - rest[0];
    assertTrue(triangle > square / 2 && triangle <= square);
    // The taps come after as many zeros as a panel has rows.
    int panel = Math.min(m, InstructionSet.CURRENT.chunkVectors() * DoubleKernels.LANES);
    long taps = (long) (m + panel) * Double.BYTES;
    assertEquals(2 * square + taps + (m * m + m) * 8, rest[0]);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theCallersSquaresAreUsedIfItOffersThem(boolean squares) {
    Model model = Model.of("0.5", "1", "1");
    Matrix a = Matrix.of(new DoubleOwnOperator(Matrix.of(model.a()), squares, new AtomicLong()));
    DoubleCascade plan =
        DoubleCascade.of(
            model.system(a), Accuracy.stages(3), PlanOptions.DEFAULT.withSchedule(Schedule.PASSES));
    Form later = squares ? Form.CUSTOM : Form.DIAGONAL;
    assertEquals(
        List.of(Form.CUSTOM, later, later), plan.powers().stream().map(PowerReport::form).toList());
  }

  @ParameterizedTest
  @CsvSource({"2, 0", "3, 0", "4, 0", "3, 7"})
  void anIdentityForCIsSkippedOnlyWhereTheOutputsAreTheStates(int q, double d) {
    Model model =
        new Model(
            Family.NORMAL.matrix(3, 0.9, random),
            Plain.rows("1; 2; 3"),
            Plain.matrix(q, 3, (i, j) -> i == j ? 1 : 0),
            Plain.matrix(q, 1, (i, j) -> d),
            false);
    DoubleCascade plan =
        DoubleCascade.of(
            model.system(),
            Accuracy.exactFor(50),
            PlanOptions.DEFAULT.withSchedule(Schedule.SWEEP));
    double[] u = DoubleValues.noise(50, random);
    NaiveSum oracle = new NaiveSum(model, 50);
    assertClose(
        oracle.apply(u), DoubleValues.apply(plan, u), oracle.rounding(DoubleValues.ULP), plan);
  }
}
