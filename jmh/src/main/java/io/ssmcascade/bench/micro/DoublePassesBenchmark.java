package io.ssmcascade.bench.micro;

import io.ssmcascade.bench.workload.DoubleNoise;
import io.ssmcascade.bench.workload.Workload;
import io.ssmcascade.operator.DoublePowers;
import io.ssmcascade.operator.Matrix;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** The paper's passes, in place, on a block of m rows that holds so many values. */
public class DoublePassesBenchmark extends Defaults {
  @Param({"2", "8", "100"})
  public int m;

  @Param("8")
  public int stages;

  @Param("65536")
  public int values;

  public DoublePowers powers;
  public double[] input;
  public double[] v;
  public Refill refill;
  private int length;

  @Setup
  public void setUp() {
    use(Workload.nearlyOrthogonal(m), stages, values / m);
  }

  public DoublePassesBenchmark use(Matrix a, int passes, int columns) {
    m = a.rows();
    length = columns;
    powers = DoublePowers.of(a, passes);
    input = DoubleNoise.of(Math.multiplyExact(m, length));
    v = new double[input.length];
    refill = new Refill(passes);
    return this;
  }

  @Benchmark
  public void passes() {
    if (refill.isDue()) {
      System.arraycopy(input, 0, v, 0, v.length);
    }
    powers.passes(v, 0, m, length);
  }
}
