package io.ssmcascade.bound;

import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.numerics.Norms;
import io.ssmcascade.realization.Dynamics;
import io.ssmcascade.realization.Weights;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Bounds on the impulse response h, found while squaring Ā: from above on its sum of magnitudes
 * past each window, and from below on the gain. Eigenvalues play no part, as Ā need not be normal.
 *
 * <p>Step n treats the lags from 2^n to 2^(n+1). It sums early ones outright. Later ones get the
 * lesser of an entrywise bound, which no scaling of the states affects, and one from the Gramian.
 */
final class Decay {
  /** Outright sums continue while their two thin factors have fewer columns and rows than this. */
  private static final int THIN = 128;

  /** And fewer entries than this, or 2 MB, which keeps a large band's planning small. */
  private static final int THIN_ENTRIES = 1 << 18;

  private final Dynamics system;
  private final @Nullable Gramian gramian;
  private final List<double[]> blocks = new ArrayList<>();
  private final double[] gain;

  /** Entrywise at least the sum of |Ā^k·B̄|·1 over the lags so far. */
  private final double[] reach;

  /** The sum of Ā^k·B̄ over the lags so far. */
  private BandMatrix total;

  /** While summing outright, rows · columns is h over the lags so far. */
  private @Nullable BandMatrix rows;

  private BandMatrix columns;

  /** For each output, a bound on the sum past the last block. */
  private double[] rest;

  /** The taps that a signal can meet. Later ones are no part of the gain. */
  private final long taps;

  /** For each output, the size of the terms of those taps. */
  private double[] termSizes;

  Decay(Dynamics system) {
    this(system, Goal.ENDLESS);
  }

  Decay(Dynamics system, long maxLength) {
    taps = maxLength - (system.outputFirst() ? 1 : 0);
    this.system = system;
    gramian = system.hasGramians() ? new Gramian(system.b(), system::power) : null;
    reach = Norms.rowSums(system.b());
    total = system.b();
    rows = system.c();
    columns = system.b();
    termSizes = Norms.absTimes(system.c(), reach);
    BandMatrix first = system.c().times(system.b()).scaled(taps > 0 ? 1 : 0);
    gain =
        Norms.rowSums(system.outputFirst() ? first.beside(system.d()) : first.plus(1, system.d()));
    rest = unbounded();
  }

  /** Returns the number of steps taken; the lags below 2^steps are covered. */
  int steps() {
    return blocks.size();
  }

  @Nullable Gramian gramian() {
    return gramian;
  }

  /** Returns a lower bound on the largest sum of |h| over the outputs. */
  double gain() {
    return Math.min(Norms.max(gain), Double.MAX_VALUE);
  }

  /**
   * Returns for each output the largest gain over its own. A gain below the rounding of its own
   * terms counts as that rounding, or an output that cancels could meet no tolerance.
   */
  double[] outputWeights() {
    double largest = gain();
    double[] weights = termSizes.clone();
    for (int i = 0; i < weights.length; i++) {
      double own =
          Math.max(gain[i], Math.max(Math.ulp(1.0) * weights[i], Weights.FAINTEST * largest));
      weights[i] = own < largest && own > 0 ? largest / own : 1;
    }
    return weights;
  }

  /** Bounds the largest weighted sum of |h| from lag 2^stages on. */
  double tail(int stages, double[] weights) {
    return largestSum(rest.clone(), stages, weights);
  }

  /** As {@link #tail}, up to lag 2^steps only. */
  double coveredTail(int stages, double[] weights) {
    return largestSum(new double[gain.length], stages, weights);
  }

  /** Bounds each output's sum of |h| from lag 2^stages on. */
  double[] tails(int stages) {
    double[] sums = rest.clone();
    addBlocks(sums, stages);
    Arrays.setAll(sums, i -> Double.isNaN(sums[i]) ? Double.POSITIVE_INFINITY : sums[i]);
    return sums;
  }

  /** Bounds each output's sum of |h| over the lags that the steps have covered, from 1 on. */
  double[] coveredTails() {
    double[] sums = new double[gain.length];
    addBlocks(sums, 0);
    return sums;
  }

  private void addBlocks(double[] sum, int stages) {
    for (double[] block : blocks.subList(Math.min(stages, steps()), steps())) {
      Arrays.setAll(sum, i -> sum[i] + block[i]);
    }
  }

  private double largestSum(double[] sum, int stages, double[] weights) {
    addBlocks(sum, stages);
    Arrays.setAll(sum, i -> sum[i] * weights[i]);
    double tail = Norms.max(sum);
    return Double.isNaN(tail) ? Double.POSITIVE_INFINITY : tail;
  }

  /** Takes the next step, unless its power overflows. */
  boolean step() {
    int n = steps();
    BandMatrix power = system.power(n);
    if (!power.isFinite()) {
      return false;
    }
    BandMatrix far = system.c().times(power);
    double[] upper = Norms.absTimes(far, reach);
    double[] lower = Norms.rowSums(far.times(total));
    double terms = Math.sqrt(Math.scalb((double) system.inputs(), n));
    if (rows != null) {
      lower = sumOutright(power, rows);
      upper = lower;
    } else if (gramian != null) {
      double[][] norms = gramian.grow(n).outputs(far);
      for (int i = 0; i < gain.length; i++) {
        lower[i] = Math.max(lower[i], norms[0][i]);
        upper[i] = Math.min(upper[i], terms * norms[1][i]);
      }
    }
    boolean met = 2L << n <= taps;
    for (int i = 0; met && i < gain.length; i++) {
      gain[i] += Double.isFinite(lower[i]) ? lower[i] : 0;
    }
    blocks.add(upper);
    // Later blocks of this length shrink geometrically once the power's norm is below 1.
    double norm = Norms.infinity(power);
    double[] next = norm < 1 ? Norms.rowSums(far.times(power)) : unbounded();
    double factor = norm < 1 ? Norms.max(reach) / (1 - norm) : 1;
    Arrays.setAll(next, i -> next[i] * factor);
    rest = next;
    extend(n, power, terms);
    termSizes = met ? Norms.absTimes(system.c(), reach) : termSizes;
    return true;
  }

  private double[] sumOutright(BandMatrix power, BandMatrix near) {
    BandMatrix far = near.times(power);
    double[] byRow = Norms.rowSums(far.times(columns));
    double[] sums = new double[gain.length];
    for (int i = 0; i < byRow.length; i++) {
      sums[i % sums.length] += byRow[i];
    }
    int thin = Math.min(THIN, THIN_ENTRIES / Math.max(1, system.states()));
    if (columns.columns() < thin && near.rows() == sums.length) {
      columns = columns.beside(power.times(columns));
    } else {
      rows = near.rows() < thin ? near.above(far) : null;
    }
    return sums;
  }

  private void extend(int n, BandMatrix power, double terms) {
    total = total.plus(1, power.times(total));
    double[] later = Norms.absTimes(power, reach);
    Arrays.setAll(reach, i -> reach[i] + later[i]);
    if (columns.columns() == (long) system.inputs() << (n + 1)) {
      System.arraycopy(Norms.rowSums(columns), 0, reach, 0, reach.length);
    } else if (gramian != null) {
      gramian.grow(n + 1);
      for (int i = 0; i < reach.length; i++) {
        double bound = Math.sqrt(2) * terms * gramian.state(i);
        reach[i] = bound < reach[i] ? bound : reach[i];
      }
    }
  }

  private double[] unbounded() {
    double[] bounds = new double[gain.length];
    Arrays.fill(bounds, Double.POSITIVE_INFINITY);
    return bounds;
  }
}
