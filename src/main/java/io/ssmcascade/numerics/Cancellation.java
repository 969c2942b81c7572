package io.ssmcascade.numerics;

import java.util.concurrent.CancellationException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Lets long planning stop when its thread is interrupted. Short planning always finishes. */
public final class Cancellation {
  private static final long GRACE_NANOS = 1_000_000_000L;

  /** When the thread's planning began. */
  private static final ThreadLocal<@Nullable Long> START = new ThreadLocal<>();

  private Cancellation() {}

  /** Does a job in which {@link #check} has effect. */
  public static <T> T during(Supplier<T> job) {
    if (START.get() != null) {
      return job.get();
    }
    START.set(System.nanoTime());
    try {
      return job.get();
    } finally {
      START.remove();
    }
  }

  /** Stops the job if its thread is interrupted, which it then still is. */
  public static void check() {
    Long start = Thread.currentThread().isInterrupted() ? START.get() : null;
    if (start != null && System.nanoTime() - start > GRACE_NANOS) {
      throw new CancellationException("planning was interrupted");
    }
  }
}
