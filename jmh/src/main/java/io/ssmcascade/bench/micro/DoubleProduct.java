package io.ssmcascade.bench.micro;

import io.ssmcascade.bench.workload.DoubleNoise;
import io.ssmcascade.operator.DoubleOperator;

/** Y += A·X, for whatever matrix a subclass sets up. */
public class DoubleProduct extends Defaults {
  public DoubleOperator a;
  public double[] x;
  public double[] y;
  private int n;

  public DoubleProduct use(DoubleOperator operator, int columns) {
    a = operator;
    n = columns;
    x = DoubleNoise.of(Math.multiplyExact(a.columns(), n));
    y = new double[Math.multiplyExact(a.rows(), n)];
    return this;
  }

  public void product() {
    a.multiplyAdd(x, 0, a.columns(), y, 0, a.rows(), n);
  }
}
