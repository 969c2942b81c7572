package io.ssmcascade.testing;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Steps E·x′ = A·x + b·u under an implicit rule, to about twice the digits of a double. E is the
 * identity on the first states and zero on the rest, and b is a unit vector.
 */
public final class RefinedSteps {
  private final double[][] a;
  private final int[][] nonzeros;
  private final int massive;
  private final int source;
  private final double alpha;
  private final double step;
  private final double[][] lu;
  private final int[] order;

  /** The columns in which each pivot's row of the factors is not zero, before it and after it. */
  private final int[][] before;

  private final int[][] after;

  /** The state, as an unevaluated sum. */
  private double[] high;

  private double[] low;

  /** The weight α must be 1/2 or 1, so that products with it are exact. */
  public RefinedSteps(double[][] a, int massive, int source, double alpha, double step) {
    int m = a.length;
    this.a = a;
    this.massive = massive;
    this.source = source;
    this.alpha = alpha;
    this.step = step;
    nonzeros = Arrays.stream(a).map(row -> nonzeros(row, 0, m)).toArray(int[][]::new);
    lu = Plain.matrix(m, m, (i, j) -> (i == j && i < massive ? 1 : 0) - alpha * step * a[i][j]);
    order = IntStream.range(0, m).toArray();
    high = new double[m];
    low = new double[m];
    for (int k = 0; k < m; k++) {
      eliminate(k);
    }
    before = new int[m][];
    after = new int[m][];
    Arrays.setAll(before, i -> nonzeros(lu[order[i]], 0, i));
    Arrays.setAll(after, i -> nonzeros(lu[order[i]], i + 1, m));
  }

  private static int[] nonzeros(double[] row, int from, int to) {
    return IntStream.range(from, to).filter(j -> row[j] != 0).toArray();
  }

  private void eliminate(int k) {
    int pivot = k;
    for (int i = k; i < lu.length; i++) {
      pivot = Math.abs(lu[order[i]][k]) > Math.abs(lu[order[pivot]][k]) ? i : pivot;
    }
    int chosen = order[pivot];
    order[pivot] = order[k];
    order[k] = chosen;
    for (int i = k + 1; i < lu.length; i++) {
      double[] row = lu[order[i]];
      row[k] /= lu[chosen][k];
      for (int j = k + 1; row[k] != 0 && j < row.length; j++) {
        row[j] -= row[k] * lu[chosen][j];
      }
    }
  }

  private double[] solve(double[] right) {
    double[] x = new double[right.length];
    for (int i = 0; i < x.length; i++) {
      x[i] = right[order[i]] - dot(lu[order[i]], x, before[i]);
    }
    for (int i = x.length - 1; i >= 0; i--) {
      x[i] = (x[i] - dot(lu[order[i]], x, after[i])) / lu[order[i]][i];
    }
    return x;
  }

  private static double dot(double[] row, double[] x, int[] columns) {
    double sum = 0;
    for (int j : columns) {
      sum += row[j] * x[j];
    }
    return sum;
  }

  /** Adds factor·(high + low) to a sum of two doubles. */
  private static void add(double[] sum, double factor, double high, double low) {
    double product = factor * high;
    double next = sum[0] + product;
    double part = next - sum[0];
    sum[1] += sum[0] - (next - part) + (product - part) + Math.fma(factor, high, -product);
    sum[1] += factor * low;
    sum[0] = next;
  }

  /** Returns what row i of the rule lacks, for a guess at the next state. */
  private double residual(int i, double[] nextHigh, double[] nextLow, double u) {
    double[] rate = {i == source ? u : 0, 0};
    for (int j : nonzeros[i]) {
      add(rate, alpha * a[i][j], nextHigh[j], nextLow[j]);
      add(rate, (1 - alpha) * a[i][j], high[j], low[j]);
    }
    double[] sum = new double[2];
    add(sum, step, rate[0], rate[1]);
    if (i < massive) {
      add(sum, 1, high[i], low[i]);
      add(sum, -1, nextHigh[i], nextLow[i]);
    }
    return sum[0] + sum[1];
  }

  /** Returns one state after each input. */
  public double[] outputs(double[] u, int probe) {
    double[] y = new double[u.length];
    for (int l = 0; l < u.length; l++) {
      double input = u[l];
      double[] nextHigh = high.clone();
      double[] nextLow = low.clone();
      for (int pass = 0; pass < 2; pass++) {
        double[] right = new double[a.length];
        Arrays.setAll(right, i -> residual(i, nextHigh, nextLow, input));
        double[] change = solve(right);
        for (int i = 0; i < a.length; i++) {
          double[] sum = {nextHigh[i], nextLow[i]};
          add(sum, 1, change[i], 0);
          nextHigh[i] = sum[0] + sum[1];
          nextLow[i] = sum[1] - (nextHigh[i] - sum[0]);
        }
      }
      high = nextHigh;
      low = nextLow;
      y[l] = high[probe];
    }
    return y;
  }

  public double[] state() {
    return high.clone();
  }
}
