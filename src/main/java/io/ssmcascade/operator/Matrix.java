package io.ssmcascade.operator;

import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.numerics.Check;
import io.ssmcascade.numerics.Limits;
import io.ssmcascade.numerics.PowerChain;
import io.ssmcascade.numerics.Precision;
import io.ssmcascade.numerics.Shapes;
import io.ssmcascade.numerics.Stored;
import io.ssmcascade.sparse.Composite;
import io.ssmcascade.sparse.Contents;
import io.ssmcascade.sparse.Deferred;
import io.ssmcascade.sparse.MatrixAccess;
import io.ssmcascade.sparse.SparseInput;
import java.io.InvalidObjectException;
import java.io.NotSerializableException;
import java.io.ObjectInputStream;
import java.io.Serial;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * An immutable real matrix, in double precision. Every factory copies its input, refuses entries
 * that are not finite, and detects the least bandwidths; a narrow band is stored as a band, and a
 * sparse matrix as its entries.
 *
 * <p>The matrices of a large sparse system that has been discretized, or given a mass matrix, are
 * kept as the sparse ones that define them. Reading their entries forms them, at the cost of a
 * dense matrix, and they equal only matrices of the same definition. The same holds for the
 * matrices of joined systems that keep their parts, above 1,024 states.
 *
 * <p>Matrices are equal if their entries and their declared diagonal parts are. An operator of the
 * caller's own is serialized with its matrix, and must then be {@link Serializable} itself.
 */
public final class Matrix implements Serializable {
  @Serial private static final long serialVersionUID = 1;

  /** Gives the entries of a matrix. */
  @FunctionalInterface
  public interface Entry {
    /**
     * {@return one entry}
     *
     * @param row its row, from 0
     * @param column its column, from 0
     */
    double at(int row, int column);
  }

  static {
    MatrixAccess.install(
        new MatrixAccess<Matrix>(a -> a.contents, contents -> new Matrix(contents, null, null)));
  }

  final transient Contents contents;

  private final transient @Nullable Matrix diagonalPart;
  private final transient @Nullable Operator operator;

  Matrix(Contents contents, @Nullable Matrix diagonalPart, @Nullable Operator operator) {
    this.contents = contents;
    this.diagonalPart = diagonalPart;
    this.operator = operator;
  }

  /**
   * {@return a matrix given by its rows}
   *
   * @param rows arrays of one length
   */
  public static Matrix of(double[][] rows) {
    int columns =
        Check.present("rows", rows).length == 0 ? 0 : Check.present("row 0", rows[0]).length;
    for (int i = 0; i < rows.length; i++) {
      Check.range(
          "length of row " + i, Check.present("row " + i, rows[i]).length, columns, columns);
    }
    return of(rows.length, columns, (i, j) -> rows[i][j]);
  }

  /**
   * {@return a matrix given by a formula}
   *
   * @param rows the number of rows
   * @param columns the number of columns
   * @param entry called once for each entry
   */
  public static Matrix of(int rows, int columns, Entry entry) {
    return banded(rows, columns, rows, columns, entry);
  }

  /**
   * Returns the matrix of an operator, read by one product for each column. As a system's Ā, B̄, C
   * or D, it makes plans of the operator's element type use the operator for that product.
   *
   * @param operator a {@link DoubleOperator} or a {@link FloatOperator}
   * @return its entries, with the operator attached
   */
  public static Matrix of(Operator operator) {
    return checked(Probing.entries(Check.present("operator", operator)), null, operator);
  }

  /**
   * {@return a matrix given in column-major storage}
   *
   * @param rows the number of rows
   * @param columns the number of columns
   * @param a holds entry (i, j) at {@code offset + i + j * lda}
   * @param offset the index of the first entry
   * @param lda the distance between columns
   */
  public static Matrix dense(int rows, int columns, double[] a, int offset, int lda) {
    Check.block("a", Check.present("a", a).length, offset, rows, columns, lda);
    return of(rows, columns, (i, j) -> a[offset + i + j * lda]);
  }

