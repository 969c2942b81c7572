package io.ssmcascade.numerics.factor;

import io.ssmcascade.numerics.Extended;
import io.ssmcascade.numerics.Wide;
import java.util.BitSet;

/** Gaussian elimination and Cholesky's factor, in double-double. */
public final class Elimination {
  private Elimination() {}

  /**
   * Returns X with A·X = B, which is not finite if A is singular. A lower triangular A is not
   * pivoted, so the zeros of a triangular X stay exact.
   */
  public static Extended solve(Extended a, Extended b) {
    int m = a.rows();
    int n = m + b.columns();
    boolean pivoting = a.tight().high().upper() > 0;
    // Rows of [A B] are columns here, which makes each row operation contiguous.
    Extended rows = Extended.zero(n, m, n, m);
    rows.put(0, 0, a.transpose());
    rows.put(m, 0, b.transpose());
    for (int k = 0; k < m; k++) {
      if (pivoting) {
        swapInPivot(rows, k);
      }
      for (int i = k + 1; i < m; i++) {
        rows.addColumn(i, rows.get(k, i).over(rows.get(k, k)).negated(), rows, k, k + 1, n);
      }
    }
    for (int k = m - 1; k >= 0; k--) {
      for (int j = m; j < n; j++) {
        rows.set(j, k, rows.get(j, k).over(rows.get(k, k)));
      }
      for (int i = 0; i < k; i++) {
        rows.addColumn(i, rows.get(k, i).negated(), rows, k, m, n);
      }
    }
    return rows.block(m, 0, n - m, m).transpose().tight();
  }

  private static void swapInPivot(Extended rows, int k) {
    int pivot = k;
    for (int i = k + 1; i < rows.columns(); i++) {
      pivot = Math.abs(rows.high().get(k, i)) > Math.abs(rows.high().get(k, pivot)) ? i : pivot;
    }
    Extended saved = rows.block(0, k, rows.rows(), 1);
    rows.put(0, k, rows.block(0, pivot, rows.rows(), 1));
    rows.put(0, pivot, saved);
  }

  /**
   * Returns a lower triangular L with L·Lᵀ near a semidefinite P. Each diagonal entry of P is first
   * raised by the share {@code lift} of itself, and a row of zeros gets a 1, so L is invertible.
   */
  public static Extended cholesky(Extended p, double lift) {
    int m = p.rows();
    Extended work = p.copy();
    for (int k = 0; k < m; k++) {
      double least = lift * p.high().get(k, k);
      Wide pivot = work.get(k, k).plus(Wide.of(least));
      boolean usable = pivot.high() >= least / 2 && least > 0;
      Wide root = usable ? pivot.sqrt() : Wide.of(least > 0 ? Math.sqrt(least) : 1);
      work.set(k, k, root);
      for (int i = k + 1; i < m; i++) {
        work.set(i, k, usable ? work.get(i, k).over(root) : Wide.of(0));
      }
      for (int j = k + 1; j < m; j++) {
        work.addColumn(j, work.get(j, k).negated(), work, k, j, m);
      }
    }
    return Extended.of(m, m, m, 0, work::get);
  }

  /**
   * Returns L with P = L·D·Lᵀ for a semidefinite P and a diagonal D. Each step takes the largest
   * diagonal entry left, so L is a unit triangle with its rows permuted, and has no entry above 1.
   */
  public static Extended pivotedFactor(Extended p) {
    int m = p.rows();
    Extended work = p.copy();
    Extended factor = Extended.zero(m, m, m, m);
    BitSet done = new BitSet();
    for (int step = 0; step < m; step++) {
      int k = done.nextClearBit(0);
      for (int i = k; i < m; i = done.nextClearBit(i + 1)) {
        k = work.high().get(i, i) > work.high().get(k, k) ? i : k;
      }
      done.set(k);
      factor.set(k, k, Wide.of(1));
      for (int i = done.nextClearBit(0); i < m; i = done.nextClearBit(i + 1)) {
        Wide share = work.get(i, k).over(work.get(k, k));
        // Only rounding can make it larger than 1, or undefined.
        if (Math.abs(share.high()) <= 2) {
          factor.set(i, k, share);
          work.addColumn(i, share.negated(), work, k, 0, m);
        }
      }
    }
    return factor;
  }
}
