package io.ssmcascade.engine.cascade;

import io.ssmcascade.engine.cascade.layout.StateScan;
import io.ssmcascade.kernel.DoubleScratch;
import io.ssmcascade.operator.DoubleOperator;
import io.ssmcascade.stream.DoubleDelay;
import java.util.Arrays;
import java.util.List;

/** The literal passes, V[:, j] += M^(2^n)·V[:, j − 2^n], with a delay line for each. */
final class DoublePassScan extends DoubleScan {
  private final DoubleDelay[] delays;

  DoublePassScan(DoubleOperator[] powers, StateScan scan) {
    super(powers, scan.stages());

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

    for (DoubleDelay delay : delays) {
      delay.reset(horizon);
    }
  }

  @Override
  void scan(double[] v, int at, int n, DoubleScratch scratch) {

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
