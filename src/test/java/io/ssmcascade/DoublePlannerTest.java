package io.ssmcascade;

import static io.ssmcascade.testing.Checks.assertAtMost;
import static io.ssmcascade.testing.Checks.assertClose;
import static io.ssmcascade.testing.Checks.assertRefused;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ssmcascade.model.StateSpace;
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
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What plans choose, what that costs, and what they refuse. */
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
    assertClose(
        Plain.widen(DoubleValues.of(50, l -> l * Math.pow(0.25, l))),
        y,
        plan.errorBound() + DoubleValues.ULP,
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
    var u = oracle.worstInput();
    assertClose(
        oracle.apply(u),
        DoubleValues.apply(plan, DoubleValues.of(u.length, i -> u[i])),
        plan.errorBound() + oracle.rounding(DoubleValues.ULP),
        plan);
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
  void aWindowThatWouldCancelIsLeftToThePasses() {
    Model model = Model.of("1.1", "1", "1");
    assertRefused(
        () ->
            DoubleCascade.of(
                model.system(),
                Accuracy.stages(8),
                PlanOptions.DEFAULT.withSchedule(Schedule.SWEEP)),
        "cancel",
        "PASSES");
    assertRefused(
        () ->
            DoubleCascade.of(
                model.system(), Accuracy.stages(8), PlanOptions.DEFAULT.withChunkSize(128)),
        "cancel");
    double[] u = DoubleValues.noise(2000, random);
    NaiveSum oracle = new NaiveSum(model, 256);
    assertClose(
        oracle.apply(u),
        DoubleValues.apply(DoubleCascade.of(model.system(), Accuracy.stages(8)), u),
        oracle.rounding(DoubleValues.ULP),
        model);
  }

  @Test
  void powersThatOverflowTheTypeAreReportedAtPlanTime() {
    int stages = Integer.numberOfTrailingZeros(Double.MAX_EXPONENT + 1);
    StateSpace doubling = Model.of("2", "1", "1").system();
    assertEquals(stages - 1, DoubleCascade.of(doubling, Accuracy.stages(stages - 1)).stages());
    assertRefused(
        () -> DoubleCascade.of(doubling, Accuracy.stages(stages + 1)),
        "A^(2^" + stages + ") overflows " + Double.TYPE);
  }

  @Test
  void badArgumentsAreNamedAndNothingIsWritten() {
    DoubleCascade plan = DoubleCascade.of(Model.of("0.5", "1 1", "1").system(), Accuracy.stages(3));
    double[] u = {1, 1, 1, 1};
    double[] y = new double[2];
    assertRefused(() -> plan.apply(new double[3], y), "length of u", "multiple of the 2", "got 3");
    assertRefused(() -> plan.apply(new double[6], y), "length of y", "expected 3", "got 2");
    assertRefused(() -> plan.apply(u, y, new double[2]), "initialState");
    assertRefused(() -> plan.apply(u, y, new double[] {Double.NaN}), "initialState[0]", "finite");
    assertRefused(() -> plan.apply(u, 1, y, 0, 2, plan.newWorkspace()), "u", "at least 5");
    assertRefused(() -> plan.apply(u, 0, y, 0, Integer.MAX_VALUE, plan.newWorkspace()), "u");
    assertRefused(() -> plan.apply(u, 0, u, 1, 1, plan.newWorkspace()), "overlaps");
    assertRefused(
        () ->
            plan.apply(
                u, 0, y, 0, 2, DoubleCascade.of(plan.system(), Accuracy.stages(3)).newWorkspace()),
        "workspace");
    assertRefused(() -> Accuracy.stages(41), "stages", "0 to 40", "got 41");
    assertRefused(() -> Accuracy.tolerance(Double.NaN), "tolerance");
    assertRefused(() -> PlanOptions.DEFAULT.withChunkSize(3), "power of two");
    assertThrows(NullPointerException.class, () -> plan.apply(null, y));
    assertArrayEquals(new double[2], y);
  }
}
