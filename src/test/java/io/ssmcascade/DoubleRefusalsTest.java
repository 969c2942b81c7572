package io.ssmcascade;

import static io.ssmcascade.testing.Checks.assertClose;
import static io.ssmcascade.testing.Checks.assertRefused;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.ssmcascade.model.StateSpace;
import io.ssmcascade.operator.DoubleOperator;
import io.ssmcascade.operator.Form;
import io.ssmcascade.operator.Matrix;
import io.ssmcascade.testing.DoubleValues;
import io.ssmcascade.testing.Model;
import io.ssmcascade.testing.NaiveSum;
import io.ssmcascade.testing.Plain;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What plans refuse, and how they say so. */
class DoubleRefusalsTest {
  /** The stages whose window holds every finite power of two. */
  private static final int RANGE = Integer.numberOfTrailingZeros(Double.MAX_EXPONENT + 1);

  private final Random random = new Random(43);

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
    StateSpace doubling = Model.of("2", "1", "1").system();
    assertEquals(RANGE - 1, DoubleCascade.of(doubling, Accuracy.stages(RANGE - 1)).stages());
    assertRefused(
        () -> DoubleCascade.of(doubling, Accuracy.stages(RANGE + 1)),
        "A^(2^" + RANGE + ") overflows " + Double.TYPE);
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

  @Test
  void aToleranceOnASystemThatOverflowsNamesTheCause() {
    StateSpace doubling = Model.of("2", "1", "1").system();
    Accuracy tolerance = Accuracy.tolerance(1e-6);
    assertRefused(() -> DoubleCascade.of(doubling, tolerance), "do not decay");
    assertRefused(() -> DoubleCascade.of(doubling, tolerance.withMaxLength(1L << 40)), "overflows");
  }

  @Test
  void chunksWhoseMatricesWouldOverflowAreRefusedOrAvoided() {
    int length = 1 << RANGE;
    double large = Math.scalb(1.0, length / 2);
    Accuracy exact = Accuracy.exactFor(length);
    StateSpace doubling = Model.of("2", "1", "1").system();
    StateSpace loud = Model.of("2", "" + large, "" + 1 / large).system();
    assertRefused(
        () -> DoubleCascade.of(doubling, exact, PlanOptions.DEFAULT.withChunkSize(length)),
        "chunks of " + length,
        "too large");

    double[] u = DoubleValues.of(length, l -> l == length - 20 ? 1 : 0);
    var expected =
        Plain.widen(DoubleValues.of(length, l -> l < length - 20 ? 0 : 1 << (l - length + 20)));
    assertClose(expected, DoubleValues.apply(DoubleCascade.of(doubling, exact), u), 0, doubling);
    assertClose(expected, DoubleValues.apply(DoubleCascade.of(loud, exact), u), 0, loud);
  }

  @Test
  void theDiagonalFormIsRefusedEvenIfThePowersInUseAreDiagonal() {
    StateSpace shift = Model.of("0 0 0; 1 0 0; 0 1 0", "1; 0; 0", "0 0 1").system();
    PlanOptions options = PlanOptions.DEFAULT.withChunkSize(16).withForm(Form.DIAGONAL);
    assertRefused(() -> DoubleCascade.of(shift, Accuracy.exactFor(64), options), "diagonal");
  }

  /** A 1 × 1 zero whose square has any shape. */
  private record Misfit(int rows, int columns, Optional<DoubleOperator> squared)
      implements DoubleOperator {
    @Override
    public void multiplyAdd(double[] x, int xAt, int ldx, double[] y, int yAt, int ldy, int n) {
      // Adds zero.
    }
  }

  @ParameterizedTest
  @CsvSource({"2, 1, rows", "1, 2, columns"})
  void aSuppliedSquareOfAnotherShapeIsRefused(int rows, int columns, String wrong) {
    Matrix a =
        Matrix.of(new Misfit(1, 1, Optional.of(new Misfit(rows, columns, Optional.empty()))));
    StateSpace system = Model.of("0", "1", "1").system(a);
    assertRefused(
        () -> DoubleCascade.of(system, Accuracy.stages(3)), wrong + " of a supplied power");
  }

  @ParameterizedTest
  @ValueSource(ints = {-1, 1 << 29, Integer.MAX_VALUE})
  void anImpulseResponseThatNoArrayHoldsIsRefused(int length) {
    StateSpace system = Model.of("0.5", "1 1", "1; 1").system();
    assertRefused(() -> DoubleCascade.impulseResponse(system, length), "length", "0 to 536870909");
  }
}
