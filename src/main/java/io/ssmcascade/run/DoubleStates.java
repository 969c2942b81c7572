package io.ssmcascade.run;

import io.ssmcascade.kernel.DoubleScratch;
import io.ssmcascade.operator.DoubleOperator;
import io.ssmcascade.plan.StateScan;
import java.util.Arrays;
import java.util.List;

/** The top of the tiers: it scans their chunks' totals into states, and remembers the last. */
final class DoubleStates implements DoubleLevel {
  private final DoubleScan scan;
  private final boolean windowed;
  private final double[] last;

  DoubleStates(StateScan stateScan, DoubleOperator[] powers) {
    scan = DoubleScan.of(stateScan, powers);
    windowed = stateScan.isWindowed();
    last = new double[scan.m];
  }

  List<DoubleDelay> delays() {
    return scan.delays();
  }

  void reset(long columns) {
    // One more, for an initial state that enters as a column.
    scan.reset(columns == Long.MAX_VALUE ? columns : columns + 1);
    Arrays.fill(last, 0);
  }

  /**
   * After a reset, sets the state. If {@code readAtOnce}, it is the first of the window's states.
   */
  void start(double[] state, boolean readAtOnce) {
    System.arraycopy(state, 0, last, 0, last.length);
    if (windowed && readAtOnce) {
      scan.scan(last, 0, 1, DoubleScratch.get());
    } else {
      scan.start(state);
    }
  }

  /** Scans n columns in place. */
  void scan(double[] v, int at, int n, DoubleScratch scratch) {
    scan.scan(v, at, n, scratch);
    System.arraycopy(v, at + (n - 1) * last.length, last, 0, last.length);
  }

  @Override
  public void advance(double[] in, int n, double[] out, Outputs wanted, DoubleScratch scratch) {
    System.arraycopy(in, 0, out, last.length, n * last.length);
    scan(out, last.length, n, scratch);
  }

  @Override
  public void state(double[] x) {
    System.arraycopy(last, 0, x, 0, last.length);
  }
}
