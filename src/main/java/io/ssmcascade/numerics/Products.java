package io.ssmcascade.numerics;

import io.ssmcascade.kernel.DoubleKernels;
import io.ssmcascade.packing.DoublePacked;
import io.ssmcascade.packing.Entries;

/** Plan-time matrix products, on the library's own kernel. */
final class Products {
  /** A right factor with fewer diagonals than this is applied one entry at a time. */
  private static final int FEW_DIAGONALS = 5;

  /** Packing the left factor pays from this many of its entries, and this many columns, on. */
  private static final int WORTH_PACKING = 160 * 160;

  private static final int MANY_COLUMNS = 32;

  /** Rows that skip the zeros of a triangle together: one tile of 512-bit vectors. */
  private static final int STRIP = 32;

  private Products() {}

  static BandMatrix times(BandMatrix left, BandMatrix right) {
    BandMatrix product =
        new BandMatrix(
            left.rows(),
            right.columns(),
            left.lower() + right.lower(),
            left.upper() + right.upper());
    boolean full = !right.isBanded() && !product.isBanded();
    boolean few = right.columns() < MANY_COLUMNS;
    if ((right.isBanded() && right.lower() + right.upper() < FEW_DIAGONALS)
        || (left.isBanded() && (few || left.lower() + left.upper() < FEW_DIAGONALS))
        || !left.isFinite()
        || !right.isFinite()) {
      byColumns(left, right, product);
    } else if (full && !left.isBanded() && (few || left.data.length < WORTH_PACKING)) {
      inPlace(left, right, product);
    } else if (full) {
      multiply(left, right, product);
    } else {
      byBlocks(left, right, product);
    }
    return product;
  }

  /** Multiplies strips of rows where they lie, over the columns that their band meets. */
  private static void inPlace(BandMatrix left, BandMatrix right, BandMatrix product) {
    for (int i = 0; i < left.rows(); ) {
      int height = left.rows() - i < STRIP + STRIP / 2 ? left.rows() - i : STRIP;
      int k = Math.max(0, i - left.lower());
      int depth = Math.min(left.columns(), i + height + left.upper()) - k;
      int j = Math.max(0, k - right.lower());
      int width = Math.min(right.columns(), k + depth + right.upper()) - j;
      if (depth > 0 && width > 0) {
        DoubleKernels.multiply(
            height,
            depth,
            width,
            left.data,
            i + k * left.stride,
            left.stride,
            right.data,
            k + j * right.stride,
            right.stride,
            product.data,
            i + j * product.stride,
            product.stride,
            false);
      }
      i += height;
    }
  }

  private static void multiply(Entries left, BandMatrix right, BandMatrix product) {
    new DoublePacked(left)
        .multiply(
            right.columns(), right.data, 0, right.stride, product.data, 0, product.stride, false);
  }

  private static void byColumns(BandMatrix left, BandMatrix right, BandMatrix product) {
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
  private static void byBlocks(BandMatrix left, BandMatrix right, BandMatrix product) {
    int strip = Math.max(48, Math.min(768, right.lower() + right.upper()));
    for (int j = 0; j < right.columns(); j += strip) {
      int width = Math.min(strip, right.columns() - j);
      int k = right.first(j);
      int depth = right.end(j + width - 1) - k;
      int i = left.first(k);
      int height = depth <= 0 ? 0 : left.end(k + depth - 1) - i;
      if (height > 0) {
        BandMatrix part = new BandMatrix(height, width);
        multiply(new Window(left, i, k, height, depth), right.block(k, j, depth, width), part);
        product.put(i, j, part);
      }
    }
  }

  private record Window(BandMatrix whole, int row, int column, int rows, int columns)
      implements Entries {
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
