package io.ssmcascade.run;

import io.ssmcascade.kernel.DoubleScratch;
import io.ssmcascade.operator.DoubleOperator;
import io.ssmcascade.plan.StateScan;
import java.util.Arrays;
import java.util.List;

/** The literal passes, V[:, j] += M^(2^n)·V[:, j − 2^n], with a delay line for each. */
final class DoublePassScan extends DoubleScan {
  private final DoubleDelay[] delays;
  private final DoubleFreeResponse free;
  private final boolean windowed;

  DoublePassScan(DoubleOperator[] powers, StateScan scan) {
    super(powers, scan.stages());
    windowed = scan.isWindowed();
    free = new DoubleFreeResponse(powers, stages);
    delays = new DoubleDelay[stages];
    Arrays.setAll(delays, n -> new DoubleDelay(m, 1L << n, scan.log2Chunk()));
  }

  @Override
  List<DoubleDelay> delays() {
    return List.of(delays);
  }

  @Override
  void reset(long horizon) {
    position = 0;
    free.stop();
    for (DoubleDelay delay : delays) {
      delay.reset(horizon);
    }
  }

  @Override
  void start(double[] state) {
    free.start(state);
  }

  @Override
  void scan(double[] v, int at, int n, DoubleScratch scratch) {
    // The initial state enters as an input, again in each window where it should last.
    long window = 1L << stages;
    for (long j = -position & (window - 1); j < n && free.isActive(); j += window) {
      powers[0].multiplyAdd(free.state(), 0, m, v, at + (int) j * m, m, 1);
      if (windowed) {
        free.stop();
      } else {
        free.advance();
      }
    }
    double[] delayed = scratch.take(m * n);
    try {
      for (int stage = 0; stage < stages; stage++) {
        int silent = delays[stage].exchange(v, at, n, delayed);
        powers[stage].multiplyAdd(delayed, silent * m, m, v, at + silent * m, m, n - silent);
      }
    } finally {
      scratch.release();
    }
    position += n;
  }
}
