package io.ssmcascade.sparse;

import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.numerics.Check;
import io.ssmcascade.numerics.Fingerprint;
import io.ssmcascade.numerics.Limits;
import io.ssmcascade.numerics.MatrixAccess;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The sparse side of a {@code Matrix}, whose type lies above this package. */
public final class Matrices {
  private Matrices() {}

  /** Returns what a matrix is stored as, if that is no grid. */
  public static @Nullable Deferred deferred(Object matrix) {
    return (Deferred) MatrixAccess.get().deferred(matrix);
  }

  /** Returns the entries of any matrix, rounded to double. */
  public static Sparse sparse(Object matrix) {
    return deferred(matrix) instanceof Sparse sparse
        ? sparse
        : Sparse.of(MatrixAccess.get().grid(matrix));
  }

  /** Returns the entries of a square matrix if {@link Sparse#isLargeAndThin}, or else null. */
  public static @Nullable Sparse thin(Object matrix) {
    Deferred stored = deferred(matrix);
    if (stored != null) {
      return stored instanceof Sparse sparse && sparse.isLargeAndThin() ? sparse : null;
    }
    BandMatrix grid = MatrixAccess.get().grid(matrix);
    if (grid.rows() <= Sparse.FEW_STATES
        || MatrixAccess.get().isExtended(matrix)
        || Arrays.stream(grid.data()).filter(value -> value != 0).count()
            > (long) grid.rows() * grid.rows() / 32) {
      return null;
    }
    Sparse sparse = Sparse.of(grid);
    return sparse.isLargeAndThin() ? sparse : null;
  }

  /** Returns the {@link Fingerprint} of any matrix. */
  public static double[] fingerprint(Object matrix) {
    Deferred stored = deferred(matrix);
    return stored == null ? Fingerprint.of(MatrixAccess.get().grid(matrix)) : stored.fingerprint();
  }

  public static Sparse triplets(
      int rows, int columns, int[] rowOf, int[] columnOf, double[] values) {
    int count = Check.present("values", values).length;
    Check.range("length of rowOf", Check.present("rowOf", rowOf).length, count, count);
    Check.range("length of columnOf", Check.present("columnOf", columnOf).length, count, count);
    return Sparse.of(
        rows,
        columns,
        sink -> IntStream.range(0, count).forEach(k -> sink.put(rowOf[k], columnOf[k], values[k])));
  }

  public static Sparse compressed(int rows, int[] starts, int[] rowOf, double[] values) {
    Check.range(
        "length of starts", Check.present("starts", starts).length, 1, Limits.DIMENSION + 1);
    int most =
        Math.min(Check.present("rowOf", rowOf).length, Check.present("values", values).length);
    for (int j = 0; j < starts.length; j++) {
      Check.range("starts[" + j + "]", starts[j], j == 0 ? 0 : starts[j - 1], j == 0 ? 0 : most);
    }
    return Sparse.of(
        rows,
        starts.length - 1,
        sink -> {
          for (int j = 0; j < starts.length - 1; j++) {
            for (int k = starts[j]; k < starts[j + 1]; k++) {
              sink.put(rowOf[k], j, values[k]);
            }
          }
        });
  }
}
