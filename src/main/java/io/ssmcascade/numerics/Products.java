package io.ssmcascade.numerics;

import io.ssmcascade.kernel.DoublePacked;
import io.ssmcascade.kernel.Entries;

/** Plan-time matrix products, on the library's own kernel. */
final class Products {
  /** Up to this many columns, packing the left factor costs more than the product. */
  private static final int FEW_COLUMNS = 4;

  private Products() {}

  static Grid times(Grid left, Grid right) {
    Grid product =
        new Grid(
            left.rows(),
            right.columns(),
            left.lower() + right.lower(),
            left.upper() + right.upper());
    if (right.columns() <= FEW_COLUMNS
        || right.lower() + right.upper() <= FEW_COLUMNS
        || !left.isFinite()) {
      byColumns(left, right, product);
    } else if (!right.isBanded() && !product.isBanded() && right.isFinite()) {
      multiply(left, right, product);
    } else if (right.isFinite()) {
      byBlocks(left, right, product);
    } else {
      byColumns(left, right, product);
    }
    return product;
  }

  private static void multiply(Entries left, Grid right, Grid product) {
    new DoublePacked(left)
        .multiply(
            right.columns(), right.data, 0, right.stride, product.data, 0, product.stride, false);
  }

  private static void byColumns(Grid left, Grid right, Grid product) {
    for (int j = 0; j < right.columns(); j++) {
      int to = product.origin + j * product.stride;
      for (int k = right.first(j); k < right.end(j); k++) {
        double factor = right.get(k, j);
        int from = left.origin + k * left.stride;
        for (int i = left.first(k), end = left.end(k); i < end; i++) {
          product.data[to + i] += left.data[from + i] * factor;
        }
      }
    }
  }

  /** Multiplies strips of a band's columns by the only part of the left factor that meets them. */
  private static void byBlocks(Grid left, Grid right, Grid product) {
    int strip = Math.max(48, Math.min(768, right.lower() + right.upper()));
    for (int j = 0; j < right.columns(); j += strip) {
      int width = Math.min(strip, right.columns() - j);
      int k = right.first(j);
      int depth = right.end(j + width - 1) - k;
      int i = left.first(k);
      int height = depth <= 0 ? 0 : left.end(k + depth - 1) - i;
      if (height > 0) {
        Grid part = new Grid(height, width);
        multiply(new Window(left, i, k, height, depth), right.block(k, j, depth, width), part);
        product.put(i, j, part);
      }
    }
  }

  private record Window(Grid whole, int row, int column, int rows, int columns) implements Entries {
    @Override
    public int lower() {
      return Math.max(0, whole.lower() + column - row);
    }

    @Override
    public int upper() {
      return Math.max(0, whole.upper() + row - column);
    }

    @Override
    public double get(int i, int j) {
      return whole.get(row + i, column + j);
    }
  }
}
