package io.ssmcascade.operator;

import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.numerics.Check;
import io.ssmcascade.numerics.Heap;
import io.ssmcascade.numerics.Shapes;
import io.ssmcascade.numerics.Trimmed;
import io.ssmcascade.numerics.wavelet.Wavelets;

/** Builds a matrix's operator in a named form, or in the cheapest one. */
final class DoubleOperators {
  /** Compression is tried above this cost for each row; below it, it does not repay the search. */
  private static final int WORTH_COMPRESSING = 384;

  private DoubleOperators() {}

  static DoubleOperator create(Matrix matrix, Form form, double tolerance, int order) {
    BandMatrix a = Check.present("matrix", matrix).grid();
    Check.range("waveletOrder", order, 1, Wavelets.MAX_ORDER);
    if (!(tolerance >= 0 && tolerance < Double.POSITIVE_INFINITY)) {
      throw Check.bad("tolerance", "a finite number, at least 0", tolerance);
    }
    Check.present("form", form);
    // Compression works on full arrays, and on a few copies of them.
    boolean keepsBand = form == Form.AUTO || form == Form.BANDED || form == Form.DIAGONAL;
    double bytes = keepsBand ? a.bytes() : 8.0 * a.rows() * a.columns();
    Heap.Need need = new Heap.Need("an operator of " + a.rows() + " rows", 0, 8 * bytes);
    return Heap.within(need, () -> inForm(matrix, form, tolerance, order));
  }

  private static DoubleOperator inForm(Matrix matrix, Form form, double tolerance, int order) {
    BandMatrix a = matrix.grid();
    return switch (form) {
      case AUTO -> cheapest(matrix, tolerance, order);
      case DENSE -> new DoubleDense(a);
      case BANDED -> new DoubleBanded(Trimmed.of(a, tolerance));
      case DIAGONAL -> new DoubleDiagonal(Shapes.diagonal("matrix", a));
      case DPLR -> diagonalPlusLowRank(matrix, tolerance);
      case PLR -> new DoublePartitioned(a, tolerance);
      case WAVELET, MULTIWAVELET ->
          new DoubleWavelet(form, Shapes.square("matrix", a), tolerance, order);
      case CUSTOM -> throw Check.bad("form", "one that the library can build", form);
    };
  }

  private static DoubleOperator diagonalPlusLowRank(Matrix matrix, double tolerance) {
    BandMatrix a = Shapes.square("matrix", matrix.grid());
    BandMatrix diagonal =
        matrix.diagonalPart().map(Matrix::grid).orElse(Shapes.isDiagonal(a) ? a : a.band(0, 0));
    return new DoubleDiagonalPlusLowRank(a, diagonal, tolerance);
  }

  private static DoubleOperator cheapest(Matrix matrix, double tolerance, int order) {
    BandMatrix a = matrix.grid();
    if (Shapes.isDiagonal(a)) {
      return new DoubleDiagonal(a);
    }
    Trimmed trimmed = Trimmed.of(a, tolerance);
    DoubleOperator best =
        trimmed.band().isBanded() ? new DoubleBanded(trimmed) : new DoubleDense(a);
    if (tolerance > 0 && matrix.diagonalPart().isPresent()) {
      best = cheaper(best, diagonalPlusLowRank(matrix, tolerance));
    }
    // Compression works on full arrays, which must not dwarf a band: a quarter of the matrix for
    // PLR, and all of it for wavelets.
    if (tolerance == 0
        || best.cost() <= WORTH_COMPRESSING * (double) a.rows()
        || Shapes.isNarrow(a, 8)) {
      return best;
    }
    DoubleOperator partitioned = new DoublePartitioned(a, tolerance);
    // A matrix without low-rank blocks has no smoothness for wavelets to use.
    if (partitioned.cost() < best.cost() / 2 && a.rows() == a.columns() && !Shapes.isNarrow(a, 4)) {
      best = cheaper(best, new DoubleWavelet(Form.WAVELET, a, tolerance, order));
      best = cheaper(best, new DoubleWavelet(Form.MULTIWAVELET, a, tolerance, order));
    }
    return cheaper(best, partitioned);
  }

  private static DoubleOperator cheaper(DoubleOperator first, DoubleOperator second) {
    return second.cost() < first.cost() ? second : first;
  }
}
