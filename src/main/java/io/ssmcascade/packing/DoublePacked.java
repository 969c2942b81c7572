package io.ssmcascade.packing;

import io.ssmcascade.kernel.DoubleDenseTiles;
import io.ssmcascade.kernel.DoubleKernels;
import io.ssmcascade.kernel.DoublePaddedDenseTiles;
import io.ssmcascade.kernel.DoublePanel;
import io.ssmcascade.kernel.DoublePrefetch;
import io.ssmcascade.kernel.DoubleSmallDenseTiles;
import io.ssmcascade.machine.Platform;
import io.ssmcascade.machine.Tuning;
import io.ssmcascade.packing.Panels.Panel;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A constant matrix, packed once in the order in which the dense tiles read it. A matrix lower than
 * one vector takes narrower vectors, or is kept by rows where dot products are faster. Blocks are
 * column-major.
 */
public final class DoublePacked implements DoubleMultiplier {
  /**
   * A panel, its tiles, and the rows [top, bottom) that it writes. The first panel of those rows
   * {@code opens} them.
   */
  private record Part(
      DoublePanel entries,
      DoubleDenseTiles tiles,
      @Nullable DoubleSmallDenseTiles small,
      int column,
      int depth,
      boolean opens,
      int top,
      int bottom) {}

  /** A second copy of a matrix that is lower than a vector, for its own tile. */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared, and its array has one owner.
  private record Padded(DoublePaddedDenseTiles tiles, double[] entries) {}

  private final int rows;
  private final int columns;
  private final Part[] parts;
  private final @Nullable Padded padded;
  private final double[] byRows;
  private final long values;
  private final double cost;
  private final boolean readsAll;

  /** Packs a matrix, rounding its entries to the element type. */
  public DoublePacked(Entries a) {
    this(a, false);
  }

  /** Packs a matrix that may pass over long blocks, and so repay a tile for its own size. */
  public static DoublePacked forLongBlocks(Entries a) {
    return new DoublePacked(a, a.rows() == a.columns());
  }

  private DoublePacked(Entries a, boolean ownTiles) {
    rows = a.rows();
    columns = a.columns();
    int lanes = Math.min(DoubleKernels.LANES, Integer.highestOneBit(rows));
    boolean dots = rows < 2 || Tuning.prefersDots(rows, columns, DoubleKernels.LANES);
    byRows = new double[dots ? rows * columns : 0];
    for (int i = 0; i < byRows.length; i++) {
      DoubleRounding.store(a.get(i / columns, i % columns), byRows, i);
    }
    List<Panel> panels = dots ? List.of() : Panels.of(a, lanes);
    parts = new Part[panels.size()];
    double[] data =
        new double
            [panels.stream().mapToInt(panel -> panel.vectors() * lanes * panel.depth()).sum()];
    DoublePaddedDenseTiles whole =
        ownTiles && panels.size() == 1 && panels.get(0).depth() == columns
            ? DoublePaddedDenseTiles.of(rows)
            : null;
    int size = 0;
    double total = 0;
    BitSet read = new BitSet();
    var column = Entries.newColumn(rows);
    for (int i = 0; i < parts.length; i++) {
      Panel panel = panels.get(i);
      DoublePanel entries =
          new DoublePanel(rows, panel.row(), panel.vectors(), lanes, panel.depth(), data, size);
      int top = Math.max(0, panel.row());
      int bottom = Math.min(rows, panel.row() + panel.vectors() * lanes);
      for (int k = 0; k < panel.depth(); k++) {
        a.column(panel.column() + k, top, bottom, column);
        for (int v = 0; v < panel.vectors(); v++) {
          for (int lane = 0, row = entries.rowOf(v, panel.vectors(), lanes); lane < lanes; lane++) {
            DoubleRounding.store(column[row + lane], data, entries.indexOf(v, k, lanes) + lane);
          }
        }
      }

      DoubleDenseTiles tiles = DoubleDenseTiles.of(true, lanes, panel.vectors());
      DoubleSmallDenseTiles small =
          ownTiles && whole == null
              ? DoubleSmallDenseTiles.of(rows, panel.vectors(), panel.depth())
              : null;
      parts[i] =
          new Part(
              entries, tiles, small, panel.column(), panel.depth(), panel.opens(), top, bottom);
      read.set(panel.column(), panel.column() + panel.depth());
      size += panel.vectors() * lanes * panel.depth();
      total += Tuning.panelCost(panel.vectors(), lanes, panel.depth());
    }
    DoubleRounding.flush(dots ? byRows : data);
    padded = whole == null ? null : new Padded(whole, whole.pad(parts[0].entries));
    values = size + (long) byRows.length + (padded == null ? 0 : padded.entries.length);
    cost =
        rows < DoubleKernels.LANES ? Tuning.productCost(rows, columns, DoubleKernels.LANES) : total;
    readsAll = dots ? rows > 0 : read.cardinality() == columns;
  }

