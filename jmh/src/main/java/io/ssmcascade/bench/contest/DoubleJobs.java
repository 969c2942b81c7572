package io.ssmcascade.bench.contest;

import io.ssmcascade.DoubleCascade;
import io.ssmcascade.DoubleStream;
import io.ssmcascade.DoubleWorkspace;
import io.ssmcascade.PlanOptions;
import io.ssmcascade.bench.measure.Contender;
import io.ssmcascade.bench.measure.Contest;
import io.ssmcascade.bench.peer.DoubleNative;
import io.ssmcascade.bench.peer.DoubleOverlapSave;
import io.ssmcascade.bench.peer.DoubleRecurrence;
import io.ssmcascade.bench.workload.DoubleNoise;
import io.ssmcascade.bench.workload.Workload;
import java.util.Locale;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** Our ways to run a workload. */
record DoubleJobs(Workload workload, DoubleCascade plan, double[] u) {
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
        DoubleNoise.of(workload.length() * workload.system().inputs()));
  }

  static DoubleJobs of(Workload workload) {
    return of(workload, PlanOptions.DEFAULT);
  }

  DoubleJobs on(double[] input) {
    return new DoubleJobs(workload, plan, input);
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
    double[] y = newOutput();
    DoubleWorkspace workspace = plan.newWorkspace();
    return Contender.of(() -> plan.apply(u, 0, y, 0, length(), workspace), DoubleNative.answer(y))
        .noting(
            plan.stages()
                + " stages, "
                + plan.schedule().name().toLowerCase(Locale.ROOT)
                + (plan.chunkSizes().isEmpty() ? "" : " " + plan.chunkSizes()));
  }

  Contender onTwoThreads() {
    double[] y = newOutput();
    return Contender.of(() -> plan.apply(u, y, HELPER, 2), DoubleNative.answer(y));
  }

  /** For one input and one output. */
  Contender streamed(int piece) {
    double[] y = newOutput();
    DoubleStream stream = plan.newStream();
    Runnable job =
        () -> {
          stream.reset();
          for (int at = 0; at < y.length; at += piece) {
            stream.process(u, at, y, at, piece);
          }
        };
    return Contender.of(job, DoubleNative.answer(y));
  }

  Contender recurrence() {
    return DoubleRecurrence.inC(
        plan.system(), u, plan.system().outputs() == plan.system().states());
  }

  DoubleOverlapSave convolution(int mostTaps) {
    return new DoubleOverlapSave(plan.system(), workload.tolerance(Double.TYPE), mostTaps, u);
  }
}
