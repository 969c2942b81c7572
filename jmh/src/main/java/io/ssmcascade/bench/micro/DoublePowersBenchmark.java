package io.ssmcascade.bench.micro;

import io.ssmcascade.bench.workload.Workload;
import io.ssmcascade.operator.DoublePowers;
import io.ssmcascade.operator.Matrix;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** The powers of a dense matrix by repeated squaring, packed for the kernels. */
public class DoublePowersBenchmark extends Defaults {
  @Param({"16", "100"})
  public int m;

  @Param("8")
  public int stages;

  private Matrix a;

  @Setup
  public void setUp() {
    a = Workload.nearlyOrthogonal(m);
  }

  @Benchmark
  public DoublePowers square() {
    return DoublePowers.of(a, stages);
  }
}
