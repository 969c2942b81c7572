package io.ssmcascade.engine.recurrence;

import io.ssmcascade.kernel.Scalar;
import io.ssmcascade.numerics.BandMatrix;
import org.jspecify.annotations.Nullable;

/**
 * Sections that never start again.
 *
 * <p>All that a sample needs is in one array. Where the processor lets no load pass a store whose
 * address is unknown, as in many virtual machines, each further pointer would delay every sample.
 */
final class PlainRecurrence extends Recurrence {
  /** A section's values are x₁, x₂, a, g, d, c₁ and c₂. */
  private static final int SECTION = 7;

  private final double[] values;
  private final double direct;

  PlainRecurrence(Restarts plan) {
    super(plan);
    double[] c = plan.sections().coefficients();
    direct = c[0];
    values = new double[SECTION * plan.sections().count()];
    for (int s = 0; s < plan.sections().count(); s++) {
      System.arraycopy(c, 1 + 5 * s, values, SECTION * s + 2, 5);
    }
  }

  @Override
  void set(@Nullable Recurrence other) {
    for (int at = 0; at < values.length; at += SECTION) {
      values[at] = other == null ? 0 : ((PlainRecurrence) other).values[at];
      values[at + 1] = other == null ? 0 : ((PlainRecurrence) other).values[at + 1];
    }
  }

  @Override
  BandMatrix state() {
    for (int i = 0; i < 2 * plan.sections().count(); i++) {
      lanes[i] = values[i / 2 * SECTION + i % 2];
    }
    return plan.sections().state(lanes, 0, 1);
  }

  @Override
  public double step(long sample, double u) {
    // The first sections are written out, since entering a loop costs as much as their arithmetic.
    double[] v = values;
    double y = share(v, 0, u, direct * u);
    if (v.length > SECTION) {
      y = share(v, SECTION, u, y);
      if (v.length > 2 * SECTION) {
        y = share(v, 2 * SECTION, u, y);
        if (v.length > 3 * SECTION) {
          y = share(v, 3 * SECTION, u, y);
          for (int at = 4 * SECTION; at < v.length; at += SECTION) {
            y = share(v, at, u, y);
          }
        }
      }
    }
    if (DoubleSubnormals.due(sample, 1)) {
      flush();
    }
    return y;
  }

  /** Takes a sample into one section, and returns y with that one's share. */
  private static double share(double[] v, int at, double u, double y) {
    // The last value is read first, so that its range check covers the others.
    double c2 = v[at + 6];
    double first = v[at];
    double last = v[at + 1];
    v[at] = Scalar.mulAdd(v[at + 2], first, Scalar.mulAdd(v[at + 3], last, u));
    v[at + 1] = Scalar.mulAdd(v[at + 4], last, first);
    return y + Scalar.mulAdd(v[at + 5], first, c2 * last);
  }

  @Override
  void pass(long sample, int count) {
    double[] power = plan.power();
    for (int s = 0; s < power.length / 4; s++) {
      double p11 = power[4 * s];
      double p12 = power[4 * s + 1];
      double p21 = power[4 * s + 2];
      double p22 = power[4 * s + 3];
      double first = values[SECTION * s];
      double last = values[SECTION * s + 1];
      for (int j = 2 * s * WIDTH; j < 2 * s * WIDTH + count; j++) {
        double total1 = lanes[j];
        double total2 = lanes[j + WIDTH];
        lanes[j] = first;
        lanes[j + WIDTH] = last;
        total1 = Scalar.mulAdd(p11, first, Scalar.mulAdd(p12, last, total1));
        last = Scalar.mulAdd(p22, last, Scalar.mulAdd(p21, first, total2));
        first = total1;
      }
      boolean isLost = isSubnormal(first, last);
      values[SECTION * s] = isLost ? 0 : first;
      values[SECTION * s + 1] = isLost ? 0 : last;
    }
  }

  /** As {@link DoubleSubnormals#flush}. */
  private void flush() {
    for (int at = 0; at < values.length; at += SECTION) {
      if (isSubnormal(values[at], values[at + 1])) {
        values[at] = 0;
        values[at + 1] = 0;
      }
    }
  }

  private static boolean isSubnormal(double first, double last) {
    return Math.abs(first) + Math.abs(last) < Double.MIN_NORMAL;
  }
}
