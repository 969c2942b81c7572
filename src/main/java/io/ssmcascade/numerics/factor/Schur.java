package io.ssmcascade.numerics.factor;

import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.numerics.Norms;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The real Schur form QᵀAQ, by Francis's double-shift iteration: upper triangular but for 2 × 2
 * blocks with equal diagonal entries. EJML does not offer its vectors.
 */
public final class Schur {
  /** Sweeps for one eigenvalue. Past them the block is left as it is, and Q is still orthogonal. */
  private static final int MOST_SWEEPS = 100;

  /** After this many sweeps a shift is perturbed, and deflation is relative to the whole norm. */
  private static final int STALLED = 10;

  private final int m;
  private final double[][] h;

  /** Qᵀ, so that a reflection runs along its rows. */
  private final double[][] q;

  private final double[] dots;

  public Schur(BandMatrix a) {
    m = a.rows();
    h = new double[m][m];
    q = new double[m][m];
    dots = new double[m];
    double size = Math.max(Norms.max(a), Double.MIN_NORMAL);
    for (int i = 0; i < m; i++) {
      int row = i;
      Arrays.setAll(h[i], j -> a.get(row, j) / size);
      q[i][i] = 1;
    }
    for (int j = 0; j < m - 2; j++) {
      clearBelow(j, m);
    }
    int sweeps = 0;
    for (int end = m; end > 1; ) {
      int start = activeStart(end, sweeps);
      if (end - start > 2 && sweeps < MOST_SWEEPS) {
        sweep(start, end, ++sweeps);
        continue;
      }
      if (end - start == 2) {
        standardize(start);
      }
      end = start;
      sweeps = 0;
    }
  }

  /** Returns Q. */
  public BandMatrix vectors() {
    return BandMatrix.of(m, m, (i, j) -> q[j][i]);
  }

  /** Returns QᵀAQ, divided by A's largest entry. */
  public BandMatrix triangle() {
    return BandMatrix.of(m, m, 1, m, (i, j) -> h[i][j]);
  }

  /** Returns where the last block with no negligible subdiagonal entry starts. */
  private int activeStart(int end, int sweeps) {
    for (int k = end - 1; k > 0; k--) {
      double beside = Math.abs(h[k - 1][k - 1]) + Math.abs(h[k][k]);
      if (Math.abs(h[k][k - 1]) <= Math.ulp(sweeps > STALLED ? beside + 1 : beside)) {
        h[k][k - 1] = 0;
        return k;
      }
    }
    return 0;
  }

  private void sweep(int start, int end, int count) {
    int last = end - 1;
    double nudge =
        count % STALLED == 0 ? Math.abs(h[last][last - 1]) + Math.abs(h[last - 1][last - 2]) : 0;
    // The first column of (H − s₁)(H − s₂), from differences, which keep clustered values apart.
    double first = h[last - 1][last - 1] + nudge - h[start][start];
    double second = h[last][last] + nudge / 2 - h[start][start];
    double below = h[start + 1][start];
    reflect(
        start,
        first * second - h[last - 1][last] * h[last][last - 1] + h[start][start + 1] * below,
        below * (h[start + 1][start + 1] - h[start][start] - first - second),
        below * h[start + 2][start + 1]);
    for (int j = start; j < end - 2; j++) {
      clearBelow(j, Math.min(end, j + 4));
    }
  }

  /** Splits a 2 × 2 block with real eigenvalues, and evens the diagonal of any other. */
  private void standardize(int k) {
    double half = (h[k][k] - h[k + 1][k + 1]) / 2;
    double discriminant = half * half + h[k][k + 1] * h[k + 1][k];
    if (discriminant >= 0) {
      reflect(k, half + Math.copySign(Math.sqrt(discriminant), half), h[k + 1][k]);
      h[k + 1][k] = 0;
    } else {
      double angle = Math.atan2(-2 * half, h[k][k + 1] + h[k + 1][k]) / 2;
      reflect(k, Math.cos(angle), Math.sin(angle));
    }
  }

  private void clearBelow(int column, int end) {
    reflect(column + 1, IntStream.range(column + 1, end).mapToDouble(i -> h[i][column]).toArray());
    for (int i = column + 2; i < end; i++) {
      h[i][column] = 0;
    }
  }

  /** Applies, from both sides, the reflection that maps x, placed at {@code at}, to an axis. */
  private void reflect(int at, double... x) {
    double norm = Norms.length(x);
    if (norm == 0) {
      return;
    }
    double[] v = Arrays.stream(x).map(value -> value / norm).toArray();
    v[0] += Math.copySign(1, v[0]);
    double weight = 1 / Math.abs(v[0]);
    reflectRows(h, at, v, weight);
    reflectRows(q, at, v, weight);
    // Below these rows, those columns hold only zeros.
    for (int i = 0; i < Math.min(m, at + v.length + 1); i++) {
      reflectRow(h[i], at, v, weight);
    }
  }

  /** C2 vectorizes these loops, since their arrays share one index. */
  private void reflectRows(double[][] a, int at, double[] v, double weight) {
    double[] sums = dots;
    Arrays.fill(sums, 0);
    for (int i = 0; i < v.length; i++) {
      double[] row = a[at + i];
      double factor = v[i];
      for (int j = 0; j < sums.length; j++) {
        sums[j] += factor * row[j];
      }
    }
    for (int i = 0; i < v.length; i++) {
      double[] row = a[at + i];
      double factor = v[i];
      for (int j = 0; j < sums.length; j++) {
        row[j] -= weight * sums[j] * factor;
      }
    }
  }

  private static void reflectRow(double[] row, int at, double[] v, double weight) {
    if (v.length == 3) {
      // A sweep's reflections are these, and a loop would cost more than their arithmetic.
      double share = weight * (v[0] * row[at] + v[1] * row[at + 1] + v[2] * row[at + 2]);
      row[at] -= share * v[0];
      row[at + 1] -= share * v[1];
      row[at + 2] -= share * v[2];
      return;
    }
    double dot = 0;
    for (int j = 0; j < v.length; j++) {
      dot += v[j] * row[at + j];
    }
    for (int j = 0; j < v.length; j++) {
      row[at + j] -= weight * dot * v[j];
    }
  }
}
