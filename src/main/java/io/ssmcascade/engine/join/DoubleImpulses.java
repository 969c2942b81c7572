package io.ssmcascade.engine.join;

import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.numerics.Cancellation;
import io.ssmcascade.stream.DoubleEngine;
import io.ssmcascade.stream.DoubleRun;

/** Sums the magnitudes of an engine's impulse responses. */
final class DoubleImpulses {
  /** The values that are computed at a time. */
  private static final int BLOCK = 1 << 12;

  private DoubleImpulses() {}

  /**
   * Returns a column with each output's sum over all inputs and the first lags.
   *
   * @param discounts for each output, what is taken off every magnitude, down to no less than zero
   */
  static BandMatrix sums(DoubleEngine engine, long lags, BandMatrix discounts) {
    DoubleRun run = engine.newRun(1, false);
    int q = run.outputs;
    int most = Math.max(1, BLOCK / Math.max(run.inputs, q));
    double[] u = new double[most * run.inputs];
    double[] y = new double[most * q];
    BandMatrix sums = new BandMatrix(q, 1);
    for (int j = 0; j < run.inputs; j++) {
      run.reset(lags);
      u[j] = 1;
      while (run.position() < lags) {
        Cancellation.check();
        int count = (int) Math.min(most, lags - run.position());
        run.process(u, 0, y, 0, count);
        u[j] = 0;
        for (int i = 0; i < q; i++) {
          double sum = sums.get(i, 0);
          double discount = discounts.get(i, 0);
          for (int l = 0; l < count; l++) {
            sum += Math.max(0, Math.abs(y[l * q + i]) - discount);
          }
          sums.set(i, 0, sum);
        }
      }
    }
    return sums;
  }
}
