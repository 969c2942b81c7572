package io.ssmcascade.testing;

import io.ssmcascade.DoubleCascade;
import java.util.Random;

/** Arrays of the element type. */
public final class DoubleValues {
  public static final double ULP = Math.ulp((double) 1);

  /** The share of the gain by which the contract lets rounding move a stable result. */
  public static final double ROUNDING = Double.SIZE == 64 ? 1e-10 : 2e-5;

  private DoubleValues() {}

  /** Returns values between −1 and 1. */
  public static double[] noise(int count, Random random) {
    return of(count, i -> random.nextGaussian() % 1);
  }

  /** Gives an entry. */
  public interface Formula {
    double at(int index);
  }

  public static double[] of(int count, Formula entry) {
    double[] values = new double[count];
    for (int i = 0; i < count; i++) {
      values[i] = (double) entry.at(i);
    }
    return values;
  }

  /** Returns the output of a plan, in an array that held NaN. */
  public static double[] apply(DoubleCascade plan, double[] u) {
    double[] y = outputFor(plan, u);
    plan.apply(u, y);
    return y;
  }

  /** Returns the error that a plan claims, or the contract's limit where that is less. */
  public static double allowed(DoubleCascade plan, double tolerance, double gain) {
    return Math.min(plan.errorBound() + plan.roundingEstimate(), (tolerance + ROUNDING) * gain);
  }

  /** Expects the plan's bound to hold on the input that drives the oracle furthest. */
  public static void assertBoundOnWorstInput(DoubleCascade plan, NaiveSum oracle) {
    var worst = oracle.worstInput();
    Checks.assertClose(
        oracle.apply(worst),
        apply(plan, of(worst.length, i -> worst[i])),
        plan.errorBound() + oracle.rounding(ULP),
        plan);
  }

  public static double[] outputFor(DoubleCascade plan, double[] u) {
    return of(u.length / plan.system().inputs() * plan.system().outputs(), i -> Double.NaN);
  }
}
