package io.ssmcascade.bench.measure;

import io.ssmcascade.machine.Warmup;
import java.lang.management.ManagementFactory;
import java.util.function.LongSupplier;

/** Warms a job up, and counts what it allocates. */
public final class Warming {
  private static final long LONGEST_NANOS = 6_000_000_000L;

  /** A slow job may run steadily for a while before the compiler is asked for its methods. */
  private static final long SHORTEST_NANOS = 300_000_000;

  private static final long SLICE_NANOS = 60_000_000;

  /** Bytes a nanosecond. A kernel that is not yet compiled allocates many times as fast. */
  private static final double BOXING_RATE = 0.01;

  private Warming() {}

  /** Returns the bytes that one call allocates. */
  public static long allocated(Runnable job) {
    var threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
    long before = threads.getCurrentThreadAllocatedBytes();
    job.run();
    return threads.getCurrentThreadAllocatedBytes() - before;
  }

  /**
   * Runs a job until it is warm, and returns its last time. It is warm when it has stopped getting
   * faster, runs no scalar twin, boxes no vectors, and leaves the compiler's threads idle.
   */
  public static double settle(Runnable job) {
    return settle(job, Warming::scalarWork);
  }

  /** Does the same, and once more if the time ran out on a job that had kernels to compile. */
  static double settlePatiently(Runnable job) {
    long start = System.nanoTime();
    long twins = scalarWork();
    double nanos = settle(job);
    if (System.nanoTime() - start >= LONGEST_NANOS && scalarWork() != twins) {
      return settle(job);
    }
    return nanos;
  }

  static double settle(Runnable job, LongSupplier scalarWork) {
    long begun = System.nanoTime();
    long end = begun + LONGEST_NANOS;
    double last = Double.POSITIVE_INFINITY;
    for (int calm = 0;
        (calm < 2 || System.nanoTime() - begun < SHORTEST_NANOS) && System.nanoTime() < end; ) {
      long twins = scalarWork.getAsLong();
      long busy = otherThreadsNanos();
      long start = System.nanoTime();
      int[] calls = {0};
      long bytes =
          allocated(
              () -> {
                for (; System.nanoTime() - start < SLICE_NANOS; calls[0]++) {
                  job.run();
                }
              });
      double elapsed = System.nanoTime() - start;
      boolean resting =
          otherThreadsNanos() - busy < 0.25 * elapsed
              && scalarWork.getAsLong() == twins
              && bytes < BOXING_RATE * elapsed;
      calm =
          !resting
              ? 0
              : elapsed > 5 * SLICE_NANOS ? 2 : elapsed / calls[0] > 0.9 * last ? calm + 1 : 0;
      last = elapsed / calls[0];
    }
    return last;
  }

  /** The process's own total would hide the compiler whenever another fork shares the cores. */
  private static long otherThreadsNanos() {
    return processNanos() - ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
  }

  static long processNanos() {
    return ((com.sun.management.OperatingSystemMXBean) ManagementFactory.getOperatingSystemMXBean())
        .getProcessCpuTime();
  }

  /** Twins run steadily for as long as the machine takes, so no timing shows that they are done. */
  static long scalarWork() {
    try {
      return Warmup.scalarWork();
    } catch (NoClassDefFoundError | NoSuchMethodError olderBase) {
      return 0;
    }
  }
}
