package io.ssmcascade.numerics.factor;

import io.ssmcascade.numerics.Grid;
import io.ssmcascade.numerics.Norms;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Orthonormal columns that span nearly all of a matrix's rows, by Stewart's QLP decomposition: a
 * pivoted QR, and then one of its transposed triangle. It finds almost the SVD's ranks, and its
 * cost is in proportion to the rank.
 *
 * @param vectors G, most important first
 * @param error the Frobenius norm of A − A·G·Gᵀ
 */
public record RowSpace(Grid vectors, double error) {
  /** The first pass leaves this share of the budget out, so that the second can sort the rest. */
  private static final double FIRST_PASS = 1 / 16.0;

  /**
   * Returns the fewest vectors within a budget, but at least {@code fewest} where there are any.
   */
  public static RowSpace of(Grid a, double budget, int fewest) {
    double size = Math.max(Norms.max(a), Double.MIN_NORMAL);
    Grid unit = a.scaled(1 / size);
    Reflections first = new Reflections(unit);
    double left = first.pivoted(FIRST_PASS * budget / size, fewest);
    Reflections second = new Reflections(first.triangle().transpose());
    second.plain();
    double[] lengths = Norms.rowLengths(second.triangle());
    int rank = lengths.length;
    while (rank > fewest && Math.hypot(left, lengths[rank - 1]) * size <= budget) {
      left = Math.hypot(left, lengths[--rank]);
    }
    return new RowSpace(second.orthogonal(rank), left * size);
  }

  /** Returns few rows R with RᵀR = AᵀA, but for a part of A whose norm is this share of A's. */
  public static Grid compressed(Grid a, double share) {
    double size = Math.max(Norms.frobenius(a), Double.MIN_NORMAL);
    Reflections reflections = new Reflections(a.scaled(1 / size));
    reflections.pivoted(share, 0);
    return reflections.triangle().scaled(size);
  }

  /** Householder's QR. Each column is an array of its own, which lets C2 vectorize the updates. */
  private static final class Reflections {
    private final int rows;
    private final double[][] columns;
    private final List<double[]> mirrors = new ArrayList<>();

    Reflections(Grid a) {
      rows = a.rows();
      columns = new double[a.columns()][rows];
      for (int j = 0; j < columns.length; j++) {
        a.column(j, 0, rows, columns[j]);
      }
    }

    /** Takes the longest column each time, and returns the norm of what is left. */
    double pivoted(double budget, int fewest) {
      for (int k = 0; ; k++) {
        int pivot = 0;
        double longest = 0;
        double total = 0;
        for (int j = 0; j < columns.length; j++) {
          double square = dot(columns[j], columns[j], k);
          total += square;
          pivot = square > longest ? j : pivot;
          longest = Math.max(longest, square);
        }
        if (!(total > (k < fewest ? 0 : budget * budget))) {
          return Math.sqrt(total);
        }
        eliminate(pivot, 0);
      }
    }

    void plain() {
      for (int j = 0; j < Math.min(rows, columns.length); j++) {
        eliminate(j, j);
      }
    }

    private void eliminate(int pivot, int firstColumn) {
      int k = mirrors.size();
      double[] mirror = columns[pivot].clone();
      double length = Math.copySign(Math.sqrt(dot(mirror, mirror, k)), mirror[k]);
      mirror[k] += length;
      double scale = length == 0 ? 0 : 1 / Math.sqrt(length * mirror[k]);
      for (int i = k; i < rows; i++) {
        mirror[i] *= scale;
      }
      mirrors.add(mirror);
      for (int j = firstColumn; j < columns.length; j++) {
        reflect(mirror, k, columns[j]);
      }
      Arrays.fill(columns[pivot], k + 1, rows, 0);
    }

    private static void reflect(double[] mirror, int from, double[] x) {
      double share = dot(mirror, x, from);
      for (int i = from; share != 0 && i < x.length; i++) {
        x[i] -= share * mirror[i];
      }
    }

    private static double dot(double[] a, double[] b, int from) {
      double s0 = 0;
      double s1 = 0;
      double s2 = 0;
      double s3 = 0;
      int i = from;
      for (; i < a.length - 3; i += 4) {
        s0 += a[i] * b[i];
        s1 += a[i + 1] * b[i + 1];
        s2 += a[i + 2] * b[i + 2];
        s3 += a[i + 3] * b[i + 3];
      }
      for (; i < a.length; i++) {
        s0 += a[i] * b[i];
      }
      return s0 + s1 + (s2 + s3);
    }

    Grid triangle() {
      return Grid.of(mirrors.size(), columns.length, (i, j) -> columns[j][i]);
    }

    Grid orthogonal(int count) {
      double[][] q = new double[count][rows];
      for (int j = 0; j < count; j++) {
        q[j][j] = 1;
        for (int k = j; k >= 0; k--) {
          reflect(mirrors.get(k), k, q[j]);
        }
      }
      return Grid.of(rows, count, (i, j) -> q[j][i]);
    }
  }
}
