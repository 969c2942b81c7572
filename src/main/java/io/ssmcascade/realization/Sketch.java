package io.ssmcascade.realization;

import io.ssmcascade.kernel.DoubleKernels;
import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.numerics.Norms;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;

/**
 * How strongly some ports excite each state over the lags below 2^stages, or how strongly they see
 * it. It takes a few columns through each power, whatever the size or structure of Ā.
 *
 * <p>The columns X keep X·Xᵀ near the Gramian of the lags so far. The next range of lags has the
 * columns Ā^(2^n)·X, which are added in pairs turned by a right angle: that cancels the cross terms
 * on average, and exactly for a real mode.
 *
 * @param sum for each state, about the sum of its magnitudes over the lags
 * @param peak for each state, about its largest magnitude
 * @param ports for each port at the other end, about the sum of |h|
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared, and its arrays have one owner.
record Sketch(double[] sum, double[] peak, double[] ports) {
  /** With eight, each stage moves a size by about a tenth. */
  private static final int COLUMNS = 8;

  /** Which way a sketch passes through the matrices. */
  enum Direction {
    /** From the inputs, by Ā. */
    FORWARD,
    /** From the outputs, by Āᵀ. */
    BACKWARD
  }

  /** Sketches a system, with Ā^(2^n) multiplied by {@code discount} of n. */
  static Sketch of(Dynamics system, Direction direction, int stages, IntToDoubleFunction discount) {
    boolean forward = direction == Direction.FORWARD;
    int m = system.states();
    int ports = forward ? system.inputs() : system.outputs();
    BandMatrix read = forward ? system.c() : system.b();
    SplittableRandom random = new SplittableRandom(0);
    // Rows of a Hadamard matrix, so up to COLUMNS ports are kept exactly apart.
    double[] mix = new double[ports * COLUMNS];
    for (int i = 0; i < ports; i++) {
      int row = i < COLUMNS ? i : random.nextInt(COLUMNS);
      double size = (random.nextBoolean() ? 1 : -1) / Math.sqrt(COLUMNS);
      for (int j = 0; j < COLUMNS; j++) {
        mix[i * COLUMNS + j] = Integer.bitCount(row & j) % 2 == 0 ? size : -size;
      }
    }
    Sketch sketch =
        new Sketch(
            new double[m],
            new double[m],
            Norms.rowSums(forward ? system.d() : system.d().transpose()));
    double[] all = new double[m * COLUMNS];
    double[] later = new double[m * COLUMNS];
    double[] seen = new double[sketch.ports.length * COLUMNS];
    multiply(forward ? system.b() : system.c(), direction, 1, mix, all);
    multiply(read, direction, 1, all, seen);
    sketch.add(all, seen, 1, ports);
    for (int n = 0; n < stages; n++) {
      multiply(system.power(n), direction, discount.applyAsDouble(n), all, later);
      multiply(read, direction, 1, later, seen);
      sketch.add(later, seen, Math.scalb(1.0, n), ports);
      addTurned(later, all, random);
    }
    return sketch;
  }

  /** Y = factor · A·X, or with Aᵀ, for X and Y stored by rows. */
  private static void multiply(
      BandMatrix a, Direction direction, double factor, double[] x, double[] y) {
    Arrays.fill(y, 0);
    if (!a.isBanded() && direction == Direction.BACKWARD) {
      DoubleKernels.multiply(
          COLUMNS,
          a.rows(),
          a.columns(),
          x,
          0,
          COLUMNS,
          a.data(),
          0,
          a.rows(),
          y,
          0,
          COLUMNS,
          false);
    } else if (!a.isBanded()) {
      for (int j = 0; j < a.columns(); j++) {
        int i = a.first(j);
        DoubleKernels.multiply(
            COLUMNS,
            1,
            a.end(j) - i,
            x,
            j * COLUMNS,
            COLUMNS,
            a.data(),
            i + j * a.rows(),
            1,
            y,
            i * COLUMNS,
            COLUMNS,
            true);
      }
    } else {
      multiplyBand(a, direction, x, y);
    }
    for (int i = 0; factor != 1 && i < y.length; i++) {
      y[i] *= factor;
    }
  }

  private static void multiplyBand(BandMatrix a, Direction direction, double[] x, double[] y) {
    for (int j = 0; j < a.columns(); j++) {
      for (int i = a.first(j), end = a.end(j); i < end; i++) {
        double entry = a.get(i, j);
        int from = COLUMNS * (direction == Direction.FORWARD ? j : i);
        int to = COLUMNS * (direction == Direction.FORWARD ? i : j);
        for (int k = 0; k < COLUMNS; k++) {
          y[to + k] += entry * x[from + k];
        }
      }
    }
  }

  private void add(double[] states, double[] seen, double lags, int sources) {
    double terms = Math.sqrt(lags * sources);
    double perLag = 1 / Math.sqrt(lags);
    for (int i = 0; i < sum.length; i++) {
      double length = length(states, i);
      sum[i] += terms * length;
      peak[i] = Math.max(peak[i], perLag * length);
    }
    for (int i = 0; i < ports.length; i++) {
      ports[i] += terms * length(seen, i);
    }
  }

  private static double length(double[] rows, int row) {
    double squares = 0;
    double magnitudes = 0;
    for (int k = row * COLUMNS; k < (row + 1) * COLUMNS; k++) {
      squares += rows[k] * rows[k];
      magnitudes += Math.abs(rows[k]);
    }
    // Where the squares leave the range, the magnitudes are near enough.
    return squares >= Double.MIN_NORMAL && squares <= Double.MAX_VALUE
        ? Math.sqrt(squares)
        : magnitudes;
  }

  /** Swaps random pairs of columns, negates one of each pair, and adds the result. */
  private static void addTurned(double[] later, double[] all, SplittableRandom random) {
    int[] order = new int[COLUMNS];
    for (int i = 0; i < COLUMNS; i++) {
      int place = random.nextInt(i + 1);
      order[i] = order[place];
      order[place] = i;
    }
    for (int at = 0; at < all.length; at += COLUMNS) {
      for (int k = 0; k < COLUMNS; k += 2) {
        all[at + order[k + 1]] += later[at + order[k]];
        all[at + order[k]] -= later[at + order[k + 1]];
      }
    }
  }
}
