package io.ssmcascade.sparse;

import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.numerics.Cancellation;
import io.ssmcascade.numerics.Check;
import io.ssmcascade.numerics.Dd;
import io.ssmcascade.numerics.Fingerprint;
import io.ssmcascade.numerics.Limits;
import io.ssmcascade.numerics.Norms;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** A matrix in compressed columns. Each column's rows ascend, and no entry is zero. Immutable. */
public final class Sparse implements Deferred {
  /** Systems with no more states than this are planned as dense ones in under a second. */
  public static final int FEW_STATES = 400;

  /** Column j has the entries from starts[j] to starts[j + 1]. */
  final int[] starts;

  final int[] rowOf;
  final double[] values;
  private final int rows;
  private final int lower;
  private final int upper;

  /** Receives entries. */
  public interface Sink {
    void put(int row, int column, double value);
  }

  private Sparse(int rows, int[] starts, int[] rowOf, double[] values) {
    this.rows = rows;
    this.starts = starts;
    this.rowOf = rowOf;
    this.values = values;
    int below = 0;
    int above = 0;
    for (int j = 0; j < starts.length - 1; j++) {
      if (starts[j] < starts[j + 1]) {
        above = Math.max(above, j - rowOf[starts[j]]);
        below = Math.max(below, rowOf[starts[j + 1] - 1] - j);
      }
    }
    lower = below;
    upper = above;
  }

  /**
   * Returns the matrix of the entries that a source gives each time it is asked, in any order.
   * Repeats add up.
   */
  public static Sparse of(int rows, int columns, Consumer<Sink> source) {
    Check.range("rows", rows, 0, Limits.DIMENSION);
    Check.range("columns", columns, 0, Limits.DIMENSION);
    // Sorting by rows and then by columns leaves each column in order.
    int[] byRows = new int[rows + 2];
    int[] starts = new int[columns + 2];
    source.accept(
        (i, j, value) -> {
          Check.range("row of an entry", i, 0, rows - 1);
          Check.range("column of an entry", j, 0, columns - 1);
          byRows[i + 2] += value == 0 ? 0 : 1;
          starts[j + 2] += value == 0 ? 0 : 1;
        });
    accumulate(byRows);
    accumulate(starts);
    int count = Limits.entries(rows, columns, starts[columns + 1]);
    int[] columnOf = new int[count];
    double[] given = new double[count];
    source.accept(
        (i, j, value) -> {
          if (value != 0) {
            columnOf[byRows[i + 1]] = j;
            given[byRows[i + 1]++] = value;
          }
        });
    int[] rowOf = new int[count];
    double[] values = new double[count];
    for (int i = 0; i < rows; i++) {
      for (int k = byRows[i]; k < byRows[i + 1]; k++) {
        rowOf[starts[columnOf[k] + 1]] = i;
        values[starts[columnOf[k] + 1]++] = given[k];
      }
    }
    return merged(rows, Arrays.copyOf(starts, columns + 1), rowOf, values);
  }

  private static void accumulate(int[] counts) {
    for (int i = 1; i < counts.length; i++) {
      counts[i] += counts[i - 1];
    }
  }

  private static Sparse merged(int rows, int[] starts, int[] rowOf, double[] values) {
    int kept = 0;
    for (int j = 0, k = 0; j < starts.length - 1; j++) {
      while (k < starts[j + 1]) {
        int i = rowOf[k];
        double sum = 0;
        while (k < starts[j + 1] && rowOf[k] == i) {
          sum += values[k++];
        }
        if (!Double.isFinite(sum)) {
          throw Check.bad("entry (" + i + ", " + j + ")", "a finite number", sum);
        }
        rowOf[kept] = i;
        values[kept] = sum;
        kept += sum == 0 ? 0 : 1;
      }
      starts[j + 1] = kept;
    }
    return new Sparse(rows, starts, Arrays.copyOf(rowOf, kept), Arrays.copyOf(values, kept));
  }

  /** Returns the entries of a grid that are not zero. */
  public static Sparse of(BandMatrix a) {
    return of(
        a.rows(),
        a.columns(),
        sink -> {
          for (int j = 0; j < a.columns(); j++) {
            for (int i = a.first(j), end = a.end(j); i < end; i++) {
              if (a.get(i, j) != 0) {
                sink.put(i, j, a.get(i, j));
              }
            }
          }
        });
  }

  public static Sparse identity(int size) {
    return of(BandMatrix.identity(size));
  }

  /** Gives the entries, column by column. */
  public void forEach(Sink sink) {
    for (int j = 0; j < columns(); j++) {
      for (int k = starts[j]; k < starts[j + 1]; k++) {
        sink.put(rowOf[k], j, values[k]);
      }
    }
  }

  @Override
  public int rows() {
    return rows;
  }

  @Override
  public int columns() {
    return starts.length - 1;
  }

  public int lower() {
    return lower;
  }

