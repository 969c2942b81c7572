package io.ssmcascade.engine.cascade;

import io.ssmcascade.engine.cascade.layout.StateScan;
import io.ssmcascade.kernel.DoubleScratch;
import io.ssmcascade.operator.DoubleOperator;
import io.ssmcascade.stream.DoubleDelay;
import java.util.List;

/** Turns columns v_j, in place and piece by piece, into the states x_j = Σ M^(j−k)·v_k. */
abstract class DoubleScan {
  /** M^(2^n) for each stage n. */
  final DoubleOperator[] powers;

  final int stages;
  final int m;

  /** The number of columns scanned so far. */
  long position;

  DoubleScan(DoubleOperator[] powers, int stages) {
    this.powers = powers;
    this.stages = stages;
    m = powers[0].rows();
  }

  static DoubleScan of(StateScan stateScan, DoubleOperator[] powers) {
    return switch (stateScan.method()) {
      case SWEEP -> new DoubleSweep(powers, stateScan.swept(), stateScan.carries());
      case WINDOWED_SWEEP -> new DoubleWindowedSweep(powers, stateScan);
      case PASSES, WINDOWED_PASSES -> new DoublePassScan(powers, stateScan);
    };
  }

  /** Returns the lines that hold its history. */
  List<DoubleDelay> delays() {
    return List.of();
  }

  /** Starts from a zero state, for at most {@code horizon} columns. */
  abstract void reset(long horizon);

  /** Copies all that a scan of the same kind remembers, but for its delay lines. */
  void copyFrom(DoubleScan other) {
    position = other.position;
  }

  /** Keeps what the window lets go from now on, and returns whether this scan can. */
  boolean follow(ExpiredWindows old) {
    return false;
  }

  /** Adds what it has kept so to the last column of one of so many interleaved channels. */
  void addExpired(double[] x, int channel, int channels) {}

  /** Scans the next n columns, which are contiguous. */
  abstract void scan(double[] v, int at, int n, DoubleScratch scratch);
}