  @Override
  public int rows() {
    return rows;
  }

  @Override
  public int columns() {
    return columns;
  }

  @Override
  public long bytes() {
    return values * Double.BYTES;
  }

  @Override
  public boolean readsAll() {
    return readsAll;
  }

  /**
   * Returns whether X may lie ahead of Y in one block that is walked backwards, by a negative
   * stride. One panel reads each column before it writes over it. Its scalar twin must then go a
   * column at a time, which is slower than a copy of X.
   */
  public boolean runsInPlace() {
    return parts.length <= 1 && Platform.BITS > 0;
  }

  /** Returns the cost of one column, in multiply-adds at the machine's peak. */
  public double cost() {
    return cost;
  }

  @Override
  public void multiply(
      int n, double[] x, int xAt, int ldx, double[] y, int yAt, int ldy, boolean add) {
    if (n == 1) {
      multiplyRows(0, rows, x, xAt, y, yAt, add);
    } else if (parts.length == 0) {
      DoubleKernels.multiplyTransposed(
          rows, columns, n, byRows, 0, columns, x, xAt, ldx, y, yAt, ldy, add);
    } else {
      int done =
          padded == null
              ? 0
              : padded.tiles.multiply(padded.entries, n, x, xAt, ldx, y, yAt, ldy, add);
      boolean prefetches = Tuning.prefetches(values, (long) rows + columns, Double.BYTES, n);
      int step = prefetches ? Tuning.PREFETCHED_COLUMNS : Tuning.BLOCK_COLUMNS;
      for (int j = done; j < n; j += step) {
        int count = Math.min(step, n - j);
        if (prefetches) {
          DoublePrefetch.columns(
              count, columns, x, xAt + j * ldx, ldx, rows, y, yAt + j * ldy, ldy);
        }
        block(count, x, xAt + j * ldx, ldx, y, yAt + j * ldy, ldy, add);
      }
    }
  }

  private void block(
      int n, double[] x, int xAt, int ldx, double[] y, int yAt, int ldy, boolean add) {
    for (Part p : parts) {
      if (p.depth > 0 || !add) {
        boolean adds = add || !p.opens;
        int at = xAt + p.column;
        int done =
            p.small == null ? 0 : p.small.multiply(p.entries, n, x, at, ldx, y, yAt, ldy, adds);
        p.tiles.multiply(
            p.entries, p.depth, n - done, x, at + done * ldx, ldx, y, yAt + done * ldy, ldy, adds);
      }
    }
  }

  /** As {@link #multiply} for one column, where only the rows in [from, to) need to be right. */
  void multiplyRows(int from, int to, double[] x, int xAt, double[] y, int yAt, boolean add) {
    if (parts.length == 0) {
      DoubleKernels.multiplyTransposed(
          to - from,
          columns,
          1,
          byRows,
          from * columns,
          columns,
          x,
          xAt,
          columns,
          y,
          yAt + from,
          rows,
          add);
    }
    for (Part p : parts) {
      if (p.top < to && p.bottom > from && (p.depth > 0 || !add)) {
        p.tiles.column(p.entries, 0, p.depth, x, xAt + p.column, y, yAt, add || !p.opens);
      }
    }
  }

  /**
   * Returns whether each output is one chain, so that {@link #addColumns} can build it in steps.
   */
  boolean isChained() {
    return parts.length > 0;
  }

  /**
   * Adds the terms of the columns [from, to) to y, where the rows above {@code row} do not matter.
   */
  void addColumns(int from, int to, int row, double[] x, double[] y) {
    for (Part p : parts) {
      int first = Math.max(0, from - p.column);
      int end = Math.min(to - p.column, p.depth);
      if (end > first && p.bottom > row) {
        p.tiles.column(p.entries, first, end, x, p.column, y, 0, true);
      }
    }
  }
}
