package io.ssmcascade.engine.cascade;

import io.ssmcascade.engine.cascade.layout.StateScan;
import io.ssmcascade.kernel.DoubleScratch;
import io.ssmcascade.operator.DoubleOperator;
import io.ssmcascade.stream.DoubleDelay;
import java.util.List;

/**
 * The sweep with an exact window. What the sweep keeps too much of is M^W times the states that the
 * previous window had without its carry, and a second sweep over the delayed input finds those.
 */
final class DoubleWindowedSweep extends DoubleScan {
  private final DoubleSweep current;
  private final DoubleSweep previous;
  private final DoubleDelay delay;

  DoubleWindowedSweep(DoubleOperator[] powers, StateScan scan) {
    super(powers, scan.stages());
    current = new DoubleSweep(powers, stages, false);
    previous = new DoubleSweep(powers, stages, false);
    delay = new DoubleDelay(m, 1L << stages, scan.log2Chunk());
  }

  @Override
  List<DoubleDelay> delays() {
    return List.of(delay);
  }

  @Override
  void reset(long horizon) {
    position = 0;
    current.reset(horizon);
    delay.reset(horizon);
  }

  @Override
  void scan(double[] v, int at, int n, DoubleScratch scratch) {

    long window = 1L << stages;
    double[] delayed = scratch.take(m * n);
    try {
      int j = delay.exchange(v, at, n, delayed);
      current.scan(v, at, n, scratch);
      while (j < n) {
        long phase = (position + j) & (window - 1);
        int count = (int) Math.min(n - j, window - phase);
        if (phase == 0) {
          previous.reset(window);
        }
        // A window's last column is its own total, which is exact already.
        int excess = phase + count == window ? count - 1 : count;
        for (int i = j * m; i < (j + excess) * m; i++) {
          delayed[i] = -delayed[i];
        }
        if (excess > 0) {
          previous.scan(delayed, j * m, excess, scratch);
          powers[stages].multiplyAdd(delayed, j * m, m, v, at + j * m, m, excess);
        }
        j += count;
      }
    } finally {
      scratch.release();
    }
    position += n;
  }

  @Override
  void copyFrom(DoubleScan other) {
    super.copyFrom(other);
    current.copyFrom(((DoubleWindowedSweep) other).current);
    previous.copyFrom(((DoubleWindowedSweep) other).previous);
  }
}
