package io.ssmcascade.testing;

import java.util.Arrays;

/** The oracle where double would not do: the recurrence in double-double, one sample at a time. */
public final class Exact {
  private Exact() {}

  /** Returns the outputs from a zero state. */
  public static double[] outputs(Model model, double[] u) {
    return outputs(model, u, new double[model.m()]);
  }

  /** Returns the outputs from a given state, which is replaced by the last one. */
  public static double[] outputs(Model model, double[] u, double[] state) {
    int m = model.m();
    int length = u.length / model.p();
    double[][] x = {state.clone(), new double[m]};
    double[][] next = new double[2][m];
    double[] y = new double[length * model.q()];
    double[] sum = new double[2];
    for (int l = 0; l < length; l++) {
      for (int i = 0; i < m; i++) {
        row(model.a()[i], x, model.b()[i], u, l, sum);
        next[0][i] = sum[0];
        next[1][i] = sum[1];
      }
      for (int i = 0; i < model.q(); i++) {
        row(model.c()[i], model.outputFirst() ? x : next, model.d()[i], u, l, sum);
        y[l * model.q() + i] = sum[0];
      }
      double[][] spare = x;
      x = next;
      next = spare;
    }
    System.arraycopy(x[0], 0, state, 0, m);
    return y;
  }

  private static void row(double[] a, double[][] x, double[] b, double[] u, int l, double[] sum) {
    sum[0] = 0;
    sum[1] = 0;
    for (int j = 0; j < a.length; j++) {
      add(a[j], x[0][j], x[1][j], sum);
    }
    for (int j = 0; j < b.length; j++) {
      add(b[j], u[l * b.length + j], 0, sum);
    }
  }

  /** sum += a · (high + low), with Veltkamp's split, since FMA may be switched off. */
  private static void add(double a, double high, double low, double[] sum) {
    if (a == 0) {
      return;
    }
    double product = a * high;
    double a1 = top(a);
    double h1 = top(high);
    double lost = a1 * h1 - product + a1 * (high - h1) + (a - a1) * h1 + (a - a1) * (high - h1);
    double total = sum[0] + product;
    double moved = total - sum[0];
    double rest = (sum[0] - (total - moved)) + (product - moved) + lost + a * low + sum[1];
    sum[0] = total + rest;
    moved = sum[0] - total;
    sum[1] = (total - (sum[0] - moved)) + (rest - moved);
  }

  private static double top(double value) {
    double big = 134_217_729 * value;
    return big - (big - value);
  }

  /** Returns the outputs of the recurrence in plain double, from a zero state. */
  public static double[] plainOutputs(Model model, double[] u) {
    int p = model.p();
    double[] x = new double[model.m()];
    double[] y = new double[u.length / p * model.q()];
    for (int l = 0; l < u.length / p; l++) {
      double[] sample = Arrays.copyOfRange(u, l * p, l * p + p);
      double[] moved = Plain.times(model.a(), x);
      double[] pushed = Plain.times(model.b(), sample);
      Arrays.setAll(moved, i -> moved[i] + pushed[i]);
      double[] seen = Plain.times(model.c(), model.outputFirst() ? x : moved);
      double[] direct = Plain.times(model.d(), sample);
      for (int i = 0; i < seen.length; i++) {
        y[l * seen.length + i] = seen[i] + direct[i];
      }
      x = moved;
    }
    return y;
  }
}
