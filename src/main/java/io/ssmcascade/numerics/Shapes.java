package io.ssmcascade.numerics;

/** Tests and checks of a matrix's structure. */
public final class Shapes {
  private Shapes() {}

  /** Returns whether the matrix is square, with entries only in 2 × 2 blocks on its diagonal. */
  public static boolean isDiagonal(BandMatrix a) {
    boolean diagonal = a.rows() == a.columns() && a.lower() <= 1 && a.upper() <= 1;
    for (int i = 2; diagonal && i < a.rows(); i += 2) {
      diagonal = a.get(i, i - 1) == 0 && a.get(i - 1, i) == 0;
    }
    return diagonal;
  }

  /** Returns whether the band is narrower than one of this many equal parts of the matrix. */
  public static boolean isNarrow(BandMatrix a, int parts) {
    return a.lower() + a.upper() < a.rows() / parts;
  }

  public static BandMatrix diagonal(String name, BandMatrix a) {
    if (!isDiagonal(square(name, a))) {
      throw Check.bad(
          name, "a diagonal matrix, real or in 2 x 2 blocks", "entries off the diagonal");
    }
    return a;
  }

  public static BandMatrix square(String name, BandMatrix a) {
    if (a.rows() != a.columns()) {
      throw Check.bad(name, "a square matrix", a.rows() + " x " + a.columns());
    }
    return a;
  }

  public static void checkBand(int length, int offset, int columns, int lower, int upper, int lda) {
    Check.range("lower", lower, 0, Limits.DIMENSION);
    Check.range("upper", upper, 0, Limits.DIMENSION);
    Check.block("a", length, offset, lower + upper + 1, columns, lda);
  }

  public static BandMatrix finite(BandMatrix grid) {
    boolean finite = grid.isFinite();
    for (int j = 0; !finite && j < grid.columns(); j++) {
      for (int i = grid.first(j); i < grid.end(j); i++) {
        if (!Double.isFinite(grid.get(i, j))) {
          throw Check.bad("entry (" + i + ", " + j + ")", "a finite number", grid.get(i, j));
        }
      }
    }
    return grid;
  }
}
