package io.ssmcascade.numerics.wavelet;

import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.numerics.factor.Decompositions;
import java.util.ArrayList;
import java.util.List;

/**
 * One level of a wavelet transform: an orthogonal matrix whose first {@code coarse} rows give the
 * next level's input, and whose other rows give details.
 */
public record TwoScale(BandMatrix transform, int coarse) {
  /** Below this size a dense block costs less than another level. */
  private static final int COARSEST = 32;

  /** Returns the levels of the periodic Daubechies transform. An odd last entry passes through. */
  public static List<TwoScale> daubechies(int size, int order) {
    double[] h = Daubechies.filter(order);
    List<TwoScale> levels = new ArrayList<>();
    for (int n = size; n > COARSEST; n -= n / 2) {
      int half = n / 2;
      BandMatrix q = new BandMatrix(n, n);
      for (int i = 0; i < half; i++) {
        for (int k = 0; k < h.length; k++) {
          int j = (2 * i + k) % (2 * half);
          q.set(i, j, h[k]);
          q.set(n - half + i, j, (k % 2 == 0 ? 1 : -1) * h[h.length - 1 - k]);
        }
      }
      if (n % 2 == 1) {
        q.set(half, n - 1, 1);
      }
      levels.add(new TwoScale(q, n - half));
    }
    return levels;
  }

  /**
   * Returns the levels of Alpert's discrete multiwavelets. A cell of points carries an orthonormal
   * basis of the polynomials of degree below {@code order}; each level merges cells in pairs.
   */
  public static List<TwoScale> alpert(int size, int order) {
    List<BandMatrix> cells = new ArrayList<>();
    for (int i = 0; i < size; i += order) {
      cells.add(BandMatrix.identity(Math.min(order, size - i)));
    }
    List<TwoScale> levels = new ArrayList<>();
    for (int n = size; n > COARSEST; ) {
      List<BandMatrix> merged = new ArrayList<>();
      for (int c = 0; c < cells.size(); c += 2) {
        merged.add(
            c + 1 < cells.size() ? sideBySide(cells.get(c), cells.get(c + 1)) : cells.get(c));
      }
      int coarse = merged.stream().mapToInt(cell -> Math.min(order, cell.columns())).sum();
      BandMatrix q = new BandMatrix(n, n);
      cells = new ArrayList<>();
      int column = 0;
      int smooth = 0;
      for (BandMatrix cell : merged) {
        int count = cell.columns();
        int kept = Math.min(order, count);
        BandMatrix rotation =
            Decompositions.orthogonal(cell.transpose().times(chebyshev(cell.rows(), kept)), false);
        q.put(smooth, column, rotation.block(0, 0, count, kept).transpose());
        q.put(
            coarse + column - smooth,
            column,
            rotation.block(0, kept, count, count - kept).transpose());
        cells.add(cell.times(rotation.block(0, 0, count, kept)));
        smooth += kept;
        column += count;
      }
      levels.add(new TwoScale(q, coarse));
      n = coarse;
    }
    return levels;
  }

  private static BandMatrix sideBySide(BandMatrix first, BandMatrix second) {
    BandMatrix both =
        new BandMatrix(first.rows() + second.rows(), first.columns() + second.columns());
    both.put(0, 0, first);
    both.put(first.rows(), first.columns(), second);
    return both;
  }

  private static BandMatrix chebyshev(int points, int count) {
    return BandMatrix.of(
        points, count, (i, k) -> Math.cos(k * Math.acos((2.0 * i + 1) / points - 1)));
  }
}