  /**
   * {@return a matrix given in column-major storage, as floats}
   *
   * @param rows the number of rows
   * @param columns the number of columns
   * @param a holds entry (i, j) at {@code offset + i + j * lda}
   * @param offset the index of the first entry
   * @param lda the distance between columns
   */
  public static Matrix dense(int rows, int columns, float[] a, int offset, int lda) {
    Check.block("a", Check.present("a", a).length, offset, rows, columns, lda);
    return of(rows, columns, (i, j) -> a[offset + i + j * lda]);
  }

  /**
   * {@return a banded matrix given by a formula}
   *
   * @param rows the number of rows
   * @param columns the number of columns
   * @param lower the number of diagonals below the main one
   * @param upper the number of diagonals above the main one
   * @param entry called once for each entry inside the band
   */
  public static Matrix banded(int rows, int columns, int lower, int upper, Entry entry) {
    Check.range("rows", rows, 0, Limits.DIMENSION);
    Check.range("columns", columns, 0, Limits.DIMENSION);
    Check.range("lower", lower, 0, Integer.MAX_VALUE);
    Check.range("upper", upper, 0, Integer.MAX_VALUE);
    return wrap(BandMatrix.of(rows, columns, lower, upper, Check.present("entry", entry)::at));
  }

  /**
   * {@return a matrix given in LAPACK band storage}
   *
   * @param rows the number of rows
   * @param columns the number of columns
   * @param lower the number of diagonals below the main one
   * @param upper the number of diagonals above the main one
   * @param a holds entry (i, j) at {@code offset + upper + i - j + j * lda}; its unused corners are
   *     not read
   * @param offset the index of the storage's first value
   * @param lda the distance between columns, at least {@code lower + upper + 1}
   */
  public static Matrix banded(
      int rows, int columns, int lower, int upper, double[] a, int offset, int lda) {
    Shapes.checkBand(Check.present("a", a).length, offset, columns, lower, upper, lda);
    return banded(rows, columns, lower, upper, (i, j) -> a[offset + upper + i - j + j * lda]);
  }

  /**
   * {@return a matrix given in LAPACK band storage, as floats}
   *
   * @param rows the number of rows
   * @param columns the number of columns
   * @param lower the number of diagonals below the main one
   * @param upper the number of diagonals above the main one
   * @param a holds entry (i, j) at {@code offset + upper + i - j + j * lda}; its unused corners are
   *     not read
   * @param offset the index of the storage's first value
   * @param lda the distance between columns, at least {@code lower + upper + 1}
   */
  public static Matrix banded(
      int rows, int columns, int lower, int upper, float[] a, int offset, int lda) {
    Shapes.checkBand(Check.present("a", a).length, offset, columns, lower, upper, lda);
    return banded(rows, columns, lower, upper, (i, j) -> a[offset + upper + i - j + j * lda]);
  }

  /**
   * {@return a sparse matrix, from triplets in any order. Those for one place add up}
   *
   * @param rows the number of rows
   * @param columns the number of columns
   * @param rowOf each entry's row, from 0
   * @param columnOf each entry's column, from 0
   * @param values each entry's value
   */
  public static Matrix sparse(int rows, int columns, int[] rowOf, int[] columnOf, double[] values) {
    return of(SparseInput.triplets(rows, columns, rowOf, columnOf, values));
  }

  /**
   * {@return a sparse matrix, from compressed columns as SciPy's {@code csc_matrix} has them}
   *
   * @param rows the number of rows
   * @param starts one more than the columns: column j has the entries from {@code starts[j]} up to
   *     {@code starts[j + 1]}
   * @param rowOf each entry's row, from 0
   * @param values each entry's value
   */
  public static Matrix sparseColumns(int rows, int[] starts, int[] rowOf, double[] values) {
    return of(SparseInput.compressed(rows, starts, rowOf, values));
  }

