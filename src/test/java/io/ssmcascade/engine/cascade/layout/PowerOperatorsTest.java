package io.ssmcascade.engine.cascade.layout;

import static io.ssmcascade.testing.Checks.assertAtMost;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.ssmcascade.bound.AnalysisOptions;
import io.ssmcascade.bound.ErrorBudget;
import io.ssmcascade.bound.Goal;
import io.ssmcascade.bound.Window;
import io.ssmcascade.model.StateSpace;
import io.ssmcascade.numerics.Precision;
import io.ssmcascade.operator.DoubleOperator;
import io.ssmcascade.operator.Form;
import io.ssmcascade.operator.Matrix;
import io.ssmcascade.plan.Request;
import io.ssmcascade.realization.Dynamics;
import io.ssmcascade.realization.Weights;
import io.ssmcascade.testing.Model;
import java.util.Optional;
import java.util.OptionalInt;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** How much each power may leave out, and what that adds to the bound. */
class PowerOperatorsTest {
  private static final int STAGES = 8;

  /** Stands for a form that uses up all of its tolerance. */
  private record Spendthrift(Matrix matrix, double error) implements DoubleOperator {
    @Override
    public int rows() {
      return matrix.rows();
    }

    @Override
    public int columns() {
      return matrix.columns();
    }

    @Override
    public void multiplyAdd(double[] x, int xAt, int ldx, double[] y, int yAt, int ldy, int n) {
      throw new UnsupportedOperationException();
    }
  }

  private record Spendthrifts() implements ElementType<Spendthrift> {
    @Override
    public Precision precision() {
      return Precision.DOUBLE;
    }

    @Override
    public Spendthrift operator(Matrix matrix, Form form, double tolerance, int waveletOrder) {
      return new Spendthrift(matrix, tolerance);
    }

    @Override
    public Optional<Spendthrift> supplied(Matrix matrix) {
      return Optional.empty();
    }

    @Override
    public Optional<Spendthrift> squared(Spendthrift operator) {
      return Optional.empty();
    }
  }

  private static PowerOperators<Spendthrift> forms(
      StateSpace system, Form form, double gain, double budget, double amplification) {
    return new PowerOperators<>(
        Dynamics.of(system),
        new Request(
            new Goal.Within(1e-3, Goal.ENDLESS),
            Request.Kind.AUTO,
            OptionalInt.empty(),
            form,
            6,
            false,
            AnalysisOptions.Order.WHOLE,
            0,
            true,
            ""),
        new Spendthrifts(),
        new Window(STAGES, new ErrorBudget(budget, 0), gain, Weights.even(Dynamics.of(system))),
        new PowerOperators.Allowance(budget, amplification));
  }

  private static StateSpace between(Matrix a) {
    return StateSpace.of(
        a,
        Matrix.of(a.rows(), 1, (i, j) -> i == 0 ? 1 : 0),
        Matrix.of(1, a.rows(), (i, j) -> j == 0 ? 1 : 0),
        Matrix.of(1, 1, (i, j) -> 0));
  }

  @Test
  void whatIsDroppedPastTheBudgetIsCountedAsRounding() {
    PowerOperators<Spendthrift> forms =
        forms(between(Matrix.of(1, 1, (i, j) -> 1)), Form.PLR, 1, 0, 1);
    assertEquals(0, forms.bound(0, STAGES));
    assertEquals(STAGES * 0x1p-50, forms.droppedAsRounding(0, STAGES));
  }

  /** Returns the sum of |h| that one mode gains if every power errs upwards. */
  private static double harm(PowerOperators<Spendthrift> forms) {
    double exact = 1;
    double harm = 0;
    for (int n = 0; n < STAGES; n++) {
      double power = forms.get(n).matrix().get(0, 0);
      double error = forms.get(n).error();
      harm = harm * (1 + power + error) + exact * error;
      exact *= 1 + power;
    }
    return harm;
  }

  @ParameterizedTest
  @CsvSource({"1, 1, 1e-3", "1, 20, 1e-3", "1.02, 1, 1", "1, 1, 1e12", "1.04, 1, 1e30"})
  void theBoundCoversTheWorstErrorsAndStaysInTheBudget(
      double a, double amplification, double budget) {
    // Sixteen inputs of 3 and an output of 5 multiply the sum by 240.
    StateSpace system = Model.of("" + a, "3 ".repeat(16), "5").system();
    PowerOperators<Spendthrift> forms = forms(system, Form.BANDED, 1, budget, amplification);
    double bound = forms.bound(0, STAGES);
    double harm = 240 * amplification * harm(forms);
    assertAtMost(bound, harm, "error");
    assertAtMost(budget * (1 + STAGES * Math.ulp(1.0)), bound, "bound");
    if (a == 1) {
      // The bound allows two windows with each power passed twice. Here half of one passes it once.
      assertAtMost(8 * 1.02 * harm, bound, "bound");
    }
  }

  @Test
  void aSmallBudgetIsSharedOutEqually() {
    PowerOperators<Spendthrift> forms =
        forms(Model.of("0.5", "3", "5").system(), Form.BANDED, 1, 8e-6, 1);
    assertEquals(3e-6, forms.bound(2, 5), 8 * Math.ulp(3e-6));
  }

  @ParameterizedTest
  @CsvSource({
    "AUTO, 255, 0.5, 1, false, false",
    "AUTO, 256, 0.5, 1, true, true",
    "AUTO, 256, 17, 1, true, false",
    "AUTO, 256, 0.5, 1e-4, true, false",
    "DENSE, 256, 0.5, 1, false, false",
    "BANDED, 2, 0.5, 1, true, false",
    "DPLR, 2, 17, 1e-4, true, true",
    "PLR, 2, 17, 1e-4, true, true",
    "WAVELET, 2, 17, 1e-4, true, true",
    "MULTIWAVELET, 2, 17, 1e-4, true, true"
  })
  void roundingIsLeftOutOnlyWhenAskedForOrWellScaled(
      Form form, int m, double entry, double gain, boolean spends, boolean rounds) {
    StateSpace system = between(Matrix.banded(m, m, 1, 0, (i, j) -> i == 1 && j == 0 ? entry : 0));
    assertEquals(spends, forms(system, form, gain, 1e-3, 1).bound(0, STAGES) > 0);
    PowerOperators<Spendthrift> exact = forms(system, form, gain, 0, 1);
    assertEquals(rounds ? 0x1p-50 * entry : 0, exact.get(0).error());
    assertEquals(0, exact.bound(0, STAGES));
  }

  @Test
  void eachPowerKeepsItsDeclaredDiagonalUnlessThatOverflows() {
    Matrix a =
        Matrix.diagonal(new double[] {0.5}).withDiagonalPart(Matrix.diagonal(new double[] {0x1p8}));
    PowerOperators<Spendthrift> forms = forms(between(a), Form.AUTO, 1, 1e-3, 1);
    assertEquals(0x1p512, forms.get(6).matrix().diagonalPart().orElseThrow().get(0, 0));
    assertEquals(Optional.empty(), forms.get(7).matrix().diagonalPart());
    assertEquals(1e-3, forms.bound(0, STAGES), STAGES * Math.ulp(1e-3));
  }
}
