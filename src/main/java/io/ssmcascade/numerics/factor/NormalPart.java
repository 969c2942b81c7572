package io.ssmcascade.numerics.factor;

import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.numerics.Norms;

/**
 * An orthogonal basis in which A is 2 × 2 rotation blocks plus a symmetric rest. The blocks hold
 * A's skew part and the commonest eigenvalue of its symmetric part; for HiPPO the rest has rank 1.
 */
public record NormalPart(BandMatrix basis, BandMatrix blocks) {
  public static NormalPart of(BandMatrix a) {
    int m = a.rows();
    if (m < 2) {
      return new NormalPart(BandMatrix.identity(m), a);
    }
    BandMatrix skew = a.plus(-1, a.transpose()).scaled(0.5);
    double shift = commonest(Decompositions.eigenvalues(a.plus(-1, skew)));
    // A skew Hessenberg matrix is tridiagonal, and couples only even to odd coordinates.
    BandMatrix q = Decompositions.hessenbergBasis(skew);
    BandMatrix even = BandMatrix.of(m, m - m / 2, (i, j) -> q.get(i, 2 * j));
    BandMatrix odd = BandMatrix.of(m, m / 2, (i, j) -> q.get(i, 2 * j + 1));
    Decompositions.Svd svd =
        Decompositions.svd(even.transpose().times(skew).times(odd), true, true);
    BandMatrix spare = Decompositions.orthogonal(svd.left, false).block(0, m / 2, m - m / 2, m % 2);
    BandMatrix first = even.times(svd.left.beside(spare));
    BandMatrix second = odd.times(svd.right);
    return new NormalPart(
        BandMatrix.of(m, m, (i, j) -> (j % 2 == 0 ? first : second).get(i, j / 2)),
        BandMatrix.of(
            m,
            m,
            1,
            1,
            (i, j) -> i == j ? shift : i / 2 == j / 2 ? (j - i) * svd.values[i / 2] : 0));
  }

  /** Returns the middle of the longest run of sorted values that agree to rounding. */
  private static double commonest(double[] sorted) {
    double noise = 8 * sorted.length * Math.ulp(Norms.max(sorted));
    int best = 0;
    int bestEnd = 0;
    for (int start = 0, end = 0; start < sorted.length; start++) {
      while (end < sorted.length && sorted[end] - sorted[start] <= noise) {
        end++;
      }
      if (end - start >= bestEnd - best) {
        best = start;
        bestEnd = end;
      }
    }
    return sorted[(best + bestEnd) / 2];
  }
}
