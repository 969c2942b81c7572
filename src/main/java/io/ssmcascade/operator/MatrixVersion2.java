package io.ssmcascade.operator;

import io.ssmcascade.numerics.Check;
import io.ssmcascade.numerics.Stored;
import io.ssmcascade.sparse.Deferred;
import io.ssmcascade.sparse.Implicit;
import io.ssmcascade.sparse.Pencil;
import io.ssmcascade.sparse.Sparse;
import java.io.InvalidObjectException;
import java.io.Serial;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * The serialized forms of a {@link Matrix} that is stored as no grid. Their names and their fields
 * are fixed; see docs/embedding.md.
 */
final class MatrixVersion2 {
  private MatrixVersion2() {}

  static Object of(Deferred stored, @Nullable Matrix diagonalPart) {
    if (stored instanceof Implicit implicit) {
      Pencil pencil = implicit.pencil();
      return new Definition(
          Matrix.of(pencil.e()),
          Matrix.of(pencil.a()),
          Matrix.of(implicit.input()),
          pencil.alpha(),
          pencil.step(),
          pencil.holds(),
          diagonalPart);
    }
    Sparse sparse = (Sparse) stored;
    Triplets triplets =
        new Triplets(
            sparse.rows(),
            sparse.columns(),
            new int[sparse.count()],
            new int[sparse.count()],
            new double[sparse.count()],
            diagonalPart);
    int[] next = {0};
    sparse.forEach(
        (i, j, value) -> {
          triplets.rowOf[next[0]] = i;
          triplets.columnOf[next[0]] = j;
          triplets.values[next[0]++] = value;
        });
    return triplets;
  }

  private static Matrix with(Matrix matrix, @Nullable Matrix diagonalPart) {
    return diagonalPart == null ? matrix : matrix.withDiagonalPart(diagonalPart);
  }

  @SuppressWarnings("ArrayRecordComponent") // It is never compared, and its arrays have one owner.
  private record Triplets(
      int rows,
      int columns,
      int[] rowOf,
      int[] columnOf,
      double[] values,
      @Nullable Matrix diagonalPart)
      implements Serializable {
    @Serial
    private Object readResolve() throws InvalidObjectException {
      return Stored.validated(
          Matrix.class,
          () -> with(Matrix.sparse(rows, columns, rowOf, columnOf, values), diagonalPart));
    }
  }

  /** The parts of an {@link Implicit}. */
  private record Definition(
      Matrix e,
      Matrix a,
      Matrix input,
      double alpha,
      double step,
      boolean holds,
      @Nullable Matrix diagonalPart)
      implements Serializable {
    @Serial
    private Object readResolve() throws InvalidObjectException {
      return Stored.validated(
          Matrix.class,
          () -> {
            for (int size : new int[] {e.columns(), a.rows(), a.columns(), input.rows()}) {
              Check.range("states", size, e.rows(), e.rows());
            }
            if (!(alpha >= 0 && alpha <= (holds ? 0 : 1) && step > 0 && Double.isFinite(step))) {
              throw Check.bad(
                  "rule", "a weight from 0 to 1 and a positive step", alpha + " and " + step);
            }
            Pencil pencil =
                new Pencil(e.contents.sparse(), a.contents.sparse(), alpha, step, holds);
            return with(Matrix.of(new Implicit(pencil, input.contents.sparse())), diagonalPart);
          });
    }
  }
}
