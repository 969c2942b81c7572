package io.ssmcascade.machine;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * Decides when one vector kernel takes over from its scalar twin, which gives the same bits.
 *
 * <p>Until C2 has compiled it, vector code works on objects and is tens of times slower than scalar
 * code. So the twin does the real work, and now and then its caller lends a moment to run the
 * vector kernel on a tiny block, which makes C2 compile it. It takes over once it no longer
 * allocates.
 */
public abstract class Warmup {
  /** For the project's own checks, which must reach the vector kernels at once. */
  private static final boolean SKIPPED = "false".equals(Platform.property("cascade.warmUp"));

  /**
   * Multiply-adds that a JVM does before any kernel is warmed, which take about 0.3 s. The first
   * few kernels cost the compilers a second, so a shorter job would only lose by it.
   */
  private static final long WORTH_WARMING = 1_000_000_000;

  /** Each call counts as this many more multiply-adds, so that tiny jobs also start the warming. */
  private static final int CALL = 100;

  /** Warming takes at most a quarter of the time, and at most a millisecond of a short call. */
  private static final int DUTY = 3;

  private static final long LONGEST_NANOS = 1_000_000;

  /**
   * A long call may lend a nanosecond for so many multiply-adds, which is a third of its twin's
   * time.
   */
  private static final int WORK_PER_NANO = 8;

  /** HotSpot asks C2 after 5,000 calls, or after 600 if their loops have turned 15,000 times. */
  private static final int EAGER_ROUNDS = 1_500;

  /** From then on it gets a few rounds once a millisecond. */
  private static final int LATER_ROUNDS = 10;

  /** A kernel that is still not compiled after five seconds of that is looked at once a second. */
  private static final int PATIENT_ROUNDS = EAGER_ROUNDS + 5_000 * LATER_ROUNDS;

  /** Exercises have the sizes from 0 to this, so that C2 sees each way through the loops. */
  private static final int FULL_SIZE = 24;

  /** What an exercise may allocate for its own arguments. Boxed vectors take several times more. */
  private static final int EXERCISE_BYTES = 768;

  /** Lets one thread warm a kernel at a time, since all share the same arrays and time budget. */
  private static final AtomicBoolean BUSY = new AtomicBoolean();

  /** The deadline of a thread in {@link #eagerly}, which waits for each kernel to be compiled. */
  private static final ThreadLocal<@Nullable Long> PATIENCE = new ThreadLocal<>();

  private static final AtomicInteger PATIENT_THREADS = new AtomicInteger();

  /** Multiply-adds done by twins. Threads race to update it, which at worst delays the warming. */
  private static long scalarWork;

  private static long lastEnd = System.nanoTime();

  /** Never goes back to false, so a stale read costs only time. */
  private boolean compiled = SKIPPED && Platform.BITS > 0;

  private int rounds;
  private long nextLook = System.nanoTime();

  /** Runs the vector kernel or its twin on idle arrays, at a size from 0 to 24. */
  protected abstract void exercise(boolean scalar, int size);

  /** Returns whether to call the vector kernel for a job of this many multiply-adds. */
  public final boolean isCompiled(long work) {
    return compiled || (Platform.BITS > 0 && warm(work));
  }

  /**
   * Returns a count that rises while any twin stands in for a kernel. The benchmarks wait for it to
   * stop, also on the jars of earlier releases, so it must keep its name.
   */
  public static long scalarWork() {
    return scalarWork;
  }

  /**
   * Runs the kernel on the calling thread until it is compiled, or until a time of the nano clock.
   */
  public final boolean warmNow(long deadline) {
    while (!compiled && Platform.BITS > 0 && System.nanoTime() - deadline < 0) {
      if (BUSY.compareAndSet(false, true)) {
        try {
          for (int i = 0; i <= FULL_SIZE; i++) {
            exercise(false, rounds++ % (FULL_SIZE + 1));
          }
          compiled = hasTakenOver();
        } finally {
          BUSY.set(false);
        }
      }
    }
    return compiled;
  }

  /**
   * Runs a job, in which each kernel is compiled when it is first met, until a time of the nano
   * clock.
   */
  public static void eagerly(long deadline, Runnable job) {
    PATIENCE.set(deadline);
    PATIENT_THREADS.incrementAndGet();
    try {
      job.run();
    } finally {
      PATIENT_THREADS.decrementAndGet();
      PATIENCE.remove();
    }
  }

  private boolean warm(long work) {
    Long deadline = PATIENT_THREADS.get() > 0 ? PATIENCE.get() : null;
    if (deadline != null && warmNow(deadline)) {
      return true;
    }
    scalarWork += work + CALL;
    if (scalarWork < WORTH_WARMING) {
      return false;
    }
    long start = System.nanoTime();
    long allowed =
        Math.min(Math.max(LONGEST_NANOS, work / WORK_PER_NANO), (start - lastEnd) / DUTY);
    if (allowed < LONGEST_NANOS / 10 || start - nextLook < 0 || !BUSY.compareAndSet(false, true)) {
      return false;
    }
    try {
      do {
        exercise(false, rounds++ % (FULL_SIZE + 1));
      } while ((rounds < EAGER_ROUNDS || rounds % LATER_ROUNDS != 0)
          && System.nanoTime() - start < allowed);
      compiled = hasTakenOver();
      lastEnd = System.nanoTime();
      nextLook =
          rounds < EAGER_ROUNDS
              ? start
              : lastEnd + LONGEST_NANOS * (rounds < PATIENT_ROUNDS ? 1 : 1000);
      return compiled;
    } finally {
      BUSY.set(false);
    }
  }

  /** Vectors are objects until C2 has compiled their code. Not every thread can count its bytes. */
  private boolean hasTakenOver() {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long before =
        threads.isThreadAllocatedMemorySupported() ? threads.getCurrentThreadAllocatedBytes() : -1;
    if (before < 0) {
      return nanos(false) <= nanos(true) * 3 / 2;
    }
    exercise(false, FULL_SIZE);
    return threads.getCurrentThreadAllocatedBytes() - before <= EXERCISE_BYTES;
  }

  /** Returns the best of three, since the thread may be interrupted in any one. */
  private long nanos(boolean scalar) {
    long best = Long.MAX_VALUE;
    for (int i = 0; i < 3; i++) {
      long start = System.nanoTime();
      exercise(scalar, FULL_SIZE);
      best = Math.min(best, System.nanoTime() - start);
    }
    return best;
  }
}
