package io.ssmcascade.bench.micro;

import io.ssmcascade.bench.workload.Workload;
import io.ssmcascade.operator.DoubleOperator;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** A dense m × m matrix times a block of columns. */
public class DoubleDenseBenchmark extends DoubleProduct {
  @Param({"16", "100"})
  public int m;

  @Param("4096")
  public int columns;

  @Setup
  public void setUp() {
    use(DoubleOperator.of(Workload.noise(m, m)), columns);
  }

  @Benchmark
  public void multiplyAdd() {
    product();
  }
}
