package io.ssmcascade.engine.cascade;

import io.ssmcascade.engine.cascade.layout.StateScan;
import io.ssmcascade.kernel.DoubleScratch;
import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.operator.DoubleOperator;
import io.ssmcascade.stream.DoubleDelay;
import io.ssmcascade.stream.Outputs;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The top of the tiers: it scans their chunks' totals into states, and remembers the last. */
final class DoubleStates implements DoubleLevel {
  private final DoubleScan scan;

  private final double[] last;

  DoubleStates(StateScan stateScan, DoubleOperator[] powers) {
    scan = DoubleScan.of(stateScan, powers);

    last = new double[scan.m];
  }

  List<DoubleDelay> delays() {
    return scan.delays();
  }

  void reset(long columns) {
    scan.reset(columns);
    Arrays.fill(last, 0);
  }

  boolean follow(@Nullable BandMatrix power) {
    return scan.follow(new ExpiredWindows(last.length, power));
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

  /** Writes the last column, which is the state that the outputs read. */
  void last(double[] x) {
    System.arraycopy(last, 0, x, 0, last.length);
  }

  @Override
  public void state(double[] x, int channel, int channels, boolean withExpired) {
    for (int i = 0; i < x.length; i++) {
      x[i] = last[i * channels + channel];
    }
    if (withExpired) {
      scan.addExpired(x, channel, channels);
    }
  }

  void copyFrom(DoubleStates other) {
    other.last(last);
    scan.copyFrom(other.scan);
  }
}
