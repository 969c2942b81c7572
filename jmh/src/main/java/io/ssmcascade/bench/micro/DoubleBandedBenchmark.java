package io.ssmcascade.bench.micro;

import io.ssmcascade.bench.workload.Workload;
import io.ssmcascade.operator.DoubleOperator;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** A banded m × m matrix times a block of columns. */
public class DoubleBandedBenchmark extends DoubleProduct {
  @Param("1024")
  public int m;

  @Param({"1", "4", "16"})
  public int halfBandwidth;

  @Param("32")
  public int columns;

  @Setup
  public void setUp() {
    use(DoubleOperator.of(Workload.band(m, halfBandwidth)), columns);
  }

  @Benchmark
  public void multiplyAdd() {
    product();
  }
}
