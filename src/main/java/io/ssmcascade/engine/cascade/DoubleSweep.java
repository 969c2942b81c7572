package io.ssmcascade.engine.cascade;

import io.ssmcascade.kernel.DoubleScratch;
import io.ssmcascade.operator.DoubleOperator;
import io.ssmcascade.packing.DoubleRounding;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The sweep: under two products for each column. Going up, each odd column of a level takes in its
 * even neighbour, and the odd columns form the next level. Coming down, each even column takes in
 * the finished state before it. The top level does nothing, so a window's last column keeps that
 * window's own total, and the next window starts from it: lags up to W are kept, and none past 2W.
 * For a growing system the top level may instead carry each such state on to the next.
 */
final class DoubleSweep extends DoubleScan {
  /** For each level, an even column that waits for its neighbour. */
  private final double[] totals;

  /** For each level, the state at its last odd column. */
  private final double[] states;

  private final boolean carries;
  private @Nullable ExpiredWindows old;

  /** What the old windows leave at a position, which is found once for all channels. */
  private double[] expired = {};

  private long expiredAt;

  DoubleSweep(DoubleOperator[] powers, int stages, boolean carries) {
    super(powers, stages);
    this.carries = carries;
    totals = new double[stages * m];
    states = new double[(carries ? stages + 1 : stages) * m];
  }

  @Override
  void reset(long horizon) {
    position = 0;
    expiredAt = 0;
    if (old != null) {
      Arrays.fill(old.older, 0);
      Arrays.fill(old.last, 0);
    }
  }

  @Override
  boolean follow(ExpiredWindows windows) {
    old = windows;
    return true;
  }

  @Override
  void addExpired(double[] x, int channel, int channels) {
    if (old == null || position >> stages < 2) {
      return;
    }
    if (expiredAt != position) {
      expired = advanced(old);
      expiredAt = position;
    }
    for (int i = 0; old.forgets() && i < x.length; i++) {
      if (!Double.isFinite(expired[i * channels + channel])) {
        return;
      }
    }
    for (int i = 0; i < x.length; i++) {
      x[i] += expired[i * channels + channel];
    }
  }

  /** Takes a state over one window, in two halves, and then over the columns of the current one. */
  private double[] advanced(ExpiredWindows windows) {
    double[] left = new double[m];
    for (int i = 0; i < m; i++) {
      DoubleRounding.round(windows.older[i], left, i);
    }
    left = stages == 0 ? times(0, left) : times(stages - 1, times(stages - 1, left));
    for (int level = 0; level < stages; level++) {
      left = (position >> level & 1) == 1 ? times(level, left) : left;
    }
    return left;
  }

  private double[] times(int level, double[] x) {
    double[] y = new double[m];
    powers[level].multiplyAdd(x, y);
    return y;
  }

  @Override
  void scan(double[] v, int at, int n, DoubleScratch scratch) {
    sweep(0, position, v, at, m, n);
    position += n;
  }

  /** Sweeps n columns, ld apart, of which the first is number {@code first} of its level. */
  private void sweep(int level, long first, double[] v, int at, int ld, int n) {
    if (level == stages) {
      if (carries) {
        carry(first, v, at, ld, n);
      } else {
        endWindows(v, at, ld, n);
      }
      return;
    }
    DoubleOperator power = powers[level];
    int saved = level * m;
    int odd = (int) (first & 1);
    int pairs = (n - odd) / 2;
    boolean endsEven = (n - odd) % 2 == 1;
    int last = at + (n - 1) * ld;
    if (odd == 1) {
      power.multiplyAdd(totals, saved, m, v, at, m, 1);
    }
    toNext(power, v, at + odd * ld, ld, pairs);
    if (endsEven) {
      System.arraycopy(v, last, totals, saved, m);
    }
    if (pairs + odd > 0) {
      sweep(
          level + 1, first >> 1, v, at + (1 - odd) * ld, pairs + odd > 1 ? 2 * ld : m, pairs + odd);
    }
    if (odd == 0 && first > 0) {
      power.multiplyAdd(states, saved, m, v, at, m, 1);
    }
    toNext(power, v, at + (1 - odd) * ld, ld, (n - 1 + odd) / 2);
    if (!endsEven) {
      System.arraycopy(v, last, states, saved, m);
    }
  }

  /** Adds the power times every second column to the column after it. */
  private static void toNext(DoubleOperator power, double[] v, int at, int ld, int count) {
    if (count > 0) {
      power.multiplyAdd(v, at, 2 * ld, v, at + ld, 2 * ld, count);
    }
  }

  private void carry(long first, double[] v, int at, int ld, int n) {
    for (int j = 0; j < n; j++) {
      if (first + j > 0) {
        powers[stages].multiplyAdd(states, stages * m, m, v, at + j * ld, m, 1);
      }
      System.arraycopy(v, at + j * ld, states, stages * m, m);
    }
  }

  private void endWindows(double[] v, int at, int ld, int n) {
    ExpiredWindows windows = old;
    for (int j = windows == null ? n : n - windows.needed(n); windows != null && j < n; j++) {
      windows.shift();
      for (int i = 0; i < m; i++) {
        windows.last[i] = v[at + j * ld + i];
      }
    }
  }

  @Override
  void copyFrom(DoubleScan other) {
    super.copyFrom(other);
    DoubleSweep from = (DoubleSweep) other;
    expiredAt = 0;
    System.arraycopy(from.totals, 0, totals, 0, totals.length);
    System.arraycopy(from.states, 0, states, 0, states.length);
    if (old != null && from.old != null) {
      old.older = from.old.older.clone();
      old.last = from.old.last.clone();
    }
  }
}
