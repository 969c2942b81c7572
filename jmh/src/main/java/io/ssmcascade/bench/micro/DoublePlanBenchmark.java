package io.ssmcascade.bench.micro;

import io.ssmcascade.DoubleCascade;
import io.ssmcascade.DoubleWorkspace;
import io.ssmcascade.PlanOptions;
import io.ssmcascade.bench.workload.DoubleNoise;
import io.ssmcascade.bench.workload.Workload;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** Making a plan, and applying it to a whole signal. */
public class DoublePlanBenchmark extends Defaults {
  @Param({"paper", "filter-8", "fir-256"})
  public String workload;

  @Param({"true", "false"})
  public boolean strict;

  public double[] y;
  private double[] u;
  private int length;
  private PlanOptions options;
  private DoubleCascade plan;
  private DoubleWorkspace workspace;

  @Setup
  public void setUp() {
    Workload job = Workload.named(workload);
    PlanOptions chosen = options(strict);
    use(
        DoubleCascade.of(job.system(), job.accuracy(Double.TYPE), chosen),
        chosen,
        DoubleNoise.of(job.length() * job.system().inputs()));
  }

  public DoublePlanBenchmark use(DoubleCascade planned, PlanOptions plannedWith, double[] input) {
    plan = planned;
    options = plannedWith;
    workspace = plan.newWorkspace();
    u = input;
    length = u.length / plan.system().inputs();
    y = new double[length * plan.system().outputs()];
    return this;
  }

  @Benchmark
  public DoubleCascade plan() {
    return DoubleCascade.of(plan.system(), plan.accuracy(), options);
  }

  @Benchmark
  public void apply() {
    plan.apply(u, 0, y, 0, length, workspace);
  }
}
