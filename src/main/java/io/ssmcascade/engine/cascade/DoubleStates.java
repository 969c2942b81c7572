package io.ssmcascade.engine.cascade;

import io.ssmcascade.engine.cascade.layout.StateScan;
import io.ssmcascade.kernel.DoubleScratch;
import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.operator.DoubleOperator;
import io.ssmcascade.packing.DoubleRounding;
import io.ssmcascade.stream.DoubleDelay;
import io.ssmcascade.stream.Outputs;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The top of the tiers: it scans their chunks' totals into states, and remembers the last. */
final class DoubleStates implements DoubleLevel {
  private final DoubleScan scan;

  private final double[] last;

  /** Whether {@link #last} is an initial state, which the first column is yet to take in. */
  private boolean starts;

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
    starts = false;
  }

  /** Puts one of so many interleaved channels at a state, before the first column. */
  void start(BandMatrix state, int channel, int channels) {
    for (int i = 0; i < state.rows(); i++) {
      DoubleRounding.round(state.get(i, 0), last, i * channels + channel);
    }
    starts = true;
  }

  boolean follow(@Nullable BandMatrix power) {
    return scan.follow(new ExpiredWindows(last.length, power));
  }

  /** Scans n columns in place. */
  void scan(double[] v, int at, int n, DoubleScratch scratch) {
    if (starts) {
      scan.powers[0].multiplyAdd(last, 0, last.length, v, at, last.length, 1);
      starts = false;
    }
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
  public BandMatrix state(int channel, int channels, boolean withExpired) {
    double[] x = new double[last.length / channels];
    for (int i = 0; i < x.length; i++) {
      x[i] = last[i * channels + channel];
    }
    if (withExpired) {
      scan.addExpired(x, channel, channels);
    }
    return BandMatrix.of(x.length, 1, (i, j) -> x[i]);
  }

  void copyFrom(DoubleStates other) {
    other.last(last);
    starts = other.starts;
    scan.copyFrom(other.scan);
  }
}
