package io.ssmcascade.numerics;

import io.ssmcascade.kernel.DoubleKernels;

/**
 * A matrix in double-double, as the unevaluated sum of two grids. {@code high} is the matrix
 * rounded to double. Only a matrix made by {@link #zero} or {@link #copy} may be written to.
 */
public record DdMatrix(BandMatrix high, BandMatrix low) {
  /** The unit roundoff of a sum or a product, with two bits for their short cuts. */
  public static final double ULP = 0x1p-103;

  /** Gives the entries inside a band. */
  public interface Formula {
    Dd at(int row, int column);
  }

  public static DdMatrix of(BandMatrix a) {
    return new DdMatrix(a, new BandMatrix(a.rows(), a.columns(), 0, 0));
  }

  public static DdMatrix of(int rows, int columns, int lower, int upper, Formula entry) {
    DdMatrix a = zero(rows, columns, lower, upper);
    for (int j = 0; j < columns; j++) {
      for (int i = a.high.first(j); i < a.high.end(j); i++) {
        a.set(i, j, entry.at(i, j));
      }
    }
    return a;
  }

  public static DdMatrix of(int rows, int columns, Formula entry) {
    return of(rows, columns, rows, columns, entry);
  }

  public static DdMatrix identity(int size) {
    return of(BandMatrix.identity(size));
  }

  public static DdMatrix zero(int rows, int columns, int lower, int upper) {
    return new DdMatrix(
        new BandMatrix(rows, columns, lower, upper), new BandMatrix(rows, columns, lower, upper));
  }

  public int rows() {
    return high.rows();
  }

  public int columns() {
    return high.columns();
  }

  public Dd get(int row, int column) {
    return new Dd(high.get(row, column), low.get(row, column));
  }

  public void set(int row, int column, Dd value) {
    high.set(row, column, value.high());
    low.set(row, column, value.low());
  }

  /** Copies a block to the given corner, leaving out what falls outside this band. */
  public void put(int row, int column, DdMatrix block) {
    high.put(row, column, block.high);
    low.put(row, column, block.low);
  }

  /** Returns a copy of a block, in full storage. */
  public DdMatrix block(int row, int column, int height, int width) {
    return new DdMatrix(
        high.block(row, column, height, width), low.block(row, column, height, width));
  }

  /** Returns a copy in full storage. */
  public DdMatrix copy() {
    return block(0, 0, rows(), columns());
  }

  /** Returns this matrix with the least bandwidths that hold it. */
  public DdMatrix tight() {
    BandMatrix tight = high.tight();
    return new DdMatrix(tight, low.band(tight.lower(), tight.upper()));
  }

  public DdMatrix transpose() {
    return new DdMatrix(high.transpose(), low.transpose());
  }

  public DdMatrix scaled(Dd factor) {
    return of(rows(), columns(), high.lower(), high.upper(), (i, j) -> get(i, j).times(factor));
  }

  /** Returns this + factor · other. */
  public DdMatrix plus(double factor, DdMatrix other) {
    Dd weight = Dd.of(factor);
    return of(
        rows(),
        columns(),
        Math.max(high.lower(), other.high.lower()),
        Math.max(high.upper(), other.high.upper()),
        (i, j) -> get(i, j).plus(other.get(i, j).times(weight)));
  }

  public DdMatrix times(DdMatrix right) {
    DdMatrix left = evenlyStored();
    DdMatrix product =
        zero(
            rows(),
            right.columns(),
            high.lower() + right.high.lower(),
            high.upper() + right.high.upper());
    for (int j = 0; j < right.columns(); j++) {
      for (int k = right.high.first(j); k < right.high.end(j); k++) {
        product.addColumn(j, right.get(k, j), left, k, high.first(k), high.end(k));
      }
    }
    return product;
  }

  /** Adds the rows [from, to) of a source's column, times a factor. Both must be writable. */
  public void addColumn(
      int column, Dd factor, DdMatrix source, int sourceColumn, int from, int to) {
    Cancellation.check();
    double b = factor.high();
    double bLow = factor.low();
    int at = high.origin + column * high.stride;
    int sourceAt = source.high.origin + sourceColumn * source.high.stride;
    if (b != 0) {
      from +=
          DoubleKernels.addExactly(
              to - from,
              source.high.data,
              source.low.data,
              sourceAt + from,
              b,
              bLow,
              high.data,
              low.data,
              at + from);
    }
    for (int i = from; b != 0 && i < to; i++) {
      double a = source.high.data[sourceAt + i];
      double before = high.data[at + i];
      double product = a * b;
      double sum = before + product;
      double rest =
          Dd.productError(a, b, product)
              + (a * bLow + source.low.data[sourceAt + i] * b)
              + (Dd.sumError(before, product, sum) + low.data[at + i]);
      double rounded = sum + rest;
      high.data[at + i] = rounded;
      low.data[at + i] = Dd.sumError(sum, rest, rounded);
    }
  }

  /** Returns this matrix with one layout for both of its parts. */
  private DdMatrix evenlyStored() {
    if (low.lower() == high.lower() && low.upper() == high.upper()) {
      return this;
    }
    BandMatrix wider = new BandMatrix(rows(), columns(), high.lower(), high.upper());
    wider.put(0, 0, low);
    return new DdMatrix(high, wider);
  }
}
