package io.ssmcascade.realize;

import io.ssmcascade.numerics.Grid;
import io.ssmcascade.numerics.Norms;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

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
record Sketch(double[] sum, double[] peak, double[] ports) {
  /** With eight, each stage moves a size by about a tenth. */
  private static final int COLUMNS = 8;

  /** Applies a power to some columns. */
  interface Step {
    Grid apply(int stage, Grid columns);
  }

  /**
   * Sketches the response to {@code start}.
   *
   * @param read gives the ports at the other end from the states
   * @param direct the way from the first ports to those
   */
  static Sketch of(Grid start, Grid read, Grid direct, int stages, Step step) {
    SplittableRandom random = new SplittableRandom(0);
    int ports = start.columns();
    // Rows of a Hadamard matrix, so up to COLUMNS ports are kept exactly apart.
    int[] rows =
        IntStream.range(0, ports).map(i -> i < COLUMNS ? i : random.nextInt(COLUMNS)).toArray();
    double[] signs = random.doubles(ports, -1, 1).map(Math::signum).toArray();
    Grid mix =
        Grid.of(
            ports,
            COLUMNS,
            (i, j) ->
                (Integer.bitCount(rows[i] & j) % 2 == 0 ? 1 : -1) * signs[i] / Math.sqrt(COLUMNS));
    Grid all = start.times(mix);
    Sketch sketch =
        new Sketch(new double[start.rows()], new double[start.rows()], Norms.rowSums(direct));
    sketch.add(all, read, 1, ports);
    for (int n = 0; n < stages; n++) {
      Grid later = step.apply(n, all);
      sketch.add(later, read, Math.scalb(1.0, n), ports);
      all = all.plus(1, later.times(quarterTurn(random)));
    }
    return sketch;
  }

  private void add(Grid columns, Grid read, double lags, int sources) {
    double[] lengths = Norms.rowLengths(columns);
    double terms = Math.sqrt(lags * sources);
    double perLag = 1 / Math.sqrt(lags);
    for (int i = 0; i < sum.length; i++) {
      sum[i] += terms * lengths[i];
      peak[i] = Math.max(peak[i], perLag * lengths[i]);
    }
    double[] seen = Norms.rowLengths(read.times(columns));
    Arrays.setAll(ports, i -> ports[i] + terms * seen[i]);
  }

  /** Returns a skew orthogonal matrix that swaps random pairs of columns. */
  private static Grid quarterTurn(SplittableRandom random) {
    int[] order = new int[COLUMNS];
    for (int i = 0; i < COLUMNS; i++) {
      int place = random.nextInt(i + 1);
      order[i] = order[place];
      order[place] = i;
    }
    Grid turn = new Grid(COLUMNS, COLUMNS);
    for (int i = 0; i < COLUMNS; i += 2) {
      turn.set(order[i], order[i + 1], 1);
      turn.set(order[i + 1], order[i], -1);
    }
    return turn;
  }
}
