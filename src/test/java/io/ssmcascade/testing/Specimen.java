package io.ssmcascade.testing;

import io.ssmcascade.model.ComplexFilters;
import io.ssmcascade.model.StateSpace;
import io.ssmcascade.model.Timing;
import java.util.Arrays;

/**
 * One system twice over: as the library builds it, and as equations that the tests write down from
 * the same numbers, with the same states.
 *
 * @param decays whether the powers of Ā die out
 */
public record Specimen(String name, StateSpace system, Recurrence equations, boolean decays) {
  static Specimen of(String name, Model model, boolean decays) {
    return new Specimen(name, model.system(), new Recurrence(model), decays);
  }

  /** Returns the stable filter b / a, for a[0] = 1. */
  static Specimen filter(String name, double[] b, double[] a) {
    int terms = Math.max(b.length, a.length);
    return new Specimen(
        name + " of " + b.length + " over " + a.length + " coefficients",
        StateSpace.ofTransferFunction(b, a),
        new Recurrence(Design.companion(Arrays.copyOf(b, terms), Arrays.copyOf(a, terms))),
        true);
  }

  /** The same for interleaved complex coefficients, each of which acts as [re −im; im re]. */
  static Specimen complexFilter(String name, double[] b, double[] a) {
    int m = Math.max(b.length, a.length) - 2;
    double[][] feedback = Plain.matrix(2, m, (i, j) -> -block(a, j / 2 + 1, i, j % 2));
    double[][] direct = Plain.matrix(2, 2, (i, j) -> block(b, 0, i, j));
    double[][] fedThrough = Plain.times(direct, feedback);
    Model companion =
        new Model(
            Plain.matrix(m, m, (i, j) -> i < 2 ? feedback[i][j] : i == j + 2 ? 1 : 0),
            Plain.matrix(m, 2, (i, j) -> i == j ? 1 : 0),
            Plain.matrix(2, m, (i, j) -> block(b, j / 2 + 1, i, j % 2) + fedThrough[i][j]),
            direct,
            true);
    return new Specimen(
        name + " of " + b.length / 2 + " over " + a.length / 2 + " complex coefficients",
        ComplexFilters.ofTransferFunction(b, a),
        new Recurrence(companion),
        true);
  }

  private static double block(double[] polynomial, int lag, int row, int column) {
    if (2 * lag >= polynomial.length) {
      return 0;
    }
    return row == column ? polynomial[2 * lag] : (row - column) * polynomial[2 * lag + 1];
  }

  public Model model() {
    return equations.model();
  }

  /** Returns the same matrices, read after the update. */
  Specimen updateFirst() {
    Model old = model();
    return new Specimen(
        name,
        system.withTiming(Timing.UPDATE_FIRST),
        new Recurrence(new Model(old.a(), old.b(), old.c(), old.d(), false)),
        decays);
  }

  /** Joins two systems of one input and one output, in series or in parallel. */
  Specimen joined(Specimen other, boolean series) {
    Model first = outputFirst(model());
    Model second = outputFirst(other.model());
    int n = first.m();
    int m = n + second.m();
    double d1 = first.d()[0][0];
    double d2 = second.d()[0][0];
    double[][] a = new double[m][m];
    double[][] b = new double[m][1];
    double[][] c = new double[1][m];
    for (int i = 0; i < n; i++) {
      System.arraycopy(first.a()[i], 0, a[i], 0, n);
      b[i][0] = first.b()[i][0];
      c[0][i] = (series ? d2 : 1) * first.c()[0][i];
    }
    for (int i = 0; i < second.m(); i++) {
      System.arraycopy(second.a()[i], 0, a[n + i], n, second.m());
      b[n + i][0] = (series ? d1 : 1) * second.b()[i][0];
      c[0][n + i] = second.c()[0][i];
      if (series) {
        for (int j = 0; j < n; j++) {
          a[n + i][j] = second.b()[i][0] * first.c()[0][j];
        }
      }
    }
    return new Specimen(
        "(" + name + (series ? ") then (" : ") beside (") + other.name + ")",
        series ? system.inSeriesWith(other.system) : system.inParallelWith(other.system),
        new Recurrence(new Model(a, b, c, Plain.scalar(series ? d1 * d2 : d1 + d2), true)),
        decays && other.decays);
  }

  /** Returns the same system with the same states, read before the update. */
  private static Model outputFirst(Model model) {
    if (model.outputFirst()) {
      return model;
    }
    double direct = model.d()[0][0] + Plain.times(model.c(), model.b())[0][0];
    return new Model(
        model.a(), model.b(), Plain.times(model.c(), model.a()), Plain.scalar(direct), true);
  }
}