  /**
   * {@return a real diagonal matrix}
   *
   * @param entries the diagonal
   */
  public static Matrix diagonal(double[] entries) {
    int m = Check.present("entries", entries).length;
    return banded(m, m, 0, 0, (i, j) -> entries[i]);
  }

  /**
   * Returns n complex diagonal entries as a real 2n × 2n matrix. It acts on columns that hold each
   * complex number as its real part followed by its imaginary part.
   *
   * @param real the real parts
   * @param imaginary the imaginary parts
   * @return the blocks [re −im; im re] along a diagonal
   */
  public static Matrix complexDiagonal(double[] real, double[] imaginary) {
    int n = Check.present("real", real).length;
    Check.range("length of real", n, 0, Limits.DIMENSION / 2);
    Check.range("length of imaginary", Check.present("imaginary", imaginary).length, n, n);
    return banded(
        2 * n,
        2 * n,
        1,
        1,
        (i, j) -> i == j ? real[i / 2] : i / 2 == j / 2 ? (i - j) * imaginary[i / 2] : 0);
  }

  /**
   * Returns diagonal + left · right. It takes the memory of a dense matrix, and its operator in
   * {@link Form#DPLR} does not.
   *
   * @param diagonal an m × m diagonal, real or complex
   * @param left m × r
   * @param right r × m
   * @return the sum, with {@link #diagonalPart()} set
   */
  public static Matrix diagonalPlusLowRank(Matrix diagonal, Matrix left, Matrix right) {
    int m = Shapes.diagonal("diagonal", Check.present("diagonal", diagonal).grid()).rows();
    Check.range("rows of left", Check.present("left", left).rows(), m, m);
    Check.range("columns of right", Check.present("right", right).columns(), m, m);
    Check.range("rows of right", right.rows(), left.columns(), left.columns());
    return wrap(left.grid().times(right.grid()).plus(1, diagonal.grid()))
        .withDiagonalPart(diagonal);
  }

  /**
   * Declares that this matrix differs from a diagonal by a low rank. A wrong guess costs speed, not
   * accuracy.
   *
   * @param diagonal a diagonal of this matrix's size, real or complex
   * @return the same entries, with {@link #diagonalPart()} set
   */
  public Matrix withDiagonalPart(Matrix diagonal) {
    Shapes.diagonal("diagonal", Check.present("diagonal", diagonal).grid());
    Check.range(
        "rows of diagonal", diagonal.rows(), Shapes.square("matrix", grid()).rows(), rows());
    return new Matrix(contents, diagonal, operator);
  }

  /** {@return the diagonal that {@link Form#DPLR} splits off, if one was declared} */
  public Optional<Matrix> diagonalPart() {
    return Optional.ofNullable(diagonalPart);
  }

  /** {@return the operator that this matrix was read from, if any} */
  public Optional<Operator> operator() {
    return Optional.ofNullable(operator);
  }

  /** {@return the number of rows} */
  public int rows() {
    return contents.rows;
  }

  /** {@return the number of columns} */
  public int columns() {
    return contents.columns;
  }

  /** {@return how far below the diagonal the lowest non-zero entry is} */
  public int lower() {
    return contents.lower();
  }

  /** {@return how far above the diagonal the highest non-zero entry is} */
  public int upper() {
    return contents.upper();
  }

  /**
   * {@return one entry}
   *
   * @param row its row, from 0
   * @param column its column, from 0
   */
  public double get(int row, int column) {
    Check.range("row", row, 0, rows() - 1);
    Check.range("column", column, 0, columns() - 1);
    return contents.get(row, column);
  }

  /** {@return the transpose, with any declared diagonal part, and without any operator} */
  public Matrix transpose() {
    return new Matrix(
        contents.transpose(), diagonalPart == null ? null : diagonalPart.transpose(), null);
  }

