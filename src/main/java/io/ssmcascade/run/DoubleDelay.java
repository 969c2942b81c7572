package io.ssmcascade.run;

import io.ssmcascade.numerics.Limits;
import java.util.Arrays;

/** A delay line of columns. It grows to its lag only as far as the signal needs. */
final class DoubleDelay {
  private final int rows;
  private final long lag;
  private double[] ring = new double[0];
  private long position;
  private long horizon;

  DoubleDelay(int rows, long lag) {
    this.rows = rows;
    this.lag = lag;
  }

  /** Starts again, for a signal of at most {@code horizon} columns. */
  void reset(long horizon) {
    this.horizon = horizon;
    position = 0;
  }

  /**
   * Takes n columns, and writes to {@code out} those that came one lag before them. Returns how
   * many leading columns have no such past; they are not written.
   */
  int exchange(double[] in, int at, int n, double[] out) {
    int silent = (int) Math.max(0, Math.min(n, lag - position));
    int remembered = (int) Math.min(n, lag);
    for (int j = silent; j < remembered; ) {
      int slot = (int) ((position + j) % lag);
      int run = (int) Math.min(remembered - j, lag - slot);
      System.arraycopy(ring, slot * rows, out, j * rows, run * rows);
      j += run;
    }
    if (n > remembered) {
      System.arraycopy(in, at, out, remembered * rows, (n - remembered) * rows);
    }
    int needed = (int) Math.max(0, Math.min(n, horizon - lag - position));
    for (int j = n - remembered; j < needed; ) {
      long slot = (position + j) % lag;
      int run = (int) Math.min(needed - j, lag - slot);
      reserve((slot + run) * rows);
      System.arraycopy(in, at + j * rows, ring, (int) slot * rows, run * rows);
      j += run;
    }
    position += n;
    return silent;
  }

  private void reserve(long values) {
    if (values > ring.length) {
      long doubled = Math.min(2L * ring.length, Math.min(lag * rows, Limits.HISTORY));
      ring = Arrays.copyOf(ring, Math.toIntExact(Math.max(values, doubled)));
    }
  }
}