  public int upper() {
    return upper;
  }

  /** Returns the entries that are not zero. */
  public int count() {
    return values.length;
  }

  public double get(int row, int column) {
    int k = Arrays.binarySearch(rowOf, starts[column], starts[column + 1], row);
    return k < 0 ? 0 : values[k];
  }

  @Override
  public BandMatrix grid() {
    BandMatrix grid = new BandMatrix(rows, columns(), lower, upper);
    forEach(grid::set);
    return grid;
  }

  @Override
  public double[] fingerprint() {
    Fingerprint print = new Fingerprint();
    forEach(print::add);
    return print.sums();
  }

  public Sparse transpose() {
    return of(columns(), rows, sink -> forEach((i, j, value) -> sink.put(j, i, value)));
  }

  /** Returns this + factor · other. */
  public Sparse plus(double factor, Sparse other) {
    return of(
        rows,
        columns(),
        sink -> {
          forEach(sink);
          other.forEach((i, j, value) -> sink.put(i, j, factor * value));
        });
  }

  /** Returns the matrix with each entry times a factor for its row and one for its column. */
  public Sparse scaled(IntToDoubleFunction row, IntToDoubleFunction column) {
    return of(
        rows,
        columns(),
        sink ->
            forEach(
                (i, j, value) ->
                    sink.put(i, j, value * row.applyAsDouble(i) * column.applyAsDouble(j))));
  }

  public Sparse scaled(double factor) {
    return scaled(i -> factor, j -> 1);
  }

  /** Returns an upper bound on the spectral norm. */
  public double spectralBound() {
    double[] rowSums = new double[rows];
    double[] columnSums = new double[columns()];
    forEach(
        (i, j, value) -> {
          rowSums[i] += Math.abs(value);
          columnSums[j] += Math.abs(value);
        });
    return Math.sqrt(Norms.max(rowSums)) * Math.sqrt(Norms.max(columnSums));
  }

  /** Assembly may leave the two halves a rounding apart, which is as good as equal. */
  public boolean isSymmetric() {
    boolean[] symmetric = {true};
    forEach((i, j, value) -> symmetric[0] &= Math.abs(value - get(j, i)) <= 4 * Math.ulp(value));
    return symmetric[0];
  }

  /** y += A·x. */
  public void multiplyAdd(double[] x, double[] y) {
    for (int j = 0; j < starts.length - 1; j++) {
      double factor = x[j];
      for (int k = starts[j], end = starts[j + 1]; k != end; k++) {
        y[rowOf[k]] += values[k] * factor;
      }
    }
  }

  /**
   * Returns A·X in full storage. Each sum is compensated, since a smooth X cancels most of a stiff
   * A's digits.
   */
  public BandMatrix times(BandMatrix x) {
    BandMatrix product = new BandMatrix(rows, x.columns());
    double[] y = product.data();
    double[] lost = new double[rows];
    for (int column = 0, at = 0; column < x.columns(); column++, at += rows) {
      Cancellation.check();
      for (int j = 0; j < starts.length - 1; j++) {
        double factor = x.get(j, column);
        for (int k = starts[j], end = starts[j + 1]; k != end; k++) {
          double term = values[k] * factor;
          double before = y[at + rowOf[k]];
          y[at + rowOf[k]] = before + term;
          lost[rowOf[k]] +=
              Dd.productError(values[k], factor, term) + Dd.sumError(before, term, before + term);
        }
      }
      for (int i = 0; i < rows; i++) {
        y[at + i] += lost[i];
        lost[i] = 0;
      }
    }
    return product;
  }

  /**
   * Returns whether this square matrix is large and so empty that its band or its groups are no way
   * to store its powers.
   */
  public boolean isLargeAndThin() {
    if (rows <= FEW_STATES || count() > (long) rows * rows / 32) {
      return false;
    }
    // Uncoupled groups that each lie together leave a place that no entry crosses.
    int[] reach = new int[rows];
    forEach(
        (i, j, value) -> reach[Math.min(i, j)] = Math.max(reach[Math.min(i, j)], Math.max(i, j)));
    for (int i = 0, first = 0, last = 0; i < rows; i++) {
      last = Math.max(last, reach[i]);
      if (i - first >= FEW_STATES) {
        return true;
      }
      first = last <= i ? i + 1 : first;
    }
    return false;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Sparse that
        && rows == that.rows
        && Arrays.equals(starts, that.starts)
        && Arrays.equals(rowOf, that.rowOf)
        && Arrays.equals(values, that.values);
  }

  /** Returns what {@link BandMatrix#hashOfEntries} gives for the same entries. */
  @Override
  public int hashCode() {
    int[] hash = {31 * rows + columns()};
    forEach((i, j, value) -> hash[0] = 31 * (31 * hash[0] + i + j * rows) + Double.hashCode(value));
    return hash[0];
  }
}
