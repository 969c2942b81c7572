package io.ssmcascade.testing;

import java.util.Arrays;

/** The oracle: y_l = Σ C·Ā^(l−k)·B̄·u_k + D·u_l, term by term. */
public final class NaiveSum {
  private final Model model;
  private final int delay;

  /** C·Ā^k·B̄, by input, output and lag. */
  private final double[][][] taps;

  /** For each lag, the size of the terms that its taps add up. */
  private final double[] sizes;

  /** Keeps the lags below {@code lags}. */
  public NaiveSum(Model model, int lags) {
    this.model = model;
    delay = model.outputFirst() ? 1 : 0;
    taps = new double[model.p()][model.q()][lags];
    sizes = new double[lags];
    double reading = Arrays.stream(model.c()).mapToDouble(Plain::norm).max().orElseThrow();
    for (int j = 0; j < model.p(); j++) {
      double[] x = Plain.column(model.b(), j);
      for (int k = 0; k < lags; k++) {
        double[] seen = Plain.times(model.c(), x);
        for (int i = 0; i < seen.length; i++) {
          taps[j][i][k] = seen[i];
        }
        sizes[k] += reading * Plain.norm(x);
        x = Plain.times(model.a(), x);
      }
    }
  }

  public double[] apply(float[] u) {
    return apply(Plain.widen(u));
  }

  public double[] apply(double[] u) {
    int p = model.p();
    int q = model.q();
    double[] y = new double[u.length / p * q];
    for (int l = 0; l < u.length / p; l++) {
      for (int j = 0; j < p; j++) {
        for (int i = 0; i < q; i++) {
          double sum = model.d()[i][j] * u[l * p + j];
          for (int k = Math.min(sizes.length - 1, l - delay); k >= 0; k--) {
            sum += taps[j][i][k] * u[(l - delay - k) * p + j];
          }
          y[l * q + i] += sum;
        }
      }
    }
    return y;
  }

  /** Adds the response to an initial state, over as many samples as there are lags. */
  public double[] apply(double[] u, double[] state) {
    double[] y = apply(u);
    double[] x = model.outputFirst() ? state : Plain.times(model.a(), state);
    for (int l = 0; l < Math.min(sizes.length, u.length / model.p()); l++) {
      double[] seen = Plain.times(model.c(), x);
      for (int i = 0; i < seen.length; i++) {
        y[l * seen.length + i] += seen[i];
      }
      x = Plain.times(model.a(), x);
    }
    return y;
  }

  /**
   * Returns the largest sum of |h| over the outputs, from the given lag on; from 0 it is the gain.
   */
  public double sumFrom(int first) {
    double[] sums = new double[model.q()];
    for (int i = 0; i < sums.length; i++) {
      for (int j = 0; j < model.p(); j++) {
        double direct = first == 0 ? model.d()[i][j] : 0;
        sums[i] += delay * Math.abs(direct);
        for (int k = first; k < sizes.length; k++) {
          sums[i] += Math.abs(taps[j][i][k] + (k + delay == 0 ? direct : 0));
        }
      }
    }
    return Plain.max(sums);
  }

  /**
   * Returns the input of magnitude 1 that drives the last value of output 0 as far as it can go.
   */
  public double[] worstInput() {
    int p = model.p();
    double[] u = new double[(sizes.length + delay) * p];
    for (int k = 0; k < sizes.length; k++) {
      for (int j = 0; j < p; j++) {
        u[(sizes.length - 1 - k) * p + j] = Math.signum(taps[j][0][k]);
      }
    }
    return u;
  }

  /**
   * Returns what rounding may cost for inputs up to 1. A term passes sums of m values, two for each
   * stage and two at the ends, and one sum over a chunk. Those n roundings are independent, and
   * grow as √n. Besides, Ā^k carries k roundings in double, here as in the product.
   */
  public double rounding(double ulp) {
    int stages = Integer.SIZE - Integer.numberOfLeadingZeros(sizes.length);
    double chain = Math.sqrt(model.m() * (2.0 * stages + 2) + model.p() * (sizes.length + 1.0));
    double total = chain * ulp * Plain.norm(model.d()) * Math.sqrt(model.p());
    for (int k = 0; k < sizes.length; k++) {
      total += sizes[k] * (chain * ulp + k * Math.ulp(1.0));
    }
    return total;
  }
}
