package io.ssmcascade.numerics.factor;

import io.ssmcascade.numerics.BandMatrix;
import java.util.stream.IntStream;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.jspecify.annotations.Nullable;

/** Solves A·X = B. A triangular A is not pivoted, so the zeros of a triangular X stay exact. */
public final class Solver {
  private static final int SUBSTITUTION_SIZE = 32;

  private Solver() {}

  /** Returns X, or null if a pivot is at most {@code leastPivot} in magnitude. */
  public static @Nullable BandMatrix solve(BandMatrix matrix, BandMatrix b, double leastPivot) {
    BandMatrix a = matrix.tight();
    if (a.lower() == 0 || a.upper() == 0) {
      return isSingular(a, leastPivot) ? null : triangular(a, b, a.upper() == 0);
    }
    var lu = DecompositionFactory_DDRM.lu(a.rows(), a.rows());
    if (!lu.decompose(Decompositions.toEjml(a))) {
      return null;
    }
    BandMatrix upper = Decompositions.fromEjml(lu.getUpper(null));
    if (isSingular(upper, leastPivot)) {
      return null;
    }
    int[] pivots = lu.getRowPivotV(null);
    BandMatrix permuted = BandMatrix.of(b.rows(), b.columns(), (i, j) -> b.get(pivots[i], j));
    return triangular(
        upper, triangular(Decompositions.fromEjml(lu.getLower(null)), permuted, true), false);
  }

  private static boolean isSingular(BandMatrix triangle, double leastPivot) {
    return IntStream.range(0, triangle.rows())
        .anyMatch(i -> !(Math.abs(triangle.get(i, i)) > leastPivot));
  }

  /** Halves the triangle, so that nearly all the work is in matrix products. */
  private static BandMatrix triangular(BandMatrix a, BandMatrix b, boolean isLower) {
    int m = a.rows();
    int n = b.columns();
    if (m <= SUBSTITUTION_SIZE) {
      return substitute(a, b.block(0, 0, m, n), isLower);
    }
    int size = m / 2;
    int first = isLower ? 0 : m - size;
    int second = isLower ? size : 0;
    BandMatrix x =
        triangular(a.block(first, first, size, size), b.block(first, 0, size, n), isLower);
    BandMatrix rest =
        b.block(second, 0, m - size, n).plus(-1, a.block(second, first, m - size, size).times(x));
    BandMatrix y = triangular(a.block(second, second, m - size, m - size), rest, isLower);
    return isLower ? x.above(y) : y.above(x);
  }

  private static BandMatrix substitute(BandMatrix a, BandMatrix x, boolean isLower) {
    int m = a.rows();
    for (int j = 0; j < x.columns(); j++) {
      for (int step = 0; step < m; step++) {
        int k = isLower ? step : m - 1 - step;
        double value = x.get(k, j) / a.get(k, k);
        x.set(k, j, value);
        for (int i = isLower ? k + 1 : 0; i < (isLower ? m : k); i++) {
          x.set(i, j, x.get(i, j) - a.get(i, k) * value);
        }
      }
    }
    return x;
  }
}
