package io.ssmcascade.numerics;

import io.ssmcascade.kernel.DoubleKernels;
import io.ssmcascade.packing.Entries;
import java.util.Arrays;

/**
 * A column-major matrix that knows its bandwidths. A narrow band is stored as LAPACK stores it and
 * anything else in full; either way entry (i, j) is at {@code origin + i + j * stride}. Only the
 * code that creates a grid writes to it.
 *
 * <p>A bandwidth is negative where the band lies wholly on the other side of the diagonal, as it
 * does in the powers of a delay line.
 */
public final class BandMatrix implements Entries {
  /** Gives the entries inside a band. */
  public interface Formula {
    double at(int row, int column);
  }

  /** Entries that stay in L2 however they are read. */
  private static final int IN_CACHE = 1 << 15;

  final double[] data;
  final int origin;
  final int stride;
  private final int rows;
  private final int columns;
  private final int lower;
  private final int upper;
  private final boolean banded;

  /** Creates a zero matrix with room for a band. */
  public BandMatrix(int rows, int columns, int lower, int upper) {
    this.rows = rows;
    this.columns = columns;
    int below = Math.min(lower, rows - 1);
    int above = Math.min(upper, columns - 1);
    boolean empty = rows == 0 || columns == 0 || below + above < 0;
    this.lower = empty ? 0 : below;
    this.upper = empty ? 0 : above;
    long width = this.lower + (long) this.upper + 1;
    banded = width < rows;
    data = Heap.array(Limits.entries(rows, columns, (banded ? width : rows) * columns));
    origin = banded ? this.upper : 0;
    stride = banded ? (int) width - 1 : rows;
  }

  /** Creates a zero matrix with room for every entry. */
  public BandMatrix(int rows, int columns) {
    this(rows, columns, rows, columns);
  }

  public static BandMatrix of(int rows, int columns, int lower, int upper, Formula entry) {
    BandMatrix grid = new BandMatrix(rows, columns, lower, upper);
    for (int j = 0; j < columns; j++) {
      for (int i = grid.first(j), end = grid.end(j); i < end; i++) {
        grid.set(i, j, entry.at(i, j));
      }
    }
    return grid;
  }

  public static BandMatrix of(int rows, int columns, Formula entry) {
    return of(rows, columns, rows, columns, entry);
  }

  public static BandMatrix identity(int size) {
    return of(size, size, 0, 0, (i, j) -> 1);
  }

  @Override
  public int rows() {
    return rows;
  }

  @Override
  public int columns() {
    return columns;
  }

  @Override
  public int lower() {
    return lower;
  }

  @Override
  public int upper() {
    return upper;
  }

  /** Returns whether only the band is stored. */
  public boolean isBanded() {
    return banded;
  }

  /** Returns the storage itself, in the layout of this class's description. */
  public double[] data() {
    return data;
  }

  public long bytes() {
    return (long) data.length * Double.BYTES;
  }

  /** Returns the first row of the band in a column. */
  public int first(int column) {
    return Math.max(0, column - upper);
  }

  /** Returns the row after the band in a column. */
  public int end(int column) {
    return Math.min(rows, column + lower + 1);
  }

  @Override
  public double get(int row, int column) {
    return banded && (row - column > lower || column - row > upper)
        ? 0
        : data[origin + row + column * stride];
  }

  @Override
  public void column(int column, int from, int to, double[] values) {
    int start = Math.min(to, Math.max(from, first(column)));
    int end = Math.max(start, Math.min(to, end(column)));
    Arrays.fill(values, from, start, 0);
    if (start < end) {
      System.arraycopy(data, origin + start + column * stride, values, start, end - start);
    }
    Arrays.fill(values, end, to, 0);
  }

  /** Sets an entry inside the band. */
  public void set(int row, int column, double value) {
    data[origin + row + column * stride] = value;
  }

  /** Copies a block to the given corner, leaving out what falls outside this band. */
  public void put(int row, int column, BandMatrix block) {
    for (int j = 0; j < block.columns; j++) {
      int from = Math.max(block.first(j), first(column + j) - row);
      int count = Math.min(block.end(j), end(column + j) - row) - from;
      if (count > 0) {
        int to = origin + row + from + (column + j) * stride;
        System.arraycopy(block.data, block.origin + from + j * block.stride, data, to, count);
      }
    }
  }

  /** Returns a copy of a block, in full storage. */
  public BandMatrix block(int row, int column, int height, int width) {
    BandMatrix block = new BandMatrix(height, width);
    for (int j = 0; j < width; j++) {
      int from = Math.max(row, first(column + j));
      int count = Math.min(row + height, end(column + j)) - from;
      if (count > 0) {
        int at = origin + from + (column + j) * stride;
        System.arraycopy(data, at, block.data, from - row + j * height, count);
      }
    }
    return block;
  }

