package io.ssmcascade.cli.data;

import io.ssmcascade.model.ComplexFilters;
import io.ssmcascade.operator.Matrix;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A numeric array from a file, seen as a matrix. An array of one dimension is a column.
 *
 * @param name the file and the array, for messages
 * @param shape the shape as it was saved
 * @param lower no entry is further below the diagonal
 * @param upper no entry is further above it
 * @param imaginary null for a real array
 * @param stored for a sparse array, its real and its imaginary parts
 */
public record Variable(
    String name,
    List<Long> shape,
    int rows,
    int columns,
    int lower,
    int upper,
    Matrix.Entry real,
    Matrix.@Nullable Entry imaginary,
    List<Matrix> stored) {
  /** Makes a full array or a band. */
  public Variable(
      String name,
      List<Long> shape,
      int rows,
      int columns,
      int lower,
      int upper,
      Matrix.Entry real,
      Matrix.@Nullable Entry imaginary) {
    this(name, shape, rows, columns, lower, upper, real, imaginary, List.of());
  }

  /** Returns a sparse array, from its real and its imaginary parts. */
  static Variable of(String name, List<Long> shape, Matrix real, Matrix imaginary) {
    return new Variable(
        name,
        shape,
        real.rows(),
        real.columns(),
        Math.max(real.lower(), imaginary.lower()),
        Math.max(real.upper(), imaginary.upper()),
        real::get,
        imaginary::get,
        List.of(real, imaginary));
  }

  /** Returns a shape as Python prints it. */
  public static String describe(List<Long> shape) {
    return shape.stream()
        .map(String::valueOf)
        .collect(Collectors.joining(", ", "(", shape.size() == 1 ? ",)" : ")"));
  }

  /** Returns a full array that is stored by columns, as MATLAB's are. */
  public static Variable byColumns(
      String name,
      List<Long> shape,
      IntToDoubleFunction real,
      @Nullable IntToDoubleFunction imaginary)
      throws BadFile {
    long[] extents = extents(name, shape);
    int rows = (int) extents[0];
    int columns = (int) extents[1];
    return new Variable(
        name,
        shape,
        rows,
        columns,
        rows,
        columns,
        (i, j) -> real.applyAsDouble(i + j * rows),
        imaginary == null ? null : (i, j) -> imaginary.applyAsDouble(i + j * rows));
  }

  /** The arrays of a matrix in compressed sparse columns. */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared, and its arrays have one owner.
  public record Sparse(
      double[] rowOf, double[] starts, double[] real, double @Nullable [] imaginary) {}

  /** Returns a sparse matrix. An entry that is listed twice is the sum. */
  public static Variable sparse(String name, int rows, int columns, Sparse stored) throws BadFile {
    Triplets entries = new Triplets(name, rows, columns);
    entries.addLines(stored, columns, false);
    return entries.variable();
  }

  /** Returns a vector's real parts (0) or imaginary parts (1). */
  public double[] part(int which) throws BadFile {
    if (count() > 0 && !isVector()) {
      throw misfit("a vector");
    }
    Matrix.Entry entry = which == 0 ? real : imaginary == null ? (i, j) -> 0 : imaginary;
    return IntStream.range(0, (int) count())
        .mapToDouble(k -> columns == 1 ? entry.at(k, 0) : entry.at(0, k))
        .toArray();
  }

  /** Returns the rows and columns of a shape. Past two dimensions, extents of 1 are left out. */
  public static long[] extents(Object name, List<Long> shape) throws BadFile {
    List<Long> kept =
        shape.size() <= 2 ? shape : shape.stream().filter(extent -> extent != 1).toList();
    if (kept.size() > 2) {
      throw new BadFile(name, "expected at most two dimensions, got shape " + describe(shape));
    }
    return new long[] {kept.isEmpty() ? 1 : kept.get(0), kept.size() < 2 ? 1 : kept.get(1)};
  }

  public long count() {
    return (long) rows * columns;
  }

  public boolean isVector() {
    return rows == 1 || columns == 1;
  }

  /** Returns whether some imaginary part is not zero. */
  public boolean isComplex() {
    if (!stored.isEmpty()) {
      return !stored
          .get(1)
          .equals(Matrix.sparse(rows, columns, new int[0], new int[0], new double[0]));
    }
    for (int j = 0; imaginary != null && j < columns; j++) {
      for (int i = Math.max(0, j - upper); i < rows && i - j <= lower; i++) {
        if (imaginary.at(i, j) != 0) {
          return true;
        }
      }
    }
    return false;
  }

  public Variable transposed() {
    if (!stored.isEmpty()) {
      return of(name, shape, stored.get(0).transpose(), stored.get(1).transpose());
    }
    Matrix.Entry other = imaginary;
    return new Variable(
        name,
        shape,
        columns,
        rows,
        upper,
        lower,
        (i, j) -> real.at(j, i),
        other == null ? null : (i, j) -> other.at(j, i));
  }

  /** Returns a vector's entries along a diagonal, or a scalar repeated along it. */
  public Variable asDiagonal(int size) {
    Variable column = columns == 1 ? this : transposed();
    int step = count() == 1 ? 0 : 1;
    Matrix.Entry other = column.imaginary;
    return new Variable(
        name,
        shape,
        size,
        size,
        0,
        0,
        (i, j) -> column.real.at(i * step, 0),
        other == null ? null : (i, j) -> other.at(i * step, 0));
  }

  public Matrix realPart() throws BadFile {
    return stored.isEmpty() ? matrix(real) : stored.get(0);
  }

  public Matrix imaginaryPart() throws BadFile {
    return !stored.isEmpty()
        ? stored.get(1)
        : imaginary == null ? Matrix.banded(rows, columns, 0, 0, (i, j) -> 0) : matrix(imaginary);
  }

  /** Returns the real matrix that acts on interleaved columns as this one does on complex ones. */
  public Matrix interleaved() throws BadFile {
    return ComplexFilters.interleave(realPart(), imaginaryPart());
  }

  /** Returns a vector's values, each as its real and its imaginary part. */
  public double[] pairs() throws BadFile {
    double[][] parts = {part(0), part(1)};
    return IntStream.range(0, 2 * parts[0].length).mapToDouble(i -> parts[i % 2][i / 2]).toArray();
  }

  /** Refuses an array with imaginary parts, rather than dropping them. */
  public Variable requireReal() throws BadFile {
    if (isComplex()) {
      throw new BadFile(name, "expected real values, got complex ones");
    }
    return this;
  }

  public BadFile misfit(String expected) {
    return new BadFile(name, "expected " + expected + ", got shape " + describe(shape));
  }

  private Matrix matrix(Matrix.Entry entry) throws BadFile {
    try {
      return Matrix.banded(rows, columns, lower, upper, entry);
    } catch (IllegalArgumentException e) {
      throw new BadFile(name, String.valueOf(e.getMessage()));
    }
  }

  /**
   * Tells (L, p) from (p, L). A square array is taken as (L, p), and so is any other if its columns
   * may be channels.
   */
  public static boolean isTimeFirst(Object name, List<Long> shape, int inputs, boolean channels)
      throws BadFile {
    long[] extents = Variable.extents(name, shape);
    if (extents[1] == inputs || shape.contains(0L)) {
      return true;
    }
    if (extents[0] == inputs && shape.size() > 1) {
      return false;
    }
    if (channels && extents[1] <= Signal.MOST_COLUMNS) {
      return true;
    }
    throw new BadFile(
        name,
        "expected shape "
            + (inputs == 1
                ? "(L,)" + (channels ? " or (L, n) with n up to " + Signal.MOST_COLUMNS : "")
                : "(L, " + inputs + ")")
            + " for the model's "
            + inputs
            + " input(s), got shape "
            + Variable.describe(shape));
  }
}
