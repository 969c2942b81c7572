package io.ssmcascade.packing;

import io.ssmcascade.kernel.DoubleAcrossTiles;
import io.ssmcascade.kernel.DoubleKernels;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;

/**
 * A matrix [E H] applied to several interleaved channels, as [E H] ⊗ I. As a plain matrix it is H,
 * and has no E.
 */
public final class DoubleAcross implements DoubleMultiplier, DoubleResponse {
  /** Groups of rows that one shape of tile takes. */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared, and its array has one owner.
  private record Groups(int rows, int[] places) {}

  private final int height;
  private final int carried;
  private final int width;
  private final int channels;

  /** [E H] by rows, for unfinished chunks, and where each row's entries of H end. */
  private final double[] byRows;

  private final int[] ends;

  /** The same in the tiles' order. */
  private final double[] data;

  private final Groups[] groups;

  /** Reads a matrix's entries by applying it to the columns of the identity. */
  public static DoubleAcross of(int height, int width, BiConsumer<double[], double[]> multiplyAdd) {
    return of(height, 0, width, multiplyAdd);
  }

  /** Reads a response's entries. */
  public static DoubleAcross of(DoubleResponse response) {
    int carried = response.carried();
    return of(
        response.rows(),
        carried,
        response.columns(),
        (both, y) -> response.multiply(1, both, 0, both, carried, y, 0));
  }

  private static DoubleAcross of(
      int height, int carried, int width, BiConsumer<double[], double[]> multiplyAdd) {
    int both = carried + width;
    double[] byRows = new double[height * both];
    int[] ends = new int[height];
    for (int k = 0; k < both; k++) {
      double[] unit = new double[both];
      double[] column = new double[height];
      unit[k] = 1;
      multiplyAdd.accept(unit, column);
      for (int i = 0; i < height; i++) {
        byRows[i * both + k] = column[i];
        ends[i] = column[i] == 0 || k < carried ? ends[i] : k + 1 - carried;
      }
    }
    for (int i = 1; i < height; i++) {
      ends[i] = Math.max(ends[i], ends[i - 1]);
    }
    return new DoubleAcross(carried, width, DoubleKernels.LANES, byRows, ends);
  }

  private DoubleAcross(int carried, int width, int channels, double[] byRows, int[] ends) {
    height = ends.length;
    this.carried = carried;
    this.width = width;
    this.channels = channels;
    this.byRows = byRows;
    this.ends = ends;
    data = new double[byRows.length];
    List<Groups> list = new ArrayList<>();
    for (int rows = DoubleAcrossTiles.groupRows(channels), row = 0, at = 0;
        row < height;
        rows /= 2) {
      int[] places = new int[DoubleAcrossTiles.DEPTHS + (height - row) / rows];
      places[DoubleAcrossTiles.START] = at;
      places[DoubleAcrossTiles.ROW] = row;
      places[DoubleAcrossTiles.CARRIED] = carried;
      for (int group = DoubleAcrossTiles.DEPTHS; group < places.length; group++, row += rows) {
        places[group] = ends[row + rows - 1];
        for (int k = 0; k < carried + places[group]; k++) {
          for (int i = row; i < row + rows; i++) {
            data[at++] = byRows[i * (carried + width) + k];
          }
        }
      }
      if (places.length > DoubleAcrossTiles.DEPTHS) {
        list.add(new Groups(rows, places));
      }
    }
    groups = list.toArray(new Groups[0]);
  }

  /** Returns the same matrix for this many channels, at least {@link DoubleAcrossTiles#HALF}. */
  public DoubleAcross on(int count) {
    return new DoubleAcross(carried, width, count, byRows, ends);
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
    return (long) data.length * Double.BYTES;
  }

  @Override
  public void multiply(
      int n, double[] x, int xAt, int ldx, double[] y, int yAt, int ldy, boolean add) {
    for (Groups some : groups) {
      DoubleAcrossTiles.multiply(
          n, some.rows, data, some.places, x, 0, 0, x, xAt, ldx, y, yAt, ldy, channels, add);
    }
  }

  @Override
  public void multiply(int n, double[] w, int wAt, double[] x, int xAt, double[] y, int yAt) {
    for (Groups some : groups) {
      DoubleAcrossTiles.multiply(
          n,
          some.rows,
          data,
          some.places,
          w,
          wAt,
          carried(),
          x,
          xAt,
          columns(),
          y,
          yAt,
          rows(),
          channels,
          false);
    }
  }

  @Override
  public void expand(int from, int to, double[] w, double[] y) {
    part(from / channels, to / channels, 0, carried, w, 0, y, false);
  }

  @Override
  public boolean readsAll() {
    return height > 0 && ends[height - 1] == width;
  }

  @Override
  public boolean isChained() {
    return true;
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

  /** The signal takes the place of a plain tile's panel, and the matrix that of its columns. */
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
