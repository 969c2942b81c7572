package io.ssmcascade.packing;

import io.ssmcascade.kernel.DoubleColumnTiles;
import io.ssmcascade.kernel.DoubleKernels;
import io.ssmcascade.kernel.DoublePanel;
import io.ssmcascade.machine.Tuning;

/**
 * The response of chunks of single values. Its head is a convolution, and is kept as its taps. One
 * column tile takes both products, so Y is stored once.
 */
final class DoubleConvolution implements DoubleChunkOutputs {
  private static final int LANES = DoubleKernels.LANES;

  private final int size;
  private final int order;
  private final int height;
  private final DoublePanel[] panels;
  private final DoubleColumnTiles both;
  private final DoubleColumnTiles expand;

  /** The taps, after a panel's height of zeros. */
  private final double[] taps;

  /** Zeros in expand, as the powers of a band have, are better skipped. */
  static boolean suits(Entries expand) {
    if (!Tuning.convolves(expand.rows(), expand.columns(), LANES)) {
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

  DoubleConvolution(Entries e, Entries head) {
    size = head.rows();
    order = e.columns();
    both = DoubleColumnTiles.forChunks(size);
    height = both.height();
    expand = DoubleColumnTiles.of(true, LANES, height / LANES);
    taps = new double[height + size];
    for (int i = 0; i < size; i++) {
      DoubleRounding.store(head.get(i, 0), taps, height + i);
    }
    DoubleRounding.flush(taps);
    panels = new DoublePanel[size / height];
    double[] data = new double[size * order];
    for (int row = 0; row < size; row += height) {
      panels[row / height] =
          new DoublePanel(size, row, height / LANES, LANES, order, data, row * order)
              .withTaps(taps, height);
      for (int i = 0; i < height * order; i++) {
        DoubleRounding.store(e.get(row + i % height, i / height), data, row * order + i);
      }
    }
    DoubleRounding.flush(data);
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
    return ((long) size * order + taps.length) * Double.BYTES;
  }

  @Override
  public void multiply(int n, double[] w, int wAt, double[] x, int xAt, double[] y, int yAt) {
    for (int p = 0; p < panels.length; p++) {
      both.respond(panels[p], (p + 1) * height, n, w, wAt, x, xAt, y, yAt);
    }
  }

  @Override
  public void expand(int from, int to, double[] w, double[] y) {
    for (int p = from / height; p * height < to; p++) {
      expand.column(panels[p], 0, order, w, 0, y, 0, false);
    }
  }

  @Override
  public boolean isChained() {
    return true;
  }

  @Override
  public void addHead(int from, int to, int top, int bottom, double[] x, double[] y) {
    for (int p = top / height; p * height < bottom; p++) {
      both.column(
          panels[p], from, Math.max(from, Math.min(to, (p + 1) * height)), x, 0, y, 0, true);
    }
  }
}
