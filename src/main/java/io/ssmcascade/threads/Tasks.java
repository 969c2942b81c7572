package io.ssmcascade.threads;

import io.ssmcascade.numerics.Check;
import java.util.Objects;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Runs numbered jobs on a caller's executor. The calling thread works too, and takes whatever the
 * executor does not start, so a busy, full or closed executor delays nothing for good.
 */
public final class Tasks implements Runnable {
  private final int count;

  /** Dropped when the call ends: a task that waits in a busy executor must keep no array alive. */
  private volatile @Nullable IntConsumer job;

  private final AtomicInteger next = new AtomicInteger();
  private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
  private final CountDownLatch finished;

  private Tasks(int count, IntConsumer job) {
    this.count = count;
    this.job = job;
    finished = new CountDownLatch(count);
  }

  /** Returns when no job is running any more, and rethrows the first failure. */
  public static void run(Executor executor, int threads, int count, IntConsumer job) {
    Check.present("executor", executor);
    Check.range("threads", threads, 1, Integer.MAX_VALUE);
    Tasks tasks = new Tasks(count, job);
    try {
      for (int i = 1; i < Math.min(threads, count); i++) {
        executor.execute(tasks);
      }
    } catch (RejectedExecutionException full) {
      // The calling thread does the work instead.
    } finally {
      tasks.run();
      tasks.await();
      tasks.job = null;
    }
    Throwable thrown = tasks.failure.getAndSet(null);
    if (thrown != null) {
      throw Tasks.<RuntimeException>asItIs(thrown);
    }
  }

  /** Other JVM languages throw checked exceptions undeclared, and expect to catch the same ones. */
  @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"})
  private static <T extends Throwable> T asItIs(Throwable thrown) throws T {
    throw (T) thrown;
  }

  @Override
  public void run() {
    for (int i = next.getAndIncrement(); i < count; i = next.getAndIncrement()) {
      try {
        Objects.requireNonNull(job).accept(i);
      } catch (Throwable thrown) {
        failure.compareAndSet(null, thrown);
      } finally {
        finished.countDown();
      }
    }
  }

  /** An interrupt is kept for later: the outputs must not be written to after the call returns. */
  private void await() {
    boolean interrupted = false;
    while (finished.getCount() > 0) {
      try {
        finished.await();
      } catch (InterruptedException e) {
        interrupted = true;
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }
}
