package io.ssmcascade.bench.contest;

import io.ssmcascade.DoubleCascade;
import io.ssmcascade.PlanOptions;
import io.ssmcascade.bench.measure.Contender;
import io.ssmcascade.bench.measure.Contest;
import io.ssmcascade.bench.micro.DoublePlanBenchmark;
import io.ssmcascade.bench.micro.DoubleStreamBenchmark;
import io.ssmcascade.bench.peer.DoubleNative;
import io.ssmcascade.bench.peer.DoubleOverlapSave;
import io.ssmcascade.bench.peer.DoubleRecurrence;
import io.ssmcascade.bench.workload.DoubleNoise;
import io.ssmcascade.bench.workload.Workload;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** Our ways to run a workload. */
record DoubleJobs(Workload workload, DoubleCascade plan, PlanOptions options, double[] u) {
  static final ExecutorService HELPER =
      Executors.newSingleThreadExecutor(
          task -> {
            Thread thread = new Thread(task);
            thread.setDaemon(true);
            return thread;
          });

  static DoubleJobs of(Workload workload, PlanOptions options) {
    return new DoubleJobs(
        workload,
        DoubleCascade.of(workload.system(), workload.accuracy(Double.TYPE), options),
        options,
        DoubleNoise.of(workload.length() * workload.system().inputs()));
  }

  static DoubleJobs of(Workload workload) {
    return of(workload, PlanOptions.DEFAULT);
  }

  DoubleJobs on(double[] input) {
    return new DoubleJobs(workload, plan, options, input);
  }

  int length() {
    return u.length / plan.system().inputs();
  }

  double[] newOutput() {
    return new double[length() * plan.system().outputs()];
  }

  Contest contest(Contender ours) {
    return new Contest(ours, Contest.Work.samples(length()), agreement(workload));
  }

  /**
   * The tolerance is relative to the gain, which is up to √L times an output for noise. The
   * recurrence rounds Ā, and so its lag k, by k units in the last place, of which √L build up.
   */
  static double agreement(Workload workload) {
    return Math.sqrt(workload.length())
        * (workload.tolerance(Double.TYPE) + 64 * Math.ulp((double) 1));
  }

  Contender oneCall() {
    DoublePlanBenchmark job = new DoublePlanBenchmark().use(plan, options, u);
    return Contender.of(job::apply, DoubleNative.answer(job.y)).noting(method());
  }

  Contender planning() {
    return Contender.unchecked(new DoublePlanBenchmark().use(plan, options, u)::plan);
  }

  /** Returns what a plan says of itself, less what the contest's name says. */
  private String method() {
    String[] parts = plan.toString().split("; ");
    return parts[parts.length - 1];
  }

  Contender onTwoThreads() {
    double[] y = newOutput();
    return Contender.of(() -> plan.apply(u, y, HELPER, 2), DoubleNative.answer(y));
  }

  Contender streamed(int piece) {
    DoubleStreamBenchmark job = new DoubleStreamBenchmark().use(plan, u, piece);
    return Contender.of(job::process, DoubleNative.answer(job.y)).noting(method());
  }

  Contender recurrence() {
    return DoubleRecurrence.inC(
        plan.system(), u, plan.system().outputs() == plan.system().states());
  }

  DoubleOverlapSave convolution(int mostTaps) {
    return new DoubleOverlapSave(plan.system(), workload.tolerance(Double.TYPE), mostTaps, u);
  }
}
