package io.ssmcascade.bench.peer;

import io.ssmcascade.bench.measure.Contender;
import io.ssmcascade.bench.micro.Refill;
import io.ssmcascade.operator.Matrix;
import java.util.Arrays;
import java.util.List;

/** The loops that anyone would write in Java. Biquads are in transposed direct form II. */
public final class DoubleLoopPeers {
  private DoubleLoopPeers() {}

  private static double[] rounded(Matrix sections) {
    double[] values = new double[6 * sections.rows()];
    for (int i = 0; i < values.length; i++) {
      values[i] = (double) sections.get(i / 6, i % 6);
    }
    return values;
  }

  /** Returns the loop of SciPy's sosfilt: each sample through all the sections. */
  public static Contender sosfilt(Matrix sections, double[] u) {
    double[] c = rounded(sections);
    double[] y = new double[u.length];
    double[] z = new double[2 * sections.rows()];
    Runnable job =
        () -> {
          Arrays.fill(z, 0);
          for (int l = 0; l < u.length; l++) {
            var value = u[l];
            for (int s = 0; s < z.length / 2; s++) {
              var out = c[6 * s] * value + z[2 * s];
              z[2 * s] = c[6 * s + 1] * value - c[6 * s + 4] * out + z[2 * s + 1];
              z[2 * s + 1] = c[6 * s + 2] * value - c[6 * s + 5] * out;
              value = out;
            }
            y[l] = value;
          }
        };
    return Contender.of(job, DoubleNative.answer(y));
  }

  /** Returns that loop on interleaved channels, with the channel innermost. */
  public static Contender channels(Matrix sections, double[] u, int channels) {
    double[] c = rounded(sections);
    double[] y = new double[u.length];
    double[][] z = new double[2 * sections.rows()][channels];
    Runnable job =
        () -> {
          Arrays.stream(z).forEach(state -> Arrays.fill(state, 0));
          for (int at = 0; at < u.length; at += channels) {
            for (int s = 0; s < z.length / 2; s++) {
              section(c, 6 * s, z[2 * s], z[2 * s + 1], s == 0 ? u : y, y, at);
            }
          }
        };
    return Contender.of(job, DoubleNative.answer(y));
  }

  private static void section(
      double[] c, int s, double[] z1, double[] z2, double[] in, double[] y, int at) {
    var b0 = c[s];
    var b1 = c[s + 1];
    var b2 = c[s + 2];
    var a1 = c[s + 4];
    var a2 = c[s + 5];
    for (int k = 0; k < z1.length; k++) {
      var value = in[at + k];
      var out = b0 * value + z1[k];
      z1[k] = b1 * value - a1 * out + z2[k];
      z2[k] = b2 * value - a2 * out;
      y[at + k] = out;
    }
  }

  /** Returns the passes as four nested loops, in place from right to left. */
  public static Contender passes(List<Matrix> powers, double[] input) {
    int m = powers.get(0).rows();
    List<double[]> byRows =
        powers.stream()
            .map(power -> DoubleNative.columns(Matrix.of(m, m, (i, j) -> power.get(j, i))))
            .toList();
    double[] v = new double[input.length];
    Refill refill = new Refill(powers.size());
    Runnable job =
        () -> {
          if (refill.isDue()) {
            System.arraycopy(input, 0, v, 0, v.length);
          }
          for (int stage = 0; stage < byRows.size(); stage++) {
            pass(byRows.get(stage), m, m << stage, v);
          }
        };
    return Contender.of(refill::restart, job, DoubleNative.answer(v));
  }

  private static void pass(double[] rows, int m, int shift, double[] v) {
    for (int at = v.length - m; at >= shift; at -= m) {
      for (int i = 0; i < m; i++) {
        var sum = v[at + i];
        for (int k = 0; k < m; k++) {
          sum += rows[i * m + k] * v[at - shift + k];
        }
        v[at + i] = sum;
      }
    }
  }

  /** Returns the loop of a filter that feeds back one delayed output. */
  public static Contender comb(int delay, double feedback, double[] u) {
    double[] y = new double[u.length];
    var factor = (double) feedback;
    Runnable job =
        () -> {
          System.arraycopy(u, 0, y, 0, delay);
          for (int l = delay; l < u.length; l++) {
            y[l] = u[l] + factor * y[l - delay];
          }
        };
    return Contender.of(job, DoubleNative.answer(y));
  }
}