  /** {@return a copy of the entries, by rows} */
  public double[][] toRows() {
    Limits.entries(rows(), columns(), (long) rows() * columns());
    double[][] copy = new double[rows()][columns()];
    for (int i = 0; i < copy.length; i++) {
      int row = i;
      Arrays.setAll(copy[i], j -> contents.get(row, j));
    }
    return copy;
  }

  /**
   * Returns the powers A^(2^n), squared in double, or in double-double where that would cancel.
   *
   * <p>Take care where powers rise by many orders before they decay, as those of a filter in
   * companion form do. Products with them then cancel too, however exact they are, and past a rise
   * of about 1e8 so does squaring in double-double. A plan changes basis, and has neither problem.
   *
   * @param stages 0 to 40
   * @return the powers for n below {@code stages}
   * @throws IllegalArgumentException if a power overflows
   */
  public List<Matrix> powers(int stages) {
    return powers(stages, false);
  }

  /**
   * Returns the powers A^(2^n), squared in double-double and rounded once. That takes about 20
   * times as long as squaring in double, whose error grows with 2^n. The care that {@link
   * #powers(int)} asks for applies here too.
   *
   * @param stages 0 to 40
   * @return the powers for n below {@code stages}
   * @throws IllegalArgumentException if a power overflows
   */
  public List<Matrix> extendedPowers(int stages) {
    return powers(stages, true);
  }

  private List<Matrix> powers(int stages, boolean extended) {
    Check.range("stages", stages, 0, Limits.STAGES);
    PowerChain chain = contents.chain(stages, extended);
    PowerChain diagonals = diagonalPart == null ? null : chain.alike(diagonalPart.grid());
    List<Matrix> powers = new ArrayList<>();
    for (int n = 0; n < stages; n++) {
      Matrix part =
          diagonals != null && diagonals.get(n).isFinite() ? wrap(diagonals.get(n)) : null;
      BandMatrix power = chain.fitting(n, Precision.DOUBLE).withDiagonalInBand();
      powers.add(n == 0 ? this : new Matrix(new Contents(power, null), part, null));
    }
    return List.copyOf(powers);
  }

  @Override
  @SuppressWarnings("exports") // Users need not have the nullness annotations.
  public boolean equals(@Nullable Object other) {
    return other instanceof Matrix that
        && contents.equals(that.contents)
        && Objects.equals(diagonalPart, that.diagonalPart);
  }

  @Override
  public int hashCode() {
    return contents.hashCode();
  }

  @Override
  public String toString() {
    return contents.toString();
  }

  BandMatrix grid() {
    return contents.grid();
  }

  static Matrix of(Deferred deferred) {
    return new Matrix(new Contents(deferred), null, null);
  }

  private static Matrix wrap(BandMatrix grid) {
    return checked(grid, null, null);
  }

  static Matrix checked(BandMatrix grid, @Nullable BandMatrix low, @Nullable Operator operator) {
    return new Matrix(Contents.checked(grid, low), null, operator);
  }

  /**
   * {@return the versioned form that is stored}
   *
   * @throws NotSerializableException if the operator is the caller's own, and cannot be stored
   */
  @Serial
  private Object writeReplace() throws NotSerializableException {
    if (contents.deferred instanceof Composite composite) {
      return diagonalPart == null
          ? composite.stored()
          : MatrixVersion1.of(this, composite.entries().low());
    }
    return contents.deferred == null
        ? MatrixVersion1.of(this, contents.low)
        : MatrixVersion2.of(contents.deferred, diagonalPart);
  }

  /**
   * Refuses a stream that does not hold the versioned form.
   *
   * @param in the stream
   * @throws InvalidObjectException always
   */
  @Serial
  private void readObject(ObjectInputStream in) throws InvalidObjectException {
    throw Stored.bypassed(Matrix.class);
  }
}
