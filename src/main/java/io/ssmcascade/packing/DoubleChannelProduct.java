package io.ssmcascade.packing;

import io.ssmcascade.kernel.DoubleKernels;
import io.ssmcascade.kernel.DoubleRowGroup;
import io.ssmcascade.kernel.DoubleRowTiles;
import java.util.ArrayList;
import java.util.List;

/**
 * A matrix [E H] applied to several interleaved channels, as [E H] ⊗ I. As a plain matrix it is H,
 * and has no E. Immutable.
 */
public final class DoubleChannelProduct implements DoubleMultiplier, DoubleChunkOutputs {
  private final int height;
  private final int carried;
  private final int width;
  private final int channels;

  /** [E H] by rows, for unfinished chunks. */
  private final double[] byRows;

  private final DoubleRowGroup[] groups;
  private final DoubleRowTiles setting;
  private final DoubleRowTiles adding;

  private DoubleChannelProduct(int height, int carried, int width, int channels, double[] byRows) {
    this.height = height;
    this.carried = carried;
    this.width = width;
    this.channels = channels;
    this.byRows = byRows;
    groups = grouped(DoubleRowTiles.groupRows(channels));
    setting = new DoubleRowTiles(groups, false, channels);
    adding = new DoubleRowTiles(groups, true, channels);
  }

  /** Cuts the rows into groups, largest first, each without H's trailing zeros. */
  private DoubleRowGroup[] grouped(int most) {
    List<DoubleRowGroup> found = new ArrayList<>();
    int both = carried + width;
    for (int top = 0, end = carried, rows; top < height; top += rows) {
      rows = Math.min(most, Integer.highestOneBit(height - top));
      for (int i = top * both; i < (top + rows) * both; i++) {
        if (byRows[i] != 0) {
          end = Math.max(end, i % both + 1);
        }
      }
      double[] entries = new double[rows * end];
      for (int i = 0; i < entries.length; i++) {
        entries[i] = byRows[(top + i % rows) * both + i / rows];
      }
      found.add(new DoubleRowGroup(top, rows, carried, entries, end));
    }
    return found.toArray(new DoubleRowGroup[0]);
  }

  /** Packs the two matrices of a chunk, for one vector of channels. */
  public static DoubleChannelProduct of(Entries e, Entries h) {
    return of(e, e.columns(), h);
  }

  /** Packs a plain matrix, for one vector of channels. */
  public static DoubleChannelProduct of(Entries h) {
    return of(h, 0, h);
  }

  private static DoubleChannelProduct of(Entries e, int carried, Entries h) {
    int both = carried + h.columns();
    double[] byRows = new double[h.rows() * both];
    for (int i = 0; i < byRows.length; i++) {
      int k = i % both - carried;
      DoubleRounding.store(k < 0 ? e.get(i / both, i % both) : h.get(i / both, k), byRows, i);
    }
    DoubleRounding.flush(byRows);
    return new DoubleChannelProduct(h.rows(), carried, h.columns(), DoubleKernels.LANES, byRows);
  }

  /** Returns the same matrix for this many channels, which fill at least half a vector. */
  public DoubleChannelProduct on(int count) {
    return new DoubleChannelProduct(height, carried, width, count, byRows);
  }

  @Override
  public int rows() {
    return height * channels;
  }

  @Override
  public int carried() {
    return carried * channels;
  }

  @Override
  public int columns() {
    return width * channels;
  }

  @Override
  public long bytes() {
    return (long) byRows.length * Double.BYTES;
  }

  @Override
  public void multiply(
      int n, double[] x, int xAt, int ldx, double[] y, int yAt, int ldy, boolean add) {
    (add ? adding : setting).multiply(n, x, 0, x, xAt, ldx, y, yAt, ldy);
  }

  @Override
  public void multiply(int n, double[] w, int wAt, double[] x, int xAt, double[] y, int yAt) {
    setting.multiply(n, w, wAt, x, xAt, columns(), y, yAt, rows());
  }

  @Override
  public boolean isChained() {
    return true;
  }

  @Override
  public void expand(int from, int to, double[] w, double[] y) {
    part(from / channels, to / channels, 0, carried, w, 0, y, false);
  }

  @Override
  public boolean readsAll() {
    return groups.length > 0 && groups[groups.length - 1].depth() == carried + width;
  }

  @Override
  public void addHead(int from, int to, int top, int bottom, double[] x, double[] y) {
    part(
        top / channels,
        bottom / channels,
        carried + from / channels,
        (to - from) / channels,
        x,
        from,
        y,
        true);
  }

  /**
   * Multiplies part of the matrix as the transposed product Yᵀ = Xᵀ·Aᵀ, whose rows are channels.
   */
  private void part(
      int top, int bottom, int left, int depth, double[] x, int xAt, double[] y, boolean add) {
    int both = carried + width;
    DoubleKernels.multiply(
        channels,
        depth,
        bottom - top,
        x,
        xAt,
        channels,
        byRows,
        top * both + left,
        both,
        y,
        top * channels,
        channels,
        add);
  }
}
