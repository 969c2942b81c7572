package io.ssmcascade.bench.contest;

import io.ssmcascade.Accuracy;
import io.ssmcascade.DoubleCascade;
import io.ssmcascade.PlanOptions;
import io.ssmcascade.bench.measure.Fork;
import io.ssmcascade.bench.measure.Warming;
import io.ssmcascade.bench.workload.DoubleNoise;
import io.ssmcascade.bench.workload.Workload;
import io.ssmcascade.model.StateSpace;
import io.ssmcascade.operator.DoubleOperator;
import io.ssmcascade.operator.Matrix;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;

/** A fork that measures what comes before the first result. Arguments: result file, and a mode. */
public final class FirstResult {
  private static final int CALLS = 500;
  private static final long WARM_NANOS = 8_000_000_000L;

  /** What is measured, in milliseconds unless it says otherwise. */
  public enum Mode {
    /** From the JVM's start to the paper workload's first result, and to its 500th. */
    COLD,
    /** To the first result alone, on a strict plan. */
    STRICT,
    /** The same on the fastest plan. */
    FASTEST,
    /** Warm planning of paper, and of all the channels of layer. */
    PLANNING,
    /** Heat planned and run, warm, and one recurrence over its signal on our banded kernel. */
    HEAT,
    /** Heat planned and run, and the same with four times the states. */
    LONGER_HEAT,
    /** Megabytes allocated in planning diagonals of 2^17 and 2^20 states. */
    DIAGONAL
  }

  private FirstResult() {}

  public static void main(String[] args) throws IOException {
    double[] result =
        switch (Mode.valueOf(args[1])) {
          case COLD -> cold(PlanOptions.DEFAULT, CALLS);
          case STRICT -> cold(PlanOptions.DEFAULT, 1);
          case FASTEST -> cold(PlanOptions.FASTEST, 1);
          case PLANNING -> {
            List<Workload> layer = Workload.layer();
            Workload paper = Workload.paper();
            yield best(() -> plan(paper), () -> layer.forEach(FirstResult::plan));
          }
          case HEAT -> best(whole(Workload.heat()), recurrence(Workload.heat()));
          case LONGER_HEAT -> best(whole(Workload.heat()), whole(Workload.heat(4 * 4096)));
          case DIAGONAL -> new double[] {diagonal(1 << 17), diagonal(1 << 20)};
        };
    Fork.write(Path.of(args[0]), result);
  }

  private static DoubleCascade plan(Workload workload) {
    return DoubleCascade.of(workload.system(), workload.accuracy(double.class));
  }

  private static double[] cold(PlanOptions options, int calls) {
    Workload paper = Workload.paper();
    double[] u = DoubleNoise.of(paper.length());
    double[] y = new double[u.length];
    DoubleCascade plan = DoubleCascade.of(paper.system(), paper.accuracy(double.class), options);
    plan.apply(u, y);
    long first = System.currentTimeMillis();
    for (int call = 1; call < calls; call++) {
      plan.apply(u, y);
    }
    long last = System.currentTimeMillis();
    long start = ManagementFactory.getRuntimeMXBean().getStartTime();
    return new double[] {first - start, last - start};
  }

  /** Runs the jobs in turn, at least three times, and returns each one's best. */
  private static double[] best(Runnable... jobs) {
    double[] best = new double[jobs.length];
    Arrays.fill(best, Double.POSITIVE_INFINITY);
    long begun = System.nanoTime();
    for (int round = 0; round < 3 || System.nanoTime() - begun < WARM_NANOS; round++) {
      for (int i = 0; i < jobs.length; i++) {
        // A short job is repeated, so that it too gets a share of the time.
        long turn = System.nanoTime();
        do {
          long start = System.nanoTime();
          jobs[i].run();
          best[i] = Math.min(best[i], (System.nanoTime() - start) / 1e6);
        } while (System.nanoTime() - turn < WARM_NANOS / 16);
      }
    }
    return best;
  }

  private static Runnable whole(Workload workload) {
    double[] u = DoubleNoise.of(workload.length());
    double[] y = new double[u.length];
    return () -> plan(workload).apply(u, y);
  }

  private static Runnable recurrence(Workload heat) {
    DoubleOperator a = DoubleOperator.of(heat.system().a());
    int m = a.rows();
    double[] u = DoubleNoise.of(heat.length());
    double[] y = new double[u.length];
    double[] x = new double[2 * m];
    return () -> {
      Arrays.fill(x, 0);
      for (int l = 0; l < u.length; l++) {
        int next = l % 2 * m;
        Arrays.fill(x, next, next + m, 0);
        x[next + m / 2] = u[l];
        a.multiplyAdd(x, m - next, m, x, next, m, 1);
        y[l] = x[next + m / 2 + 16];
      }
    };
  }

  private static double diagonal(int m) {
    StateSpace system =
        StateSpace.of(
            Matrix.banded(m, m, 0, 0, (i, j) -> 0.99 * Math.cos(i)),
            Workload.noise(m, 1),
            Workload.noise(1, m),
            Matrix.of(1, 1, (i, j) -> 0));
    return Warming.allocated(() -> DoubleCascade.of(system, Accuracy.tolerance(1e-10))) / 1e6;
  }
}
