package io.ssmcascade.bench.measure;

import java.util.List;

/** Times jobs in short turns, so that noise which lasts longer falls on all alike. */
public final class Turns {
  private Turns() {}

  /** Returns each job's nanoseconds for a call, by round. */
  static double[][] time(List<Runnable> jobs, int rounds, int millis) {
    double[][] nanos = new double[jobs.size()][rounds];
    for (int round = 0; round < rounds; round++) {
      for (int i = 0; i < jobs.size(); i++) {
        nanos[i][round] = turn(jobs.get(i), millis);
      }
    }
    return nanos;
  }

  /** Returns the nanoseconds of one call, over a turn of at least this long. */
  public static double turn(Runnable job, int millis) {
    long turn = millis * 1_000_000L;
    // Another job has just had the caches, which matters only to a short call.
    long start = System.nanoTime();
    job.run();
    long elapsed = System.nanoTime() - start;
    if (elapsed > turn) {
      return elapsed;
    }
    long calls = 0;
    start = System.nanoTime();
    do {
      // Ever more calls share one reading of the clock.
      for (long batch = 1 + calls / 8; batch > 0; batch--, calls++) {
        job.run();
      }
      elapsed = System.nanoTime() - start;
    } while (elapsed < turn);
    return (double) elapsed / calls;
  }
}
