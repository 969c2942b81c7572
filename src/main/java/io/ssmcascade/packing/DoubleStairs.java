package io.ssmcascade.packing;

import io.ssmcascade.kernel.DoubleKernels;
import io.ssmcascade.kernel.DoubleStairTiles;
import io.ssmcascade.kernel.DoubleTiles;
import io.ssmcascade.machine.Tuning;

/** The response of chunks of single values, whose head is a convolution and is kept as its taps. */
final class DoubleStairs implements DoubleResponse {
  private static final int LANES = DoubleKernels.LANES;
  private static final int ZEROS = DoubleStairTiles.ZEROS;

  private final int size;
  private final int order;
  private final DoubleStairTiles tiles;

  /** Expand, by panels. */
  private final double[] data;

  private final double[] taps;

  /** Zeros in expand, as the powers of a band have, are better skipped. */
  static boolean suits(Entries expand) {
    if (!Tuning.takesStairs(expand.rows(), expand.columns(), LANES)) {
      return false;
    }
    long zeros = 0;
    for (int k = 0; k < expand.columns(); k++) {
      for (int i = 0; i < expand.rows(); i++) {
        zeros += expand.get(i, k) == 0 ? 1 : 0;
      }
    }
    return zeros <= (long) Tuning.TILE_OVERHEAD * expand.rows();
  }

  DoubleStairs(Entries expand, Entries head) {
    size = head.rows();
    order = expand.columns();
    tiles = new DoubleStairTiles(size);
    data = new double[size * order];
    for (int row = 0, at = 0; row < size; row += tiles.height()) {
      for (int k = 0; k < order; k++) {
        for (int i = row; i < row + tiles.height(); i++) {
          DoubleRounding.store(expand.get(i, k), data, at++);
        }
      }
    }
    taps = new double[ZEROS + size];
    for (int i = 0; i < size; i++) {
      DoubleRounding.store(head.get(i, 0), taps, ZEROS + i);
    }
    DoubleRounding.flush(data);
    DoubleRounding.flush(taps);
  }

  @Override
  public int rows() {
    return size;
  }

  @Override
  public int carried() {
    return order;
  }

  @Override
  public int columns() {
    return size;
  }

  @Override
  public long bytes() {
    return ((long) data.length + taps.length) * Double.BYTES;
  }

  @Override
  public void multiply(int n, double[] w, int wAt, double[] x, int xAt, double[] y, int yAt) {
    tiles.multiply(n, order, data, taps, w, wAt, x, xAt, y, yAt);
  }

  @Override
  public void expand(int from, int to, double[] w, double[] y) {
    int height = tiles.height();
    for (int row = from & -height; row < to; row += height) {
      DoubleTiles.packed(height / LANES)
          .multiply(
              order,
              1,
              data,
              row * order,
              height,
              w,
              0,
              order,
              y,
              row,
              size,
              height - LANES,
              false);
    }
  }

  @Override
  public boolean isChained() {
    return true;
  }

  @Override
  public void addHead(int from, int to, int top, int bottom, double[] x, double[] y) {
    int height = tiles.height();
    for (int row = top & -height; row < bottom; row += height) {
      int depth = Math.min(to, row + height) - from;
      DoubleKernels.multiply(
          height, depth, 1, taps, ZEROS + row - from, -1, x, from, size, y, row, size, true);
    }
  }
}
