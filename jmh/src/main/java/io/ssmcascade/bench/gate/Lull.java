package io.ssmcascade.bench.gate;

import com.sun.management.OperatingSystemMXBean;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;

/**
 * Waits for a lull in the JVM's own threads. A benchmark's times cannot tell that it is warm, since
 * slow code runs steadily for as long as its faster version is being compiled. This runs in the
 * user's fork, so it may use nothing but the JDK.
 */
final class Lull {
  private static final long QUIET_NANOS = 500_000_000;

  /** A tenth of the quiet time, and several ticks of the process's clock. */
  private static final long MOST_BUSY_NANOS = 50_000_000;

  /** The collector may never rest, so the wait ends after this long. */
  private static final long LONGEST_NANOS = 12_000_000_000L;

  private final long start;
  private long quietSince;
  private long busyThen;

  /** Takes the time of the nano clock, and {@link #busyNanos} at that time. */
  Lull(long now, long busy) {
    start = now;
    quietSince = now;
    busyThen = busy;
  }

  /** Returns the processor time of the compilers and the collector, which are no Java threads. */
  static long busyNanos() {
    long nanos =
        ((OperatingSystemMXBean) ManagementFactory.getOperatingSystemMXBean()).getProcessCpuTime();
    ThreadMXBean threads = ManagementFactory.getThreadMXBean();
    for (long thread : threads.getAllThreadIds()) {
      nanos -= Math.max(0, threads.getThreadCpuTime(thread));
    }
    return nanos;
  }

  /** Takes a later reading of both clocks, and returns whether to stop waiting. */
  boolean hasCome(long now, long busy) {
    if (busy - busyThen > MOST_BUSY_NANOS) {
      quietSince = now;
      busyThen = busy;
    }
    return now - quietSince >= QUIET_NANOS || now - start >= LONGEST_NANOS;
  }
}
