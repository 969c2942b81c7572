package io.ssmcascade.cli.file;

import io.ssmcascade.operator.Matrix;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A numeric array from a file, seen as a matrix. An array of one dimension is a column.
 *
 * @param name the file and the array, for messages
 * @param shape the shape as it was saved
 * @param lower no entry is further below the diagonal
 * @param upper no entry is further above it
 * @param imaginary null for a real array
 */
public record Variable(
    String name,
    List<Long> shape,
    int rows,
    int columns,
    int lower,
    int upper,
    Matrix.Entry real,
    Matrix.@Nullable Entry imaginary) {
  /** Returns a shape as Python prints it. */
  public static String describe(List<Long> shape) {
    return shape.stream()
        .map(String::valueOf)
        .collect(Collectors.joining(", ", "(", shape.size() == 1 ? ",)" : ")"));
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
    return matrix(real);
  }

  public Matrix imaginaryPart() throws BadFile {
    return matrix(imaginary == null ? (i, j) -> 0 : imaginary);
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
}
