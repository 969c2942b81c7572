package io.ssmcascade.testing;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A system's equations E·x₊ = A·x + B·u and y = C·x + D·u, stepped one sample at a time in double.
 * It keeps only the entries that are not zero, so that long filters and meshes are cheap.
 */
public final class Recurrence {
  /** Smaller states are taken as zero, since subnormal numbers are slow. */
  private static final double TINY = 1e-200;

  private final Model model;
  private final Rows a;
  private final Rows c;

  /** E = (I + lower)·diag(pivots)·(I + upper). All three are empty where E = I. */
  private final Rows lower;

  private final Rows upper;
  private final double[] pivots;

  /** A matrix in compressed rows. */
  private record Rows(int[] starts, int[] columns, double[] values) {
    static Rows of(double[][] rows) {
      int[] starts = new int[rows.length + 1];
      IntStream.Builder columns = IntStream.builder();
      for (int i = 0; i < rows.length; i++) {
        starts[i + 1] = starts[i];
        for (int j = 0; j < rows[i].length; j++) {
          if (rows[i][j] != 0) {
            columns.add(j);
            starts[i + 1]++;
          }
        }
      }
      int[] at = columns.build().toArray();
      double[] values = new double[at.length];
      for (int i = 0; i < rows.length; i++) {
        for (int k = starts[i]; k < starts[i + 1]; k++) {
          values[k] = rows[i][at[k]];
        }
      }
      return new Rows(starts, at, values);
    }

    double dot(int row, double[] x) {
      double sum = 0;
      for (int k = starts[row]; k < starts[row + 1]; k++) {
        sum += values[k] * x[columns[k]];
      }
      return sum;
    }
  }

  /** Takes E = I. */
  public Recurrence(Model model) {
    this(model, new double[0][]);
  }

  /** Takes a diagonally dominant E, which needs no pivoting. */
  public Recurrence(Model model, double[][] e) {
    this.model = model;
    a = Rows.of(model.a());
    c = Rows.of(model.c());
    int n = e.length;
    double[][] lu = Plain.matrix(n, n, (i, j) -> e[i][j]);
    for (int k = 0; k < n; k++) {
      for (int i = k + 1; i < n; i++) {
        if (lu[i][k] != 0) {
          lu[i][k] /= lu[k][k];
          for (int j = k + 1; j < n; j++) {
            lu[i][j] -= lu[i][k] * lu[k][j];
          }
        }
      }
    }
    lower = Rows.of(Plain.matrix(n, n, (i, j) -> j < i ? lu[i][j] : 0));
    upper = Rows.of(Plain.matrix(n, n, (i, j) -> j > i ? lu[i][j] / lu[i][i] : 0));
    pivots = IntStream.range(0, n).mapToDouble(i -> lu[i][i]).toArray();
  }

  public Model model() {
    return model;
  }

  /** Takes sample l of u and writes sample l of y. It replaces x, and returns x's largest entry. */
  public double step(double[] x, double[] u, double[] y, int l) {
    int p = model.p();
    int q = model.q();
    double[] next = new double[x.length];
    for (int i = 0; i < next.length; i++) {
      next[i] = a.dot(i, x) + dot(model.b()[i], u, l * p);
    }
    for (int i = 0; i < pivots.length; i++) {
      next[i] -= lower.dot(i, next);
    }
    for (int i = pivots.length - 1; i >= 0; i--) {
      next[i] = next[i] / pivots[i] - upper.dot(i, next);
    }
    for (int i = 0; i < q; i++) {
      y[l * q + i] = c.dot(i, model.outputFirst() ? x : next) + dot(model.d()[i], u, l * p);
    }
    double largest = 0;
    for (int i = 0; i < x.length; i++) {
      double size = Math.abs(next[i]);
      x[i] = size < TINY ? 0 : next[i];
      if (size > largest) {
        largest = size;
      }
    }
    return largest;
  }

  private static double dot(double[] row, double[] u, int from) {
    double sum = 0;
    for (int j = 0; j < row.length; j++) {
      sum += row[j] * u[from + j];
    }
    return sum;
  }

  /** Returns the state after the samples of u from {@code from} to {@code to}. */
  public double[] stateAfter(double[] start, double[] u, int from, int to) {
    double[] x = start.clone();
    double[] y = new double[to * model.q()];
    for (int l = from; l < to; l++) {
      step(x, u, y, l);
    }
    return x;
  }

  /**
   * What follows a state and one sample of input.
   *
   * @param outputs by output and lag
   * @param stateSums for each state, the sum of its sizes over the lags
   * @param statePeak the largest size of any state
   */
  public record Transient(double[][] outputs, double[] stateSums, double statePeak) {}

  /** Follows a state and a first sample for {@code most} lags, or until they are below rounding. */
  public Transient follow(double[] start, double[] first, int most) {
    double[] x = start.clone();
    double[] rest = new double[first.length];
    double[] y = new double[model.q()];
    double[][] outputs = new double[y.length][most];
    double[] sums = new double[x.length];
    double peak = Plain.max(start);
    int lags = 0;
    for (double size = peak; lags < most && (lags == 0 || size > 1e-17 * peak); lags++) {
      size = step(x, lags == 0 ? first : rest, y, 0);
      peak = Math.max(peak, size);
      for (int i = 0; i < y.length; i++) {
        outputs[i][lags] = y[i];
      }
      for (int i = 0; i < x.length; i++) {
        sums[i] += Math.abs(x[i]);
      }
    }
    for (int i = 0; i < y.length; i++) {
      outputs[i] = Arrays.copyOf(outputs[i], lags);
    }
    return new Transient(outputs, sums, peak);
  }
}
