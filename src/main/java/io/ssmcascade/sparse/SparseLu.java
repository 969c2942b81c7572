package io.ssmcascade.sparse;

import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.numerics.Cancellation;
import io.ssmcascade.numerics.Limits;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * The factors of a sparse square matrix, by Gilbert and Peierls's method: each column is solved
 * against the columns of L that it reaches. A diagonal pivot is kept while it is large enough,
 * since the order was chosen for it. Where other pivots fill the factors in, as a saddle point's
 * do, the work starts again in an order that suits any pivots. Immutable once made.
 */
public final class SparseLu {
  /** A diagonal pivot may be this share of the largest in its column. */
  private static final double PIVOT_SHARE = 0.01;

  /** The same in an order that does not need the diagonal, where less growth costs no fill. */
  private static final double FREE_PIVOT_SHARE = 0.5;

  /** An order for any pivots gives about twice the entries that diagonal pivots would. */
  private static final double MOST_FILL = 2;

  /** A pivot that is this share of the terms it came from is only their rounding. */
  private static final double NOISE = 16 * Math.ulp(1.0);

  /** Columns without their diagonal, which grow one entry at a time. */
  private static final class Triangle {
    final int[] starts;
    int[] rows = new int[64];
    double[] values = new double[64];
    int count;

    Triangle(int n) {
      starts = new int[n + 1];
    }

    void add(int row, double value) {
      if (count == rows.length) {
        int room = Limits.entries(starts.length - 1, starts.length - 1, count + count / 2L);
        rows = Arrays.copyOf(rows, room);
        values = Arrays.copyOf(values, room);
      }
      rows[count] = row;
      values[count++] = value;
    }

    /** Takes a column times a factor from x. */
    void subtract(int column, double factor, double[] x) {
      for (int k = starts[column], end = starts[column + 1]; k != end; k++) {
        x[rows[k]] -= values[k] * factor;
      }
    }

    double dot(int column, double[] x) {
      double sum = 0;
      for (int k = starts[column], end = starts[column + 1]; k != end; k++) {
        sum += values[k] * x[rows[k]];
      }
      return sum;
    }
  }

  private final int n;

  /** The column that each step takes, and the step at which each row is the pivot. */
  private final int[] order;

  private final int[] stepOf;
  private final double[] rowScale;
  private final double[] pivots;
  private final Triangle lower;
  private final Triangle upper;

  private SparseLu(int[] order) {
    this.order = order;
    n = order.length;
    stepOf = new int[n];
    Arrays.fill(stepOf, -1);
    rowScale = new double[n];
    pivots = new double[n];
    lower = new Triangle(n);
    upper = new Triangle(n);
  }

  /** Returns the factors of a matrix, or null if it is singular. */
  public static @Nullable SparseLu of(Sparse a, Ordering ordering) {
    MinimumDegree.Order symmetric = ordering.symmetric();
    long most = (long) (MOST_FILL * (double) symmetric.entries());
    SparseLu lu = scaledFor(a, symmetric.nodes());
    if (lu.new Factoring(a, PIVOT_SHARE).run(most)) {
      return lu;
    }
    if (lu.count() <= most) {
      return null;
    }
    lu = scaledFor(a, ordering.ofColumns().nodes());
    return lu.new Factoring(a, FREE_PIVOT_SHARE).run(Long.MAX_VALUE) ? lu : null;
  }

  private static SparseLu scaledFor(Sparse a, int[] order) {
    SparseLu lu = new SparseLu(order);
    a.forEach((i, j, value) -> lu.rowScale[i] = Math.max(lu.rowScale[i], Math.abs(value)));
    Arrays.setAll(lu.rowScale, i -> Math.scalb(1.0, -Math.getExponent(lu.rowScale[i])));
    return lu;
  }

  /** Returns the factors of a symmetric matrix, or null unless it is positive definite. */
  public static @Nullable SparseLu ofPositive(Sparse a, Ordering ordering) {
    SparseLu lu = new SparseLu(ordering.symmetric().nodes());
    Arrays.fill(lu.rowScale, 1);
    return lu.new Factoring(a, 0).run(Long.MAX_VALUE) ? lu : null;
  }

  /** Returns the entries of both factors. */
  public long count() {
    return (long) lower.count + upper.count + n;
  }

  /** Replaces b by A⁻¹·b, with room for as many values. */
  public void solve(double[] b, double[] room) {
    for (int i = 0; i < n; i++) {
      room[stepOf[i]] = b[i] * rowScale[i];
    }
    for (int k = 0; k < n; k++) {
      lower.subtract(k, room[k], room);
    }
    for (int k = n - 1; k >= 0; k--) {
      double value = room[k] / pivots[k];
      // Far from a source the solution fades into subnormal numbers, which are slow.
      value = Math.abs(value) < Double.MIN_NORMAL ? 0 : value;
      b[order[k]] = value;
      upper.subtract(k, value, room);
    }
  }

  /** Replaces b by A⁻ᵀ·b, with room for as many values. */
  public void solveTransposed(double[] b, double[] room) {
    for (int k = 0; k < n; k++) {
      room[k] = (b[order[k]] - upper.dot(k, room)) / pivots[k];
    }
    for (int k = n - 1; k >= 0; k--) {
      room[k] -= lower.dot(k, room);
    }
    for (int i = 0; i < n; i++) {
      b[i] = room[stepOf[i]] * rowScale[i];
    }
  }

