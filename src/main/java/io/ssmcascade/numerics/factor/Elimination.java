package io.ssmcascade.numerics.factor;

import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.numerics.Dd;
import io.ssmcascade.numerics.DdMatrix;
import java.util.BitSet;

/** Gaussian elimination and Cholesky's factor, in double-double. */
public final class Elimination {
  private Elimination() {}

  /**
   * Returns a lower triangular L with L·Lᵀ near a semidefinite P. Each diagonal entry of P is first
   * raised by the share {@code lift} of itself, and a row of zeros gets a 1, so L is invertible.
   */
  public static DdMatrix cholesky(DdMatrix p, double lift) {
    int m = p.rows();
    DdMatrix work = p.copy();
    for (int k = 0; k < m; k++) {
      double least = lift * p.high().get(k, k);
      Dd pivot = work.get(k, k).plus(Dd.of(least));
      boolean usable = pivot.high() >= least / 2 && least > 0;
      Dd root = usable ? pivot.sqrt() : Dd.of(least > 0 ? Math.sqrt(least) : 1);
      work.set(k, k, root);
      for (int i = k + 1; i < m; i++) {
        work.set(i, k, usable ? work.get(i, k).over(root) : Dd.of(0));
      }
      for (int j = k + 1; j < m; j++) {
        work.addColumn(j, work.get(j, k).negated(), work, k, j, m);
      }
    }
    return DdMatrix.of(m, m, m, 0, work::get);
  }

  /**
   * Returns L with P = L·D·Lᵀ for a semidefinite P and a diagonal D. Each step takes the largest
   * diagonal entry left, so L is a unit triangle with its rows permuted, and has no entry above 1.
   */
  public static DdMatrix pivotedFactor(DdMatrix p) {
    int m = p.rows();
    DdMatrix work = p.copy();
    DdMatrix factor = DdMatrix.zero(m, m, m, m);
    BitSet done = new BitSet();
    for (int step = 0; step < m; step++) {
      int k = done.nextClearBit(0);
      for (int i = k; i < m; i = done.nextClearBit(i + 1)) {
        k = work.high().get(i, i) > work.high().get(k, k) ? i : k;
      }
      done.set(k);
      factor.set(k, k, Dd.of(1));
      for (int i = done.nextClearBit(0); i < m; i = done.nextClearBit(i + 1)) {
        Dd share = work.get(i, k).over(work.get(k, k));
        // Only rounding can make it larger than 1, or undefined.
        if (Math.abs(share.high()) <= 2) {
          factor.set(i, k, share);
          work.addColumn(i, share.negated(), work, k, 0, m);
        }
      }
    }
    return factor;
  }

  /**
   * Returns X with A·X = B, in the room of A's band. It is not finite if A is singular. A lower
   * triangular A is not pivoted, so the zeros of a triangular X stay exact.
   */
  public static DdMatrix solve(DdMatrix a, DdMatrix b) {
    int m = a.rows();
    BandMatrix band = a.high().tight();
    int below = band.lower();
    int above = band.upper() == 0 ? 0 : Math.min(m, below + band.upper());
    // Rows are columns here too, and pivoting widens them by the lower bandwidth.
    DdMatrix rows = DdMatrix.zero(m, m, above, below);
    rows.put(0, 0, a.transpose());
    DdMatrix x = b.transpose().copy();
    for (int k = 0; k < m; k++) {
      int last = Math.min(m - 1, k + below);
      int end = Math.min(m, k + above + 1);
      int pivot = k;
      for (int i = k + 1; above > 0 && i <= last; i++) {
        pivot = Math.abs(rows.high().get(k, i)) > Math.abs(rows.high().get(k, pivot)) ? i : pivot;
      }
      swap(rows, k, pivot, k, end);
      swap(x, k, pivot, 0, x.rows());
      for (int i = k + 1; i <= last; i++) {
        Dd factor = rows.get(k, i).over(rows.get(k, k)).negated();
        rows.addColumn(i, factor, rows, k, k + 1, end);
        x.addColumn(i, factor, x, k, 0, x.rows());
      }
    }
    for (int k = m - 1; k >= 0; k--) {
      for (int i = k + 1; i < Math.min(m, k + above + 1); i++) {
        x.addColumn(k, rows.get(i, k).negated(), x, i, 0, x.rows());
      }
      for (int j = 0; j < x.rows(); j++) {
        x.set(j, k, x.get(j, k).over(rows.get(k, k)));
      }
    }
    return x.transpose().tight();
  }

  private static void swap(DdMatrix a, int first, int second, int from, int to) {
    for (int i = from; first != second && i < to; i++) {
      Dd saved = a.get(i, first);
      a.set(i, first, a.get(i, second));
      a.set(i, second, saved);
    }
  }
}
