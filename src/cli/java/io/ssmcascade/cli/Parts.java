package io.ssmcascade.cli;

import io.ssmcascade.cli.data.Signal;
import java.io.IOException;

/**
 * A complex signal as a real one, with two columns for each. A real signal gets imaginary parts of
 * zero.
 */
record Parts(Signal whole) implements Signal {
  @Override
  public long length() {
    return whole.length();
  }

  @Override
  public int columns() {
    return 2 * whole.columns();
  }

  @Override
  public double[] read(long from, int count) throws IOException {
    double[] values = whole.read(from, count);
    if (whole.isComplex()) {
      return values;
    }
    double[] pairs = new double[count * columns()];
    for (int i = 0; i < pairs.length / 2; i++) {
      pairs[2 * i] = values[i];
    }
    return pairs;
  }

  @Override
  public void close() {
    // The whole signal is closed by its owner.
  }
}
