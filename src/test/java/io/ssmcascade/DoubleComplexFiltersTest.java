package io.ssmcascade;

import static io.ssmcascade.testing.Checks.assertClose;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.ssmcascade.model.ComplexFilters;
import io.ssmcascade.model.StateSpace;
import io.ssmcascade.testing.DoubleValues;
import io.ssmcascade.testing.Plain;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Complex filters whose answers are known in closed form. */
class DoubleComplexFiltersTest {
  private static final double TOLERANCE = Double.BYTES == 8 ? 1e-12 : 1e-6;

  @Test
  void aComplexPoleTurnsItsInputInEachFormOfTheFilter() {
    var pole = Plain.rows("1 0; 1 0 0 -0.5; 0 0.5; 1 0 0 0 0 0 1 0 0 -0.5 0 0");
    for (StateSpace system :
        List.of(
            ComplexFilters.ofTransferFunction(pole[0], pole[1]),
            ComplexFilters.ofZerosAndPoles(Arrays.copyOf(pole[0], 0), pole[2], pole[0]),
            ComplexFilters.ofSections(Arrays.copyOfRange(pole, 3, 4)))) {
      double[] y =
          DoubleValues.apply(
              DoubleCascade.of(system, Accuracy.exactFor(4)),
              new double[] {1, 0, 0, 1, 2, 0, 0, 0});
      assertClose(Plain.rows("1 0 0 1.5 1.25 0 0 0.625")[0], y, 8 * DoubleValues.ULP, system);
    }
  }

  @Test
  void complexZeroPhaseKeepsAToneInPhaseAndStopsItsMirrorImage() {
    // Four lags at +50 Hz of 1 kHz, whose gain is 1 there and (0.05 / 0.60)^4 at −50 Hz.
    double turn = Math.PI / 10;
    var poles =
        IntStream.range(0, 8)
            .mapToDouble(i -> 0.95 * Math.cos(turn - i % 2 * Math.PI / 2))
            .toArray();
    StateSpace system =
        ComplexFilters.ofZerosAndPoles(Arrays.copyOf(poles, 0), poles, Plain.rows("6.25e-6 0")[0]);
    DoubleCascade plan = DoubleCascade.of(system, Accuracy.tolerance(TOLERANCE));
    double[] u = DoubleValues.of(8000, i -> i % 2 == 0 ? 2 * Math.cos(turn * (i / 2)) : 0);
    double[] y = new double[u.length];
    plan.applyZeroPhase(u, y);
    for (int i = 3000; i < 5000; i++) {
      assertEquals(
          Math.cos(turn * (i / 2) - i % 2 * Math.PI / 2),
          y[i],
          Math.pow(0.05 / 0.6, 8) + 8 * DoubleValues.ROUNDING);
    }
  }
}
