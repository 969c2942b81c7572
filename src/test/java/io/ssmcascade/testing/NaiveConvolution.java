package io.ssmcascade.testing;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The naive sum y_l = Σ h_k·u_(l−k), over a table of taps that holds D too. Unlike {@link NaiveSum}
 * it needs no dense Ā.
 *
 * @param taps by input, output and lag
 */
public record NaiveConvolution(double[][][] taps) {
  /** Takes the response to an impulse on each input. */
  public static NaiveConvolution of(List<Recurrence.Transient> responses) {
    return new NaiveConvolution(
        responses.stream().map(Recurrence.Transient::outputs).toArray(double[][][]::new));
  }

  private int p() {
    return taps.length;
  }

  private int q() {
    return taps[0].length;
  }

  /** Returns the sum over the first lags only. */
  public NaiveConvolution first(long lags) {
    double[][][] kept = new double[p()][q()][];
    for (int j = 0; j < p(); j++) {
      for (int i = 0; i < q(); i++) {
        kept[j][i] = Arrays.copyOf(taps[j][i], (int) Math.min(lags, taps[j][i].length));
      }
    }
    return new NaiveConvolution(kept);
  }

  public NaiveConvolution transposed() {
    double[][][] swapped = new double[q()][p()][];
    for (int j = 0; j < p(); j++) {
      for (int i = 0; i < q(); i++) {
        swapped[i][j] = taps[j][i];
      }
    }
    return new NaiveConvolution(swapped);
  }

  /** Returns each output's sum of |h|. */
  public double[] gains() {
    double[] gains = new double[q()];
    for (double[][] ofInput : taps) {
      for (int i = 0; i < gains.length; i++) {
        for (double tap : ofInput[i]) {
          gains[i] += Math.abs(tap);
        }
      }
    }
    return gains;
  }

  public double[] apply(double[] u) {
    int length = u.length / p();
    double[][] sums = new double[q()][length];
    for (int j = 0; j < p(); j++) {
      double[] input = Plain.every(u, j, p());
      for (int i = 0; i < q(); i++) {
        for (int k = Math.min(length, taps[j][i].length) - 1; k >= 0; k--) {
          if (taps[j][i][k] != 0) {
            addDelayed(taps[j][i][k], input, k, sums[i]);
          }
        }
      }
    }
    return IntStream.range(0, length * q()).mapToDouble(n -> sums[n % q()][n / q()]).toArray();
  }

  private static void addDelayed(double tap, double[] u, int lag, double[] y) {
    for (int l = lag; l < y.length; l++) {
      y[l] += tap * u[l - lag];
    }
  }

  /** Returns y_l = Σ h_k·u_(l+k). */
  public double[] applyReverse(double[] u) {
    return reversed(apply(reversed(u, p())), q());
  }

  /** Returns the sum for a signal that has held its first sample for ever. */
  public double[] applySteady(double[] u) {
    double[] y = apply(IntStream.range(0, u.length).mapToDouble(n -> u[n] - u[n % p()]).toArray());
    for (int j = 0; j < p(); j++) {
      for (int i = 0; i < q(); i++) {
        double level = Arrays.stream(taps[j][i]).sum() * u[j];
        for (int n = i; n < y.length; n += q()) {
          y[n] += level;
        }
      }
    }
    return y;
  }

  /** Returns a steady pass forwards, and then one of the transposed taps backwards. */
  public double[] applyBothWays(double[] u) {
    return reversed(transposed().applySteady(reversed(applySteady(u), q())), p());
  }

  /** Returns the input of magnitude 1 that drives output 0 furthest at the last sample. */
  public double[] worstInput(int length) {
    double[] u = new double[length * p()];
    for (int j = 0; j < p(); j++) {
      for (int k = 0; k < length; k++) {
        u[(length - 1 - k) * p() + j] = k < taps[j][0].length && taps[j][0][k] < 0 ? -1 : 1;
      }
    }
    return u;
  }

  private static double[] reversed(double[] signal, int ports) {
    return IntStream.range(0, signal.length)
        .mapToDouble(n -> signal[signal.length - ports - n / ports * ports + n % ports])
        .toArray();
  }
}
