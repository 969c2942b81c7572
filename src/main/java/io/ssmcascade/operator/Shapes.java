package io.ssmcascade.operator;

import io.ssmcascade.numerics.Check;
import io.ssmcascade.numerics.Grid;

/** Tests and checks of a matrix's structure. */
final class Shapes {
  private Shapes() {}

  /** Returns whether the matrix is square, with entries only in 2 × 2 blocks on its diagonal. */
  static boolean isDiagonal(Grid a) {
    boolean diagonal = a.rows() == a.columns() && a.lower() <= 1 && a.upper() <= 1;
    for (int i = 2; diagonal && i < a.rows(); i += 2) {
      diagonal = a.get(i, i - 1) == 0 && a.get(i - 1, i) == 0;
    }
    return diagonal;
  }

  /** Returns whether the band is narrower than one of this many equal parts of the matrix. */
  static boolean isNarrow(Grid a, int parts) {
    return a.lower() + a.upper() < a.rows() / parts;
  }

  static Grid diagonal(String name, Grid a) {
    if (!isDiagonal(square(name, a))) {
      throw Check.bad(
          name, "a diagonal matrix, real or in 2 x 2 blocks", "entries off the diagonal");
    }
    return a;
  }

  static Grid square(String name, Grid a) {
    if (a.rows() != a.columns()) {
      throw Check.bad(name, "a square matrix", a.rows() + " x " + a.columns());
    }
    return a;
  }
}
