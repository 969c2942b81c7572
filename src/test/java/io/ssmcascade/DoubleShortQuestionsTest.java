package io.ssmcascade;

import static io.ssmcascade.testing.Checks.assertClose;
import static io.ssmcascade.testing.Checks.assertRefused;
import static io.ssmcascade.testing.DoubleValues.ROUNDING;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.ssmcascade.model.ComplexFilters;
import io.ssmcascade.model.Discretization;
import io.ssmcascade.model.StateSpace;
import io.ssmcascade.model.Timing;
import io.ssmcascade.testing.DoubleValues;
import io.ssmcascade.testing.Grids;
import io.ssmcascade.testing.Plain;
import io.ssmcascade.testing.Rig;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Impulse responses, states and adjoints of systems whose dense matrices would not fit the heap.
 */
class DoubleShortQuestionsTest {
  private static final double TOLERANCE = 1e-9;

  private static Rig rig(String name) {
    return switch (name) {
      case "comb" -> Rig.filter(Plain.values("1 0.5"), Rig.ends(1, 4800, -0.7));
      case "taps" -> Rig.taps(20_001, new Random(1));
      default -> Rig.biquad().then(Rig.comb(40, 0.5).plus(Rig.comb(30_000, 0.5)));
    };
  }

  @ParameterizedTest
  @ValueSource(strings = {"comb", "taps", "join"})
  void aLongFilterGivesItsTapsAndItsStates(String name) {
    Rig rig = rig(name);
    int lags = name.equals("comb") ? 10_000 : 100;
    var taps = rig.impulse(0, lags);
    assertClose(
        taps, DoubleCascade.impulseResponse(rig.system(), lags), ROUNDING * Plain.max(taps), name);

    int m = rig.system().states();
    double[] u = DoubleValues.noise(100, new Random(2));
    double[] start = DoubleValues.noise(m, new Random(3));
    double[] x = new double[m * u.length];
    DoubleCascade plan = DoubleCascade.of(rig.system(), Accuracy.tolerance(TOLERANCE));
    plan.states(u, x, start);
    var state = Plain.widened(start);
    for (int l = 0; l < u.length; l++) {
      assertClose(state, Arrays.copyOfRange(x, l * m, (l + 1) * m), ROUNDING * Plain.max(state), l);
      rig.apply(Arrays.copyOfRange(Plain.widened(u), l, l + 1), state);
    }
    DoubleCascade brief = DoubleCascade.of(rig.system(), Accuracy.exactFor(99));
    assertRefused(() -> brief.states(u, x), "at most 99 samples");
  }

  @ParameterizedTest
  @EnumSource(Timing.class)
  void statesKeepToAnExactWindow(Timing timing) {
    int m = 5000;
    StateSpace line = Rig.taps(m + 1, new Random(4)).system().withTiming(timing);
    double[] x = new double[m * 12];
    DoubleCascade.of(line, Accuracy.stages(2))
        .states(DoubleValues.of(12, l -> l + 1), x, DoubleValues.of(m, i -> -1));
    for (int l = 0; l < 12; l++) {
      int newest = timing == Timing.OUTPUT_FIRST ? l - 1 : l;
      for (int i = 0; i < 20; i++) {
        int fromInputs = i < 4 ? newest - i + 1 : 0;
        int fromStart = l < 4 ? -1 : 0;
        assertEquals(i <= newest ? fromInputs : fromStart, x[l * m + i], l + ", " + i);
      }
    }
  }

  /** Each state must satisfy the rule's own equations with the one before it. */
  @Test
  void aPlateGivesItsStatesAndItsTaps() {
    Grids.Entries a = Grids.plate(60, 1);
    int m = a.size();
    double step = 1e-4;
    StateSpace plate = Grids.withPorts(a, 1).discretize(Discretization.BILINEAR, step);
    double[] x = new double[m * 100];
    DoubleCascade.of(plate, Accuracy.exactFor(100))
        .states(DoubleValues.of(100, l -> l == 0 ? 1 : 0), x);
    double[] taps = DoubleCascade.impulseResponse(plate, 100);
    int source = Grids.cell(m, 1, 0);
    var before = Plain.widened(new double[m]);
    for (int l = 0; l < 100; l++) {
      var after = Plain.widened(Arrays.copyOfRange(x, l * m, (l + 1) * m));
      var early = a.times(before);
      var late = a.times(after);
      for (int i = 0; i < m; i++) {
        double rate = (early[i] + late[i]) / 2 + (l == 0 && i == source ? 1 : 0);
        assertEquals(step * rate, after[i] - before[i], ROUNDING * step);
      }
      assertEquals(after[source + 1], taps[l], ROUNDING * step);
      before = after;
    }
  }

  /**
   * The adjoint's response to an impulse at the end is the system's own, transposed and reversed.
   */
  private static void assertAdjoint(
      StateSpace system, Accuracy accuracy, String method, int length) {
    int p = system.inputs();
    int q = system.outputs();
    DoubleCascade plan = DoubleCascade.of(system, accuracy);
    assertEquals(method, plan.adjoint().method());
    for (int i = 0; i < q; i++) {
      int last = (length - 1) * q + i;
      double[] gradient = new double[p * length];
      plan.applyAdjoint(DoubleValues.of(q * length, k -> k == last ? 1 : 0), gradient);
      for (int j = 0; j < p; j++) {
        int first = j;
        var y = DoubleValues.apply(plan, DoubleValues.of(p * length, k -> k == first ? 1 : 0));
        var taps = Plain.every(Plain.widened(y), i, q);
        double allowed = 2 * (TOLERANCE + ROUNDING) * Arrays.stream(taps).map(Math::abs).sum();
        for (int l = 0; l < length; l++) {
          assertEquals(taps[l], gradient[(length - 1 - l) * p + j], allowed);
        }
      }
    }
  }

  @Test
  void theAdjointOfALongComplexFilterIsAFilter() {
    var b = new Random(5).doubles(2 * 5000, -1, 1).toArray();
    for (String a : List.of("1 0", "1 0 0.3 -0.4")) {
      StateSpace filter = ComplexFilters.ofTransferFunction(b, Plain.values(a));
      assertAdjoint(filter, Accuracy.tolerance(TOLERANCE), "taps", 5100);
      assertAdjoint(filter, Accuracy.stages(9), "taps", 600);
    }
  }

  @Test
  void theAdjointOfASparseModelIsSparse() {
    Grids.Entries a = Grids.plate(24, 1);
    for (int i = 1; i < a.size(); i++) {
      a.add(i, i - 1, 100);
    }
    for (Discretization rule : List.of(Discretization.SCIPY_BILINEAR, Discretization.ZOH)) {
      assertAdjoint(
          Grids.withPorts(a, 2).discretize(rule, 1e-2), Accuracy.exactFor(8), "stepping", 8);
    }
  }
}
