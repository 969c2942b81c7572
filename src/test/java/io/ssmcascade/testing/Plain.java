package io.ssmcascade.testing;

import io.ssmcascade.operator.Matrix;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Textbook linear algebra on arrays of rows. */
public final class Plain {
  private Plain() {}

  public static double[][] matrix(int rows, int columns, Matrix.Entry entry) {
    double[][] a = new double[rows][columns];
    for (int i = 0; i < rows; i++) {
      for (int j = 0; j < columns; j++) {
        a[i][j] = entry.at(i, j);
      }
    }
    return a;
  }

  public static double[][] identity(int m) {
    return matrix(m, m, (i, j) -> i == j ? 1 : 0);
  }

  public static double[][] scalar(double value) {
    return new double[][] {{value}};
  }

  /** Takes its rows as a string, such as "1 2; 3 4". */
  public static double[][] rows(String text) {
    return Arrays.stream(text.split(";")).map(Plain::values).toArray(double[][]::new);
  }

  public static double[] values(String text) {
    return Arrays.stream(text.strip().split(" +")).mapToDouble(Double::parseDouble).toArray();
  }

  public static double[] times(double[][] a, double[] x) {
    double[] y = new double[a.length];
    for (int i = 0; i < y.length; i++) {
      for (int k = 0; k < x.length; k++) {
        y[i] += a[i][k] * x[k];
      }
    }
    return y;
  }

  public static double[][] times(double[][] a, double[][] b) {
    double[][] c = new double[a.length][b[0].length];
    for (int i = 0; i < c.length; i++) {
      for (int k = 0; k < b.length; k++) {
        for (int j = 0; j < c[i].length; j++) {
          c[i][j] += a[i][k] * b[k][j];
        }
      }
    }
    return c;
  }

  public static double[] column(double[][] a, int j) {
    return Arrays.stream(a).mapToDouble(row -> row[j]).toArray();
  }

  public static double norm(double[] x) {
    return Math.sqrt(Arrays.stream(x).map(value -> value * value).sum());
  }

  public static double norm(double[][] a) {
    return norm(Arrays.stream(a).mapToDouble(Plain::norm).toArray());
  }

  public static double max(double[] x) {
    return Arrays.stream(x).map(Math::abs).reduce(0, Math::max);
  }

  public static double distance(double[] x, double[] y) {
    return IntStream.range(0, x.length)
        .mapToDouble(i -> Math.abs(x[i] - y[i]))
        .reduce(0, Math::max);
  }

  public static double[] widen(double[] x) {
    return x.clone();
  }

  public static double[] widen(float[] x) {
    return IntStream.range(0, x.length).mapToDouble(i -> x[i]).toArray();
  }

  /** Returns one channel of interleaved values. */
  public static double[] every(double[] values, int first, int stride) {
    return IntStream.range(0, values.length / stride)
        .mapToDouble(l -> values[l * stride + first])
        .toArray();
  }

  /** Returns values of either element type as doubles. */
  public static double[] widened(float[] values) {
    return IntStream.range(0, values.length).mapToDouble(i -> values[i]).toArray();
  }

  public static double[] widened(double[] values) {
    return values;
  }
}