  /** Returns A⁻¹·B, or A⁻ᵀ·B, in full storage. */
  public BandMatrix solved(BandMatrix b, boolean transposed) {
    BandMatrix x = new BandMatrix(n, b.columns());
    double[] column = new double[n];
    double[] room = new double[n];
    for (int j = 0; j < b.columns(); j++) {
      Cancellation.check();
      b.column(j, 0, n, column);
      if (transposed) {
        solveTransposed(column, room);
      } else {
        solve(column, room);
      }
      System.arraycopy(column, 0, x.data(), j * n, n);
    }
    return x;
  }

  /** The work of factoring. Until its end, L's rows keep the numbers that they have in A. */
  private final class Factoring {
    private final Sparse a;
    private final double share;
    private final boolean positive;
    private final double[] x = new double[n];
    private final int[] met = new int[n];

    /** The rows that a column reaches, each before those that it leads to, at the array's end. */
    private final int[] reached = new int[n];

    private final int[] stack = new int[n];
    private final int[] resume = new int[n];

    /** For each column of L, the end of the rows that a search must follow. */
    private final int[] searchEnds = new int[n];

    private final BitSet pruned = new BitSet();

    /** Takes the share that a diagonal pivot needs, or 0 if all must be diagonal and positive. */
    Factoring(Sparse a, double share) {
      this.a = a;
      this.share = share;
      positive = share == 0;
    }

    /** Returns false if the matrix is singular, or once the factors have more entries than this. */
    boolean run(long mostEntries) {
      for (int step = 0; step < n; step++) {
        Cancellation.check();
        if (!column(step) || count() > mostEntries) {
          return false;
        }
      }
      for (int k = 0; k < lower.count; k++) {
        lower.rows[k] = stepOf[lower.rows[k]];
      }
      return true;
    }

    private boolean column(int step) {
      int column = order[step];
      int top = n;
      double size = 0;
      for (int k = a.starts[column]; k < a.starts[column + 1]; k++) {
        top = met[a.rowOf[k]] > step ? top : search(a.rowOf[k], step + 1, top);
        x[a.rowOf[k]] = a.values[k] * rowScale[a.rowOf[k]];
      }
      int pivot = -1;
      for (int k = top; k < n; k++) {
        int row = reached[k];
        size = Math.max(size, Math.abs(x[row]));
        if (stepOf[row] >= 0) {
          upper.add(stepOf[row], x[row]);
          lower.subtract(stepOf[row], x[row], x);
        } else if (pivot < 0 || Math.abs(x[row]) > Math.abs(x[pivot])) {
          pivot = row;
        }
      }
      if (positive ? !(x[column] > 0) : pivot < 0 || !(Math.abs(x[pivot]) > NOISE * size)) {
        return false;
      }
      if (positive || (stepOf[column] < 0 && Math.abs(x[column]) >= share * Math.abs(x[pivot]))) {
        pivot = column;
      }
      pivots[step] = x[pivot];
      stepOf[pivot] = step;
      for (int k = top; k < n; k++) {
        int row = reached[k];
        if (stepOf[row] < 0) {
          lower.add(row, x[row] / pivots[step]);
        }
        x[row] = 0;
      }
      lower.starts[step + 1] = lower.count;
      upper.starts[step + 1] = upper.count;
      searchEnds[step] = lower.count;
      for (int k = upper.starts[step]; k < upper.count; k++) {
        prune(upper.rows[k], pivot);
      }
      return true;
    }

    /** Goes depth first from one row, and returns where the rows that were reached now start. */
    private int search(int from, int mark, int top) {
      int depth = 0;
      stack[0] = from;
      while (depth >= 0) {
        int row = stack[depth];
        int column = stepOf[row];
        int k = met[row] == mark ? resume[depth] : column < 0 ? 0 : lower.starts[column];
        int end = column < 0 ? 0 : searchEnds[column];
        met[row] = mark;
        while (k < end && met[lower.rows[k]] == mark) {
          k++;
        }
        if (k < end) {
          resume[depth] = k + 1;
          stack[++depth] = lower.rows[k];
        } else {
          reached[--top] = row;
          depth--;
        }
      }
      return top;
    }

    /**
     * A column that holds the new pivot reaches its later rows through that, as Eisenstat and Liu
     * showed.
     */
    private void prune(int column, int pivot) {
      int end = lower.starts[column + 1];
      int at = pruned.get(column) ? end : lower.starts[column];
      while (at < end && lower.rows[at] != pivot) {
        at++;
      }
      if (at == end) {
        return;
      }
      int kept = lower.starts[column];
      for (int k = kept; k < end; k++) {
        int row = lower.rows[k];
        double value = lower.values[k];
        if (stepOf[row] >= 0) {
          lower.rows[k] = lower.rows[kept];
          lower.values[k] = lower.values[kept];
          lower.rows[kept] = row;
          lower.values[kept++] = value;
        }
      }
      searchEnds[column] = kept;
      pruned.set(column);
    }
  }
}
