package io.ssmcascade.model;

import io.ssmcascade.matrix.Matrices;
import io.ssmcascade.numerics.Check;
import io.ssmcascade.numerics.Dd;
import io.ssmcascade.numerics.DdMatrix;
import io.ssmcascade.numerics.Limits;
import io.ssmcascade.operator.Matrix;
import io.ssmcascade.sparse.Sparse;

/**
 * The controllable companion form of b / a, with a block of states for each lag: one state if the
 * coefficients are real, and two if they are complex.
 */
final class Companion {
  /** Gives an entry of a coefficient's block. */
  interface Coefficients {
    Dd at(int lag, int row, int column);
  }

  private Companion() {}

  /**
   * Returns the output-first system, for polynomials that have been divided by the denominator's
   * first coefficient.
   *
   * @param order the longest lag of either
   * @param feedback the longest lag of the denominator
   */
  static Quadruple of(int block, int order, int feedback, Coefficients b, Coefficients a) {
    int m = order * block;
    Check.range("states of the filter", m, 0, Limits.DIMENSION);
    DdMatrix.Formula state =
        (i, j) ->
            i < block ? a.at(j / block + 1, i, j % block).negated() : Dd.of(i == j + block ? 1 : 0);
    DdMatrix c =
        DdMatrix.of(
            block,
            m,
            (i, j) -> {
              Dd sum = b.at(j / block + 1, i, j % block);
              for (int k = 0; k < block; k++) {
                sum = sum.plus(b.at(0, i, k).times(a.at(j / block + 1, k, j % block)).negated());
              }
              return sum;
            });
    return new Quadruple(
        feedback * block > Sparse.FEW_STATES
            ? sparse(m, block, state)
            : Quadruple.finite(DdMatrix.of(m, m, block, Math.max(0, feedback * block - 1), state)),
        Matrix.banded(m, block, 0, 0, (i, j) -> 1),
        Quadruple.finite(c),
        Quadruple.finite(DdMatrix.of(block, block, (i, j) -> b.at(0, i, j))));
  }

  /** A long denominator would make the band as large as a dense matrix. */
  private static Matrix sparse(int m, int block, DdMatrix.Formula state) {
    return Matrices.of(
        Sparse.of(
            m,
            m,
            sink -> {
              for (int j = 0; j < m; j++) {
                for (int i = 0; i < block; i++) {
                  sink.put(i, j, state.at(i, j).high());
                }
                if (j + block < m) {
                  sink.put(j + block, j, 1);
                }
              }
            }));
  }
}
