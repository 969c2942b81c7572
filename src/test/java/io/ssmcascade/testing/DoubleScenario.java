package io.ssmcascade.testing;

import io.ssmcascade.Accuracy;
import io.ssmcascade.DoubleCascade;
import io.ssmcascade.PlanOptions;
import io.ssmcascade.Schedule;
import io.ssmcascade.model.StateSpace;
import io.ssmcascade.operator.Form;
import io.ssmcascade.operator.Matrix;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;

/**
 * A random system, accuracy, schedule and signal for one form, with the plan and the oracle. Every
 * form passes the same properties through this one generator.
 *
 * @param windowed whether the accuracy is a number of stages
 * @param tolerance the tolerance, or 0
 */
public record DoubleScenario(
    Model model,
    PlanOptions options,
    DoubleCascade plan,
    double[] u,
    int length,
    boolean windowed,
    double tolerance,
    NaiveSum oracle) {

  public static DoubleScenario of(Form form, Random random) {
    boolean blocks = form == Form.PLR || form == Form.WAVELET || form == Form.MULTIWAVELET;
    int m = Sizes.upTo(blocks ? 100 : form == Form.CUSTOM ? 12 : 66, random);
    int length = Sizes.upTo(600, random) + random.nextInt(2) * 200;
    int kind = random.nextInt(3);
    double tolerance = kind == 2 ? Math.pow(10, -random.nextInt(2, 13)) : 0;
    double radius =
        kind == 2
            ? random.nextDouble(0.3, 0.97)
            : List.of(0.6, 0.95, 1.0, 1.003).get(random.nextInt(4));
    int stages = random.nextInt(9);
    Accuracy accuracy =
        kind == 0
            ? Accuracy.stages(stages)
            : kind == 1 ? Accuracy.exactFor(length) : Accuracy.tolerance(tolerance);

    Family family =
        form == Form.DIAGONAL
            ? (random.nextBoolean() ? Family.DIAGONAL : Family.COMPLEX)
            : Family.values()[random.nextInt(Family.values().length)];
    Matrix a = Matrix.of(family.matrix(m, radius, random));
    if (form == Form.CUSTOM) {
      // Entries that the element type holds exactly, so that the operator is the matrix.
      Matrix given = a;
      Matrix exact = Matrix.of(m, m, (i, j) -> (double) given.get(i, j));
      a = Matrix.of(new DoubleOwnOperator(exact, random.nextBoolean(), new AtomicLong()));
    }
    Model model = Model.around(a.toRows(), ports(random), ports(random), random);
    PlanOptions options = options(form, random);
    return new DoubleScenario(
        model,
        options,
        plan(model.system(a), accuracy, options, kind == 0 && radius > 0.9),
        DoubleValues.noise(length * model.p(), random),
        length,
        kind == 0,
        tolerance,
        new NaiveSum(model, kind == 0 ? 1 << stages : length));
  }

  private static int ports(Random random) {
    return random.nextInt(8) == 0 ? Sizes.upTo(17, random) : random.nextInt(1, 4);
  }

  private static PlanOptions options(Form form, Random random) {
    PlanOptions options =
        PlanOptions.DEFAULT
            .withForm(form == Form.CUSTOM ? Form.AUTO : form)
            .withWaveletOrder(random.nextInt(1, 11));
    int choice = random.nextInt(Schedule.values().length + 2);
    return choice < Schedule.values().length
        ? options.withSchedule(Schedule.values()[choice])
        : options.withChunkSize(1 << random.nextInt(7));
  }

  /**
   * A system that grows may refuse a forced schedule for an exact window. The passes then serve.
   */
  private static DoubleCascade plan(
      StateSpace system, Accuracy accuracy, PlanOptions options, boolean mayCancel) {
    try {
      return DoubleCascade.of(system, accuracy, options);
    } catch (IllegalArgumentException e) {
      if (!mayCancel || !e.getMessage().contains("would cancel")) {
        throw e;
      }
      return DoubleCascade.of(system, accuracy, options.withSchedule(Schedule.PASSES));
    }
  }

  /** Returns the error allowed: rounding, and the bound unless the oracle has the same window. */
  public double allowed() {
    return oracle.rounding(DoubleValues.ULP)
        + (windowed ? 0 : Math.min(plan.errorBound(), truncation()));
  }

  /**
   * Returns the tolerance times the gain, of which a radius of 0.97 leaves none after 1,024 lags.
   */
  public double truncation() {
    int lags = Math.max(1024, length);
    return tolerance == 0 ? 0 : tolerance * (1 + 1e-9) * new NaiveSum(model, lags).sumFrom(0);
  }

  public double[] output() {
    return DoubleValues.apply(plan, u);
  }

  @Override
  public String toString() {
    return plan + "; " + options + "; " + length + " samples";
  }
}
