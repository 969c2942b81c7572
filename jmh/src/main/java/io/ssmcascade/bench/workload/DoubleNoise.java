package io.ssmcascade.bench.workload;

import java.util.Random;

/** Seeded white noise. */
public final class DoubleNoise {
  private DoubleNoise() {}

  public static double[] of(int count) {
    Random random = new Random(count);
    double[] values = new double[count];
    for (int i = 0; i < count; i++) {
      values[i] = (double) random.nextDouble(-1, 1);
    }
    return values;
  }
}
