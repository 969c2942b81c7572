package io.ssmcascade.cli.data;

import io.ssmcascade.operator.Matrix;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Gathers the entries of a sparse array. Those for one place add up. */
public final class Triplets {
  private final String name;
  private final long rows;
  private final long columns;
  private final IntStream.Builder rowOf = IntStream.builder();
  private final IntStream.Builder columnOf = IntStream.builder();
  private final DoubleStream.Builder real = DoubleStream.builder();
  private final DoubleStream.Builder imaginary = DoubleStream.builder();

  /** {@code name} is the file and the array, for messages. */
  public Triplets(String name, long rows, long columns) {
    this.name = name;
    this.rows = rows;
    this.columns = columns;
  }

  /** Takes an entry, whose row and column count from 0. */
  public void add(long row, long column, double re, double im) throws BadFile {
    if (row < 0 || row >= rows || column < 0 || column >= columns) {
      throw damaged();
    }
    rowOf.add((int) row);
    columnOf.add((int) column);
    real.add(re);
    imaginary.add(im);
  }

  /** Takes so many compressed columns, or compressed rows. */
  public void addLines(Variable.Sparse stored, long count, boolean byRows) throws BadFile {
    double[] starts = stored.starts();
    double[] other = stored.imaginary();
    int most =
        Math.min(
            stored.rowOf().length,
            Math.min(stored.real().length, other == null ? Integer.MAX_VALUE : other.length));
    for (int j = 0; j < count; j++) {
      if (starts.length <= count
          || !(0 <= starts[j] && starts[j] <= starts[j + 1] && starts[j + 1] <= most)) {
        throw damaged();
      }
      for (int k = (int) starts[j]; k < starts[j + 1]; k++) {
        long i = (long) stored.rowOf()[k];
        add(byRows ? j : i, byRows ? i : j, stored.real()[k], other == null ? 0 : other[k]);
      }
    }
  }

  /** Returns the refusal of entries that do not fit the shape. */
  public BadFile damaged() {
    return new BadFile(name, "damaged: its entries do not fit its shape");
  }

  /** Returns the array, once. */
  public Variable variable() throws BadFile {
    int[] i = rowOf.build().toArray();
    int[] j = columnOf.build().toArray();
    int height = (int) Math.min(rows, Integer.MAX_VALUE);
    int width = (int) Math.min(columns, Integer.MAX_VALUE);
    try {
      return Variable.of(
          name,
          List.of(rows, columns),
          Matrix.sparse(height, width, i, j, real.build().toArray()),
          Matrix.sparse(height, width, i, j, imaginary.build().toArray()));
    } catch (IllegalArgumentException e) {
      throw new BadFile(name, String.valueOf(e.getMessage()));
    }
  }
}
