package io.ssmcascade.operator;

import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.numerics.Check;
import io.ssmcascade.numerics.Limits;
import io.ssmcascade.numerics.Stored;
import java.io.InvalidObjectException;
import java.io.NotSerializableException;
import java.io.Serial;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The serialized form of a {@link Matrix}. Its name and its fields are fixed; see
 * docs/embedding.md.
 *
 * @param entries those inside the band, column by column
 * @param further what each of them lacks in double, if the matrix has such digits
 * @param operator one of the caller's own, if the matrix was read from it
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared, and its arrays have one owner.
record MatrixVersion1(
    int rows,
    int columns,
    int lower,
    int upper,
    double[] entries,
    double @Nullable [] further,
    @Nullable Matrix diagonalPart,
    @Nullable Serializable operator)
    implements Serializable {

  static MatrixVersion1 of(Matrix matrix, @Nullable BandMatrix low)
      throws NotSerializableException {
    BandMatrix grid = matrix.grid();
    return new MatrixVersion1(
        grid.rows(),
        grid.columns(),
        grid.lower(),
        grid.upper(),
        band(grid, grid),
        low == null ? null : band(grid, low),
        matrix.diagonalPart().orElse(null),
        own(matrix.operator().orElse(null)));
  }

  /** The library's operators stay behind, since they are packed for one machine's vectors. */
  private static @Nullable Serializable own(@Nullable Operator operator)
      throws NotSerializableException {
    if (operator == null
        || operator instanceof DoubleCheckedOperator
        || operator instanceof FloatCheckedOperator) {
      return null;
    }
    if (operator instanceof Serializable own) {
      return own;
    }
    throw new NotSerializableException(
        operator.getClass().getName()
            + ": make this operator Serializable, or send its entries alone, as Matrix.of(rows, columns, matrix::get)");
  }

  private static double[] band(BandMatrix shape, BandMatrix values) {
    DoubleStream.Builder band = DoubleStream.builder();
    for (int j = 0; j < shape.columns(); j++) {
      for (int i = shape.first(j); i < shape.end(j); i++) {
        band.add(values.get(i, j));
      }
    }
    return band.build().toArray();
  }

  @Serial
  private Object readResolve() throws InvalidObjectException {
    return Stored.validated(Matrix.class, this::matrix);
  }

  private Matrix matrix() {
    Check.range("rows", rows, 0, Limits.DIMENSION);
    Check.range("columns", columns, 0, Limits.DIMENSION);
    Check.range("lower", lower, 0, Math.max(0, rows - 1));
    Check.range("upper", upper, 0, Math.max(0, columns - 1));
    BandMatrix grid = grid("entries", entries);
    BandMatrix low = further == null ? null : grid("further digits", further);
    for (int i = 0; further != null && i < further.length; i++) {
      if (!(Math.abs(further[i]) <= Math.ulp(entries[i]))) {
        throw Check.bad("further digits", "less than a unit in the entry's last place", further[i]);
      }
    }
    if (operator != null
        && !(operator instanceof Operator own && own.rows() == rows && own.columns() == columns)) {
      throw Check.bad(
          "operator", "one of " + rows + " x " + columns, operator.getClass().getName());
    }
    Matrix matrix = Matrix.checked(grid, low, (Operator) operator);
    return diagonalPart == null ? matrix : matrix.withDiagonalPart(diagonalPart);
  }

  /** Counts before it allocates, so that a few bytes cannot ask for a large matrix. */
  private BandMatrix grid(String name, double[] values) {
    long count =
        IntStream.range(0, columns)
            .mapToLong(j -> Math.max(0, Math.min(rows, j + lower + 1) - Math.max(0, j - upper)))
            .sum();
    Check.range("number of " + name, Check.present(name, values).length, count, count);
    var next = Arrays.stream(values).iterator();
    return BandMatrix.of(rows, columns, lower, upper, (i, j) -> next.nextDouble());
  }
}
