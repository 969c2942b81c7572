package io.ssmcascade.testing;

import io.ssmcascade.model.ContinuousSystem;
import io.ssmcascade.operator.Matrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * Heat on a square of cells, as the equations E·x′ = A·x + B·u and y = C·x, with a plain solver to
 * step them.
 */
public record Mesh(double[][] e, double[][] a, double[][] b, double[][] c) {
  /**
   * Returns a plate with its cells in a random order.
   *
   * @param drift the share of the flow along one side that is carried, which makes A unsymmetric
   * @param shared the share of a cell's mass that each neighbour holds, as in finite elements
   * @param source added to A's diagonal; it makes the plate gain energy if it is above about 20
   */
  public static Mesh plate(
      int side, double drift, double shared, double source, int ports, Random random) {
    int m = side * side;
    List<Integer> cells = new ArrayList<>(IntStream.range(0, m).boxed().toList());
    Collections.shuffle(cells, random);
    double[][] e = new double[m][m];
    double[][] a = new double[m][m];
    double rate = (side + 1.0) * (side + 1);
    for (int k = 0; k < m; k++) {
      int i = cells.get(k);
      e[i][i] = 1;
      a[i][i] = source - 4 * rate;
      for (int apart : new int[] {1, side}) {
        if (k + apart < m && (apart > 1 || k % side < side - 1)) {
          int j = cells.get(k + apart);
          a[i][j] = rate * (apart == 1 ? 1 + drift : 1);
          a[j][i] = rate * (apart == 1 ? 1 - drift : 1);
          e[i][j] = shared;
          e[j][i] = shared;
        }
      }
    }
    double[][] b = new double[m][ports];
    double[][] c = new double[ports][m];
    for (int j = 0; j < ports; j++) {
      b[cells.get(side * (side / 3) + 3 + 2 * j)][j] = rate;
      c[j][cells.get(side * (side / 2 + j) + side / 2)] = Math.pow(1e-6, j);
    }
    return new Mesh(e, a, b, c);
  }

  /** Returns a matrix from its triplets. */
  public static Matrix sparse(double[][] rows) {
    int n = rows[0].length;
    int[] at = IntStream.range(0, rows.length * n).filter(k -> rows[k / n][k % n] != 0).toArray();
    return Matrix.sparse(
        rows.length,
        n,
        Arrays.stream(at).map(k -> k / n).toArray(),
        Arrays.stream(at).map(k -> k % n).toArray(),
        Arrays.stream(at).mapToDouble(k -> rows[k / n][k % n]).toArray());
  }

  public ContinuousSystem system() {
    return ContinuousSystem.of(
            sparse(a), sparse(b), sparse(c), Matrix.of(new double[c.length][b[0].length]))
        .withMassMatrix(sparse(e));
  }

  /**
   * Returns the dense discrete system under a generalized bilinear rule, by Gauss and Jordan's
   * elimination.
   */
  public Model discrete(double alpha, double step) {
    int m = a.length;
    int p = b[0].length;
    double[][] rows =
        Plain.matrix(
            m,
            2 * m + p,
            (i, j) ->
                j < m
                    ? e[i][j] - alpha * step * a[i][j]
                    : j < 2 * m
                        ? e[i][j - m] + (1 - alpha) * step * a[i][j - m]
                        : step * b[i][j - 2 * m]);
    for (int k = 0; k < m; k++) {
      int column = k;
      int pivot =
          IntStream.range(k, m)
              .boxed()
              .max(Comparator.comparingDouble(i -> Math.abs(rows[i][column])))
              .orElseThrow();
      double[] row = Arrays.stream(rows[pivot]).map(value -> value / rows[pivot][column]).toArray();
      rows[pivot] = rows[k];
      rows[k] = row;
      for (int i = 0; i < m; i++) {
        double[] other = rows[i];
        double factor = i == k ? 0 : other[k];
        for (int j = k; factor != 0 && j < row.length; j++) {
          other[j] -= factor * row[j];
        }
      }
    }
    return new Model(
        Plain.matrix(m, m, (i, j) -> rows[i][m + j]),
        Plain.matrix(m, p, (i, j) -> rows[i][2 * m + j]),
        c,
        new double[c.length][p],
        false);
  }
}