  /** Returns the part inside a band. */
  public BandMatrix band(int below, int above) {
    if (below >= lower && above >= upper) {
      return this;
    }
    BandMatrix band = new BandMatrix(rows, columns, Math.min(below, lower), Math.min(above, upper));
    band.put(0, 0, this);
    return band;
  }

  /** Returns this matrix with the least bandwidths that hold its non-zero entries. */
  public BandMatrix tight() {
    int below = 0;
    int above = 0;
    for (int j = 0; j < columns; j++) {
      for (int i = first(j); i < Math.min(j - above, rows); i++) {
        if (get(i, j) != 0) {
          above = j - i;
        }
      }
      for (int i = end(j) - 1; i > j + below; i--) {
        if (get(i, j) != 0) {
          below = i - j;
        }
      }
    }
    return band(below, above);
  }

  /**
   * Returns the part inside the narrowest band of non-zero entries, even if it misses the diagonal.
   */
  public BandMatrix tightOffDiagonal() {
    int below = -columns;
    int above = -rows;
    for (int j = 0; j < columns; j++) {
      for (int i = first(j), end = end(j); i < end; i++) {
        if (get(i, j) != 0) {
          below = Math.max(below, i - j);
          above = Math.max(above, j - i);
        }
      }
    }
    return band(below, above);
  }

  /** Returns this matrix with no negative bandwidth. */
  public BandMatrix withDiagonalInBand() {
    return lower >= 0 && upper >= 0 ? this : new BandMatrix(rows, columns, 0, 0).plus(1, this);
  }

  public BandMatrix transpose() {
    BandMatrix result = new BandMatrix(columns, rows, upper, lower);
    if (!banded && !result.banded && data.length <= IN_CACHE) {
      for (int i = 0; i < rows; i++) {
        for (int j = result.first(i), end = result.end(i); j < end; j++) {
          result.data[i * columns + j] = data[i + j * rows];
        }
      }
      return result;
    }
    // Strips of columns keep the scattered writes within a few cache lines.
    for (int left = 0; left < columns; left += 16) {
      int right = Math.min(columns, left + 16);
      for (int i = first(left), end = end(right - 1); i < end; i++) {
        for (int j = Math.max(left, result.first(i)); j < Math.min(right, result.end(i)); j++) {
          result.set(j, i, get(i, j));
        }
      }
    }
    return result;
  }

  /** Returns this + factor · other. */
  public BandMatrix plus(double factor, BandMatrix other) {
    BandMatrix sum =
        new BandMatrix(rows, columns, Math.max(lower, other.lower), Math.max(upper, other.upper));
    sum.put(0, 0, this);
    if (!other.banded) {
      // C2 vectorizes only a loop whose arrays share one index.
      for (int i = 0; i < other.data.length; i++) {
        sum.data[i] += factor * other.data[i];
      }
      return sum;
    }
    for (int j = 0; j < columns; j++) {
      int from = other.origin + j * other.stride;
      int to = sum.origin + j * sum.stride;
      for (int i = other.first(j), end = other.end(j); i < end; i++) {
        sum.data[to + i] += factor * other.data[from + i];
      }
    }
    return sum;
  }

  public BandMatrix scaled(double factor) {
    BandMatrix result = new BandMatrix(rows, columns, lower, upper);
    for (int i = 0; i < data.length; i++) {
      result.data[i] = factor * data[i];
    }
    return result;
  }

  public BandMatrix times(BandMatrix right) {
    Cancellation.check();
    try {
      return Products.times(this, right);
    } catch (OutOfMemoryError full) {
      throw Heap.full("a product with " + rows + " rows");
    }
  }

  /** Returns [this, right]. */
  public BandMatrix beside(BandMatrix right) {
    BandMatrix both = new BandMatrix(rows, columns + right.columns);
    both.put(0, 0, this);
    both.put(0, columns, right);
    return both;
  }

  /** Returns [this; below]. */
  public BandMatrix above(BandMatrix below) {
    BandMatrix both = new BandMatrix(rows + below.rows, columns);
    both.put(0, 0, this);
    both.put(rows, 0, below);
    return both;
  }

  public boolean isFinite() {
    return DoubleKernels.finitePrefix(data, 0, data.length) == data.length;
  }

  /** Returns whether the shapes and all entries are equal, however they are stored. */
  public boolean hasEntriesOf(BandMatrix other) {
    boolean same = rows == other.rows && columns == other.columns;
    for (int j = 0; same && j < columns; j++) {
      for (int i = Math.min(first(j), other.first(j)); i < Math.max(end(j), other.end(j)); i++) {
        same &= get(i, j) == other.get(i, j);
      }
    }
    return same;
  }

  /** Returns a hash that agrees with {@link #hasEntriesOf}, and is the same in every JVM. */
  public int hashOfEntries() {
    int hash = 31 * rows + columns;
    for (int j = 0; j < columns; j++) {
      for (int i = first(j); i < end(j); i++) {
        hash = get(i, j) == 0 ? hash : 31 * (31 * hash + i + j * rows) + Double.hashCode(get(i, j));
      }
    }
    return hash;
  }
}
