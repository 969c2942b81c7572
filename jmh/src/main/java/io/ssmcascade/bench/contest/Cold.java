package io.ssmcascade.bench.contest;

import io.ssmcascade.DoubleCascade;
import io.ssmcascade.bench.measure.Fork;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;

/** A fork that times the paper workload's first result. */
public final class Cold {
  /**
   * Milliseconds for the plan and for the first call, and from the JVM's start to that call's end.
   */
  public record Result(double planning, double firstCall, double sinceStart) {}

  private Cold() {}

  public static void main(String[] args) throws IOException {
    Workload paper = Workload.paper();
    double[] u = DoubleKernelContests.noise(paper.length());
    long start = System.nanoTime();
    DoubleCascade plan = DoubleCascade.of(paper.system(), paper.accuracy(double.class));
    long planned = System.nanoTime();
    plan.apply(u, new double[u.length]);
    long done = System.nanoTime();
    Fork.write(
        Path.of(args[0]),
        new Result(
            (planned - start) / 1e6,
            (done - planned) / 1e6,
            ManagementFactory.getRuntimeMXBean().getUptime()));
  }
}
