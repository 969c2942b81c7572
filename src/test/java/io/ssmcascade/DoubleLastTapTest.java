package io.ssmcascade;

import static io.ssmcascade.testing.Checks.assertClose;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.ssmcascade.model.StateSpace;
import io.ssmcascade.testing.DoubleValues;
import io.ssmcascade.testing.Plain;
import java.util.Collections;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** An output-first system has one tap more than its window has lags: D comes first. */
class DoubleLastTapTest {
  private static final Accuracy TOLERANCE = Accuracy.tolerance(1e-9);

  /** The contract's tolerance and rounding, as a share of the gain. */
  private static final double ALLOWED = 1e-9 + DoubleValues.ROUNDING;

  private static StateSpace movingSum(int taps, String denominator) {
    return StateSpace.ofTransferFunction(
        Collections.nCopies(taps, 1).stream().mapToDouble(one -> one).toArray(),
        Plain.values(denominator));
  }

  private static double last(double[] y) {
    return y[y.length - 1];
  }

  @Test
  void aDifferenceKeepsBothTapsUnderAHint() {
    StateSpace difference = StateSpace.ofTransferFunction(Plain.values("1 -1"), Plain.values("1"));
    DoubleCascade plan =
        DoubleCascade.of(difference, TOLERANCE, PlanOptions.DEFAULT.withPieceLength(128));
    assertClose(
        Plain.values("1 -1 0"), DoubleValues.apply(plan, new double[] {1, 0, 0}), ALLOWED, plan);
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3, 5, 9, 17, 32, 33, 34, 65})
  void aMovingSumOfOnesCountsItsTaps(int taps) {
    DoubleCascade plan = DoubleCascade.of(movingSum(taps, "1"), TOLERANCE);
    assertEquals(
        taps, last(DoubleValues.apply(plan, DoubleValues.of(300, l -> 1))), taps * ALLOWED);
  }

  @Test
  void aDecimatedFilterKeepsItsLastTaps() {
    DoubleCascade plan = DoubleCascade.of(movingSum(100, "1 -0.5"), TOLERANCE);
    double[] y = new double[10];
    DoubleDecimator.of(plan, 64).apply(DoubleValues.of(640, l -> 1), y);
    assertEquals(200, last(y), 200 * ALLOWED);
  }

  @ParameterizedTest
  @ValueSource(ints = {16, 41, 42, 64, 500})
  void threeStagesKeepDAndEightMoreTaps(int taps) {
    DoubleCascade plan = DoubleCascade.of(movingSum(taps, "1"), Accuracy.stages(3));
    assertEquals(9, last(DoubleValues.apply(plan, DoubleValues.of(100, l -> 1))), 9 * ALLOWED);
  }
}
