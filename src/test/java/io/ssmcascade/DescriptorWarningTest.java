package io.ssmcascade;

import static io.ssmcascade.testing.Checks.assertClose;
import static io.ssmcascade.testing.Checks.assertRefused;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ssmcascade.model.ContinuousSystem;
import io.ssmcascade.model.Discretization;
import io.ssmcascade.model.StateSpace;
import io.ssmcascade.operator.Matrix;
import io.ssmcascade.testing.DoubleValues;
import io.ssmcascade.testing.Plain;
import io.ssmcascade.testing.Rig;
import java.util.List;
import org.junit.jupiter.api.Test;

/** A plan warns of a singular mass matrix under any rule that lets algebraic outputs ring. */
class DescriptorWarningTest {
  /** A voltage source, a resistor and a capacitor. The output is the source's own node. */
  private static StateSpace circuit(String mass, Discretization rule) {
    return ContinuousSystem.of(
            Plain.rows("-.02 .02 1; .02 -.02 0; -1 0 0"),
            Plain.rows("0; 0; 1"),
            Plain.rows("1 0 0"),
            Plain.rows("0"))
        .withMassMatrix(Matrix.of(Plain.rows(mass)))
        .discretize(rule, 1e-6);
  }

  private static List<String> warnings(StateSpace system) {
    String description = DoubleCascade.of(system, Accuracy.exactFor(4)).describe();
    return description.lines().filter(line -> line.startsWith("warning")).toList();
  }

  @Test
  void everyRuleThatRingsIsWarnedOf() {
    // The second E is singular without a row of zeros, as a floating capacitor makes it.
    for (String mass : List.of("0 0 0; 0 1e-6 0; 0 0 0", "1e-6 -1e-6 0; -1e-6 1e-6 0; 0 0 1e-9")) {
      for (Discretization rule :
          List.of(
              Discretization.BILINEAR,
              Discretization.SCIPY_BILINEAR,
              Discretization.generalizedBilinear(0.7))) {
        List<String> lines = warnings(circuit(mass, rule));
        assertEquals(1, lines.size(), rule::toString);
        assertTrue(lines.get(0).contains("backward Euler"), lines::toString);
      }
    }
  }

  @Test
  void backwardEulerGivesTheConstantAndNoWarning() {
    StateSpace system = circuit("0 0 0; 0 1e-6 0; 0 0 0", Discretization.BACKWARD_EULER);
    double[] ones = {1, 1, 1};
    assertClose(
        ones, DoubleValues.apply(DoubleCascade.of(system, Accuracy.exactFor(3)), ones), 1e-10, "");
    assertEquals(List.of(), warnings(system));
  }

  @Test
  void aRefusalAndAJoinPassTheWarningOn() {
    StateSpace rings = circuit("0 0 0; 0 1e-6 0; 0 0 0", Discretization.BILINEAR);
    assertRefused(() -> DoubleCascade.of(rings, Accuracy.tolerance(1e-9)), "backward Euler");
    assertEquals(1, warnings(rings.inSeriesWith(Rig.biquad().system())).size());
  }

  @Test
  void anInvertibleMassMatrixGetsNoWarning() {
    assertEquals(
        List.of(), warnings(circuit("1e-9 0 0; 0 1e-6 0; 0 0 1", Discretization.BILINEAR)));
    int m = 500;
    StateSpace rod =
        ContinuousSystem.of(
                Matrix.banded(m, m, 1, 1, (i, j) -> i == j ? -2 : 1),
                Matrix.of(m, 1, (i, j) -> 1),
                Matrix.of(1, m, (i, j) -> 1),
                Matrix.of(1, 1, (i, j) -> 0))
            .withMassMatrix(Matrix.banded(m, m, 1, 1, (i, j) -> i == j ? 4 : 1))
            .discretize(Discretization.BILINEAR, 1);
    assertEquals(List.of(), warnings(rod));
  }
}
