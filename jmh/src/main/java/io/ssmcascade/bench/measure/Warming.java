package io.ssmcascade.bench.measure;

import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;

/** Warms a job up, and counts what it allocates. */
public final class Warming {
  private static final long LONGEST_NANOS = 4_000_000_000L;
  private static final long SLICE_NANOS = 60_000_000;

  private Warming() {}

  /** Returns the bytes that one call allocates. */
  public static long allocated(Runnable job) {
    var threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
    long before = threads.getCurrentThreadAllocatedBytes();
    job.run();
    return threads.getCurrentThreadAllocatedBytes() - before;
  }

  /**
   * Runs a job until it has stopped getting faster and the compilers rest. Returns its last time.
   */
  static double settle(Runnable job) {
    CompilationMXBean compilers = ManagementFactory.getCompilationMXBean();
    long end = System.nanoTime() + LONGEST_NANOS;
    double last = Double.POSITIVE_INFINITY;
    for (int calm = 0; calm < 2 && System.nanoTime() < end; ) {
      long compiling = compilers.getTotalCompilationTime();
      long start = System.nanoTime();
      int calls = 0;
      do {
        job.run();
        calls++;
      } while (System.nanoTime() - start < SLICE_NANOS);
      double nanos = (double) (System.nanoTime() - start) / calls;
      boolean resting = compilers.getTotalCompilationTime() - compiling <= 2 + nanos / 2e7;
      calm = !resting ? 0 : nanos > 5 * SLICE_NANOS ? 2 : nanos > 0.9 * last ? calm + 1 : 0;
      last = nanos;
    }
    return last;
  }
}
