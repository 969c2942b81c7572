package io.ssmcascade.packing;

import io.ssmcascade.kernel.DoubleKernels;
import java.util.function.BiConsumer;

/**
 * One matrix applied to several interleaved channels: A ⊗ I. The channels fill the lanes, and A's
 * entries are broadcast, so no row is padded and channels never meet.
 */
public final class DoubleAcross implements DoubleMultiplier {
  private final int height;
  private final int width;
  private final int channels;

  /** A, by rows. */
  private final double[] data;

  /** For each row, where its entries end. */
  private final int[] ends;

  /** The rows that one tile takes, which skip a triangle's zeros together. */
  private final int group;

  /** Reads a matrix's entries by applying it to the columns of the identity. */
  public static DoubleAcross of(int height, int width, BiConsumer<double[], double[]> multiplyAdd) {
    double[] data = new double[height * width];
    int[] ends = new int[height];
    for (int k = 0; k < width; k++) {
      double[] unit = new double[width];
      double[] column = new double[height];
      unit[k] = 1;
      multiplyAdd.accept(unit, column);
      for (int i = 0; i < height; i++) {
        data[i * width + k] = column[i];
        ends[i] = column[i] == 0 ? ends[i] : k + 1;
      }
    }
    for (int i = 1; i < height; i++) {
      ends[i] = Math.max(ends[i], ends[i - 1]);
    }
    return new DoubleAcross(height, width, 1, data, ends);
  }

  private DoubleAcross(int height, int width, int channels, double[] data, int[] ends) {
    this.height = height;
    this.width = width;
    this.channels = channels;
    this.data = data;
    this.ends = ends;
    group = channels <= DoubleKernels.LANES ? 8 : 4;
  }

  /** Returns the same matrix for this many channels, without a copy. */
  public DoubleAcross on(int count) {
    return new DoubleAcross(height, width, count, data, ends);
  }

  @Override
  public int rows() {
    return height * channels;
  }

  @Override
  public int columns() {
    return width * channels;
  }

  @Override
  public long bytes() {
    return (long) data.length * Double.BYTES;
  }

  @Override
  public void multiply(
      int n, double[] x, int xAt, int ldx, double[] y, int yAt, int ldy, boolean add) {
    for (int j = 0; j < n; j++) {
      part(0, height, 0, width, x, xAt + j * ldx, y, yAt + j * ldy, add);
    }
  }

  @Override
  public void multiplyRows(int from, int to, double[] x, int xAt, double[] y, boolean add) {
    part(from / channels, to / channels, 0, width, x, xAt, y, 0, add);
  }

  @Override
  public boolean isChained() {
    return true;
  }

  @Override
  public void addColumns(int from, int to, int row, double[] x, double[] y) {
    part(row / channels, height, from / channels, to / channels, x, 0, y, 0, true);
  }

  /** The signal takes the place of a tile's panel, and A that of its block of columns. */
  private void part(
      int top,
      int bottom,
      int left,
      int right,
      double[] x,
      int xAt,
      double[] y,
      int yAt,
      boolean add) {
    for (int i = top; i < bottom; ) {
      int end = Math.min(bottom, i + group);
      int depth = Math.max(left, Math.min(right, ends[end - 1])) - left;
      end = left + depth >= Math.min(right, ends[bottom - 1]) ? bottom : end;
      DoubleKernels.multiply(
          channels,
          depth,
          end - i,
          x,
          xAt + left * channels,
          channels,
          data,
          i * width + left,
          width,
          y,
          yAt + i * channels,
          channels,
          add);
      i = end;
    }
  }
}
