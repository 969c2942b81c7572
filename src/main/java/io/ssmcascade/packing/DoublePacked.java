package io.ssmcascade.packing;

import io.ssmcascade.kernel.DoubleKernels;
import io.ssmcascade.kernel.DoubleTiles;
import io.ssmcascade.machine.Tuning;
import io.ssmcascade.packing.Panels.Panel;
import java.util.BitSet;

/**
 * A constant matrix, packed once in the order in which the tiles read it. A matrix lower than one
 * vector is kept by columns, or by rows where dot products are faster. Blocks are column-major.
 */
public final class DoublePacked implements DoubleMultiplier {

  private static final int LANES = DoubleKernels.LANES;

  private final int rows;
  private final int columns;
  private final Panel[] panels;
  private final double[] data;
  private final double cost;
  private final boolean byRows;
  private final boolean readsAll;

  /** Packs a matrix, rounding its entries to the element type. */
  public DoublePacked(Entries a) {
    rows = a.rows();
    columns = a.columns();
    byRows = Tuning.prefersDots(rows, columns, LANES);
    if (rows < LANES) {
      panels = new Panel[0];
      data = new double[rows * columns];
      for (int i = 0; i < data.length; i++) {
        DoubleRounding.store(
            byRows ? a.get(i / columns, i % columns) : a.get(i % rows, i / rows), data, i);
      }
      cost = Tuning.productCost(rows, columns, LANES);
      readsAll = rows > 0;
    } else {
      panels = Panels.of(a, LANES).toArray(new Panel[0]);
      int size = 0;
      double total = 0;
      BitSet read = new BitSet();
      for (Panel panel : panels) {
        read.set(panel.column(), panel.column() + panel.depth());
        size += panel.vectors() * LANES * panel.depth();
        total += Tuning.panelCost(panel.vectors(), LANES, panel.depth());
      }
      cost = total;
      readsAll = read.cardinality() == columns;
      data = new double[size];
      pack(a);
    }
    DoubleRounding.flush(data);
  }

  private void pack(Entries a) {
    var column = Entries.newColumn(rows);
    int at = 0;
    for (Panel panel : panels) {
      int top = panel.row() + Math.min(0, panel.last());
      int bottom =
          panel.row() + (panel.last() < 0 ? (panel.vectors() - 1) * LANES : panel.last() + LANES);
      for (int k = panel.column(); k < panel.column() + panel.depth(); k++) {
        a.column(k, top, bottom, column);
        for (int v = 0; v < panel.vectors(); v++) {
          int to = at + panel.offset(v, k - panel.column(), LANES);
          for (int i = panel.rowOf(v, LANES), end = i + LANES; i < end; i++) {
            DoubleRounding.store(column[i], data, to++);
          }
        }
      }
      at += panel.vectors() * LANES * panel.depth();
    }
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
    return (long) data.length * Double.BYTES;
  }

  @Override
  public boolean readsAll() {
    return readsAll;
  }

  /** Returns the cost of one column, in multiply-adds at the machine's peak. */
  public double cost() {
    return cost;
  }

  @Override
  public void multiply(
      int n, double[] x, int xAt, int ldx, double[] y, int yAt, int ldy, boolean add) {
    for (int j = 0; j < n; j += Tuning.BLOCK_COLUMNS) {
      int width = Math.min(Tuning.BLOCK_COLUMNS, n - j);
      block(0, rows, width, x, xAt + j * ldx, ldx, y, yAt + j * ldy, ldy, add);
    }
  }

  /** As {@link #multiply} for one column, where only the rows in [from, to) need to be right. */
  void multiplyRows(int from, int to, double[] x, int xAt, double[] y, boolean add) {
    block(from, to, 1, x, xAt, columns, y, 0, rows, add);
  }

  /**
   * Returns whether each output is one chain, so that {@link #addColumns} can build it in steps.
   */
  boolean isChained() {
    return !byRows;
  }

  /**
   * Adds the terms of the columns [from, to) to y, where the rows above {@code row} do not matter.
   */
  void addColumns(int from, int to, int row, double[] x, double[] y) {
    if (rows < LANES) {
      DoubleKernels.multiply(
          rows, to - from, 1, data, from * rows, rows, x, from, columns, y, 0, rows, true);
      return;
    }
    int at = 0;
    for (Panel p : panels) {
      int first = Math.max(from, p.column());
      int depth = Math.min(to, p.column() + p.depth()) - first;
      if (depth > 0 && p.meets(row, rows, LANES)) {
        DoubleTiles.packed(p.vectors())
            .multiply(
                depth,
                1,
                data,
                at + p.offset(0, first - p.column(), LANES),
                p.lda(first - p.column(), LANES),
                x,
                first,
                columns,
                y,
                p.row(),
                rows,
                p.last(),
                true);
      }
      at += p.vectors() * LANES * p.depth();
    }
  }

  private void block(
      int from,
      int to,
      int n,
      double[] x,
      int xAt,
      int ldx,
      double[] y,
      int yAt,
      int ldy,
      boolean add) {
    if (byRows) {
      DoubleKernels.multiplyTransposed(
          to - from,
          columns,
          n,
          data,
          from * columns,
          columns,
          x,
          xAt,
          ldx,
          y,
          yAt + from,
          ldy,
          add);
      return;
    }
    if (rows < LANES) {
      DoubleKernels.multiply(rows, columns, n, data, 0, rows, x, xAt, ldx, y, yAt, ldy, add);
      return;
    }
    int at = 0;
    boolean all = to - from == rows;
    for (Panel p : panels) {
      if ((all || p.meets(from, to, LANES)) && (p.depth() > 0 || !add)) {
        DoubleTiles.packed(p.vectors())
            .multiply(
                p.depth(),
                n,
                data,
                at,
                p.lda(0, LANES),
                x,
                xAt + p.column(),
                ldx,
                y,
                yAt + p.row(),
                ldy,
                p.last(),
                add || !p.opens());
      }
      at += p.vectors() * LANES * p.depth();
    }
  }
}
