package io.ssmcascade.packing;

import io.ssmcascade.kernel.DoubleDenseTiles;
import io.ssmcascade.kernel.DoubleKernels;
import io.ssmcascade.kernel.DoublePanel;
import io.ssmcascade.kernel.DoubleToeplitzTiles;
import io.ssmcascade.machine.Tuning;

/**
 * The outputs Y = E·W + H·X of chunks with one input and one output. The head H is then a Toeplitz
 * matrix, and is kept as its taps. One tile takes both products, so Y is stored once.
 */
final class DoubleConvolution implements DoubleChunkOutputs {
  private static final int LANES = DoubleKernels.LANES;

  private final int size;
  private final int order;
  private final int height;
  private final DoublePanel[] panels;
  private final DoubleToeplitzTiles both;
  private final DoubleDenseTiles expand;

  /** The taps, after a panel's height of zeros. */
  private final double[] taps;

  /**
   * Returns whether E fits a tile and has few zeros. Two packed products skip many zeros faster.
   */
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
    both = DoubleToeplitzTiles.of(size);
    height = both.height();
    expand = DoubleDenseTiles.of(true, LANES, height / LANES);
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
      both.multiply(panels[p], (p + 1) * height, n, w, wAt, x, xAt, y, yAt);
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
      both.addColumns(panels[p], from, Math.max(from, Math.min(to, (p + 1) * height)), x, y);
    }
  }
}
