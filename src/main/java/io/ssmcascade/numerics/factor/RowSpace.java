package io.ssmcascade.numerics.factor;

import io.ssmcascade.kernel.DoubleKernels;
import io.ssmcascade.numerics.BandMatrix;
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
public record RowSpace(BandMatrix vectors, double error) {
  /** The first pass leaves this share of the budget out, so that the second can sort the rest. */
  private static final double FIRST_PASS = 1 / 16.0;

  /**
   * Returns the fewest vectors within a budget, but at least {@code fewest} where there are any.
   */
  public static RowSpace of(BandMatrix a, double budget, int fewest) {
    double size = Math.max(Norms.max(a), Double.MIN_NORMAL);
    Reflections first = new Reflections(a.transpose(), size);
    double left = first.pivoted(FIRST_PASS * budget / size, fewest);
    Reflections second = new Reflections(first.transposedTriangle().transpose(), 1);
    second.plain();
    double[] lengths = second.rowLengths();
    int rank = lengths.length;
    while (rank > fewest && Math.hypot(left, lengths[rank - 1]) * size <= budget) {
      left = Math.hypot(left, lengths[--rank]);
    }
    return new RowSpace(second.orthogonal(rank), left * size);
  }

  /** Returns few rows R with RᵀR = AᵀA, but for a part of A whose norm is this share of A's. */
  public static BandMatrix compressed(BandMatrix a, double share) {
    double size = Math.max(Norms.frobenius(a), Double.MIN_NORMAL);
    Reflections reflections = new Reflections(a.transpose(), size);
    reflections.pivoted(share, 0);
    return reflections.transposedTriangle().transpose().scaled(size);
  }

  /** Householder's QR. The matrix is kept by rows, so that a reflection is two of our products. */
  private static final class Reflections {
    /** Squares that are found by subtraction are summed afresh once they fall by this much. */
    private static final double STALE = 0x1p-20;

    private final int rows;
    private final int columns;
    private final double[] entries;
    private final double[] shares;
    private final List<double[]> mirrors = new ArrayList<>();

    /** Works in the storage of a matrix's transpose, which it first divides by {@code size}. */
    Reflections(BandMatrix transposed, double size) {
      rows = transposed.columns();
      columns = transposed.rows();
      entries = (transposed.isBanded() ? transposed.block(0, 0, columns, rows) : transposed).data();
      double inverse = 1 / size;
      for (int i = 0; size != 1 && i < entries.length; i++) {
        entries[i] *= inverse;
      }
      shares = new double[columns];
    }

    /** Takes the longest column each time, and returns the norm of what is left. */
    double pivoted(double budget, int fewest) {
      double[] squares = new double[columns];
      double summed = Double.POSITIVE_INFINITY;
      for (int k = 0; ; k++) {
        double stop = k < fewest ? 0 : budget * budget;
        double total = sum(squares);
        if (total <= Math.max(stop, STALE * summed) || k == Math.min(rows, columns)) {
          sumSquares(k, squares);
          summed = sum(squares);
          if (!(summed > stop)) {
            return Math.sqrt(summed);
          }
        }
        int pivot = 0;
        for (int j = 1; j < columns; j++) {
          pivot = squares[j] > squares[pivot] ? j : pivot;
        }
        eliminate(pivot);
        for (int j = 0; j < columns; j++) {
          squares[j] -= entries[k * columns + j] * entries[k * columns + j];
        }
        squares[pivot] = 0;
      }
    }

    private void sumSquares(int from, double[] squares) {
      Arrays.fill(squares, 0);
      for (int i = from; i < rows; i++) {
        for (int j = 0; j < columns; j++) {
          squares[j] += entries[i * columns + j] * entries[i * columns + j];
        }
      }
    }

    private static double sum(double[] values) {
      double sum = 0;
      for (double value : values) {
        sum += value;
      }
      return sum;
    }

    void plain() {
      for (int j = 0; j < Math.min(rows, columns); j++) {
        eliminate(j);
      }
    }

    private void eliminate(int pivot) {
      int k = mirrors.size();
      double[] mirror = new double[rows];
      double square = 0;
      for (int i = k; i < rows; i++) {
        mirror[i] = entries[i * columns + pivot];
        square += mirror[i] * mirror[i];
      }
      double length = Math.copySign(Math.sqrt(square), mirror[k]);
      mirror[k] += length;
      double scale = length == 0 ? 0 : 1 / Math.sqrt(length * mirror[k]);
      for (int i = k; i < rows; i++) {
        mirror[i] *= scale;
      }
      mirrors.add(mirror);
      reflect(k, entries, columns);
      for (int i = k + 1; i < rows; i++) {
        entries[i * columns + pivot] = 0;
      }
    }

    /** X −= v·(vᵀX) for mirror k, where X is kept by rows of this width. */
    private void reflect(int k, double[] x, int width) {
      double[] mirror = mirrors.get(k);
      DoubleKernels.multiply(
          width, rows - k, 1, x, k * width, width, mirror, k, rows, shares, 0, width, false);
      for (int j = 0; j < width; j++) {
        shares[j] = -shares[j];
      }
      DoubleKernels.multiply(
          width, 1, rows - k, shares, 0, width, mirror, k, 1, x, k * width, width, true);
    }

    BandMatrix transposedTriangle() {
      BandMatrix transposed = new BandMatrix(columns, mirrors.size());
      System.arraycopy(entries, 0, transposed.data(), 0, transposed.data().length);
      return transposed;
    }

    /** Without pivoting, row i starts at its diagonal. */
    double[] rowLengths() {
      double[] lengths = new double[mirrors.size()];
      Arrays.setAll(
          lengths,
          i -> Norms.length(Arrays.copyOfRange(entries, i * columns + i, (i + 1) * columns)));
      return lengths;
    }

    BandMatrix orthogonal(int count) {
      BandMatrix transposed = new BandMatrix(count, rows);
      double[] q = transposed.data();
      for (int j = 0; j < count; j++) {
        q[j * count + j] = 1;
      }
      for (int k = count - 1; k >= 0; k--) {
        reflect(k, q, count);
      }
      return transposed.transpose();
    }
  }
}
