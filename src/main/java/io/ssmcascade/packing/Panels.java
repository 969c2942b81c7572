package io.ssmcascade.packing;

import io.ssmcascade.machine.InstructionSet;
import io.ssmcascade.machine.Tuning;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;

/**
 * Cuts a matrix into panels, each a few vectors high, that cover its non-zero entries at the least
 * cost. This one rule skips the zeros of triangular, banded and block-sparse matrices.
 */
final class Panels {
  /**
   * A block of rows and columns. Its first and last vectors may pass the matrix's top or bottom,
   * and then move in. The first panel of a group of rows {@code opens} them.
   */
  record Panel(int row, int vectors, int column, int depth, boolean opens) {}

  private static final int MOST_VECTORS = InstructionSet.CURRENT.mostVectors();
  private static final int DEPTH = InstructionSet.CURRENT.panelDepth();

  private Panels() {}

  /** Returns the panels of a matrix at least one vector high, by blocks of columns. */
  static List<Panel> of(Entries a, int lanes) {
    int count = (a.rows() + lanes - 1) / lanes;
    // The overlapping vector goes where the rows are shortest: at the top of a lower triangle.
    int shift = a.lower() > a.upper() ? count * lanes - a.rows() : 0;
    Occupied used = Occupied.of(a, lanes, count, shift);
    // cost[v] covers the first v vectors, and its last panels are height[v] vectors high.
    double[] cost = new double[count + 1];
    int[] height = new int[count + 1];
    for (int end = 1; end <= count; end++) {
      cost[end] = Double.POSITIVE_INFINITY;
      // Overlapping vectors must share a tile, which loads both before it stores either.
      int least = (shift > 0 ? end == 1 : end == count && a.rows() % lanes != 0) ? 2 : 1;
      for (int vectors = least; vectors <= Math.min(end, MOST_VECTORS); vectors++) {
        double total = cost[end - vectors];
        for (Panel panel : cover(used, end - vectors, vectors, lanes, shift)) {
          total += Tuning.panelCost(vectors, lanes, panel.depth());
        }
        if (total < cost[end]) {
          cost[end] = total;
          height[end] = vectors;
        }
      }
    }
    List<Panel> panels = new ArrayList<>();
    for (int end = count; end > 0; end -= height[end]) {
      panels.addAll(cover(used, end - height[end], height[end], lanes, shift));
    }
    panels.sort(
        Comparator.comparingInt((Panel panel) -> panel.column() / DEPTH)
            .thenComparingInt(Panel::row));
    return panels;
  }

  /**
   * The columns in which each vector of rows has an entry. Bit k of vector v stands for column
   * {@code first(v) + k}, so that a band takes room in proportion to its width.
   */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared, and its arrays have one owner.
  private record Occupied(BitSet[] vectors, int lanes, int reach) {
    static Occupied of(Entries a, int lanes, int count, int shift) {
      Occupied used = new Occupied(new BitSet[count], lanes, a.lower() + shift);
      Arrays.setAll(used.vectors, v -> new BitSet());
      double[] column = new double[a.rows()];
      for (int k = 0; k < a.columns(); k++) {
        int end = Math.max(0, Math.min(a.rows(), k + a.lower() + 1));
        int start = Math.min(end, Math.max(0, k - a.upper()));
        a.column(k, start, end, column);
        for (int i = start; i < end; i++) {
          if (column[i] != 0) {
            int v = (i + shift) / lanes;
            used.vectors[v].set(k - used.first(v));
            i = v * lanes + lanes - 1 - shift;
          }
        }
      }
      return used;
    }

    int first(int vector) {
      return Math.max(0, vector * lanes - reach);
    }

    /** Returns the columns of several vectors, counted as those of the first. */
    BitSet union(int from, int count) {
      BitSet union = new BitSet();
      for (int v = from; v < from + count; v++) {
        int offset = first(v) - first(from);
        for (int k = vectors[v].nextSetBit(0); k >= 0; ) {
          int end = vectors[v].nextClearBit(k);
          union.set(k + offset, end + offset);
          k = vectors[v].nextSetBit(end);
        }
      }
      return union;
    }
  }

  /** Returns the panels of one group of rows. A gap cheaper than a new panel is filled in. */
  private static List<Panel> cover(Occupied used, int first, int vectors, int lanes, int shift) {
    BitSet union = used.union(first, vectors);
    int row = first * lanes - shift;
    List<Panel> panels = new ArrayList<>();
    for (int start = union.nextSetBit(0); start >= 0; ) {
      int end = union.nextClearBit(start);
      int next = union.nextSetBit(end);
      while (next >= 0 && next - end <= Tuning.TILE_OVERHEAD) {
        end = union.nextClearBit(next);
        next = union.nextSetBit(end);
      }
      int parts = (end - start + DEPTH - 1) / DEPTH;
      int depth = (end - start + parts - 1) / parts;
      for (int k = start; k < end; k += depth) {
        panels.add(
            new Panel(
                row, vectors, used.first(first) + k, Math.min(depth, end - k), panels.isEmpty()));
      }
      start = next;
    }
    if (panels.isEmpty()) {
      panels.add(new Panel(row, vectors, 0, 0, true));
    }
    return panels;
  }
}
