package io.ssmcascade.bench.measure;

import java.util.List;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.Options;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** The one JMH benchmark. Each iteration runs the next job, so that noise falls on all alike. */
@State(Scope.Thread)
public class Turns {
  private static List<Runnable> jobs = List.of();
  private static int turn;

  private Runnable job = () -> {};

  @Setup(Level.Iteration)
  public void next() {
    job = jobs.get(turn++ % jobs.size());
  }

  @Benchmark
  public void call() {
    job.run();
  }

  /** Returns each job's nanoseconds for a call, by round. The caller is already a fork. */
  static double[][] time(List<Runnable> contenders, int rounds, int millis) throws RunnerException {
    jobs = contenders;
    turn = 0;
    Options options =
        new OptionsBuilder()
            .include(Turns.class.getName())
            .forks(0)
            .mode(Mode.AverageTime)
            .timeUnit(TimeUnit.NANOSECONDS)
            .warmupIterations(0)
            .measurementIterations(rounds * contenders.size())
            .measurementTime(TimeValue.milliseconds(millis))
            .syncIterations(false)
            .shouldFailOnError(true)
            .verbosity(VerboseMode.SILENT)
            .build();
    double[][] nanos = new double[contenders.size()][rounds];
    int i = 0;
    for (IterationResult result :
        new Runner(options)
            .runSingle()
            .getBenchmarkResults()
            .iterator()
            .next()
            .getIterationResults()) {
      nanos[i % nanos.length][i / nanos.length] = result.getPrimaryResult().getScore();
      i++;
    }
    jobs = List.of();
    return nanos;
  }
}
