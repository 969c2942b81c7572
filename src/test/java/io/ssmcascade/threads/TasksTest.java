package io.ssmcascade.threads;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assertions.fail;

import java.io.IOException;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
import org.junit.jupiter.api.Test;

/** Jobs on a caller's executor. */
class TasksTest {
  @Test
  void aFailureOnAnyThreadReachesTheCallerAfterAllJobsEnd() {
    AtomicInteger ended = new AtomicInteger();
    IntConsumer job =
        i -> {
          ended.incrementAndGet();
          throw new IllegalStateException();
        };
    assertThrows(
        IllegalStateException.class, () -> Tasks.run(task -> new Thread(task).start(), 3, 9, job));
    assertEquals(9, ended.get());
    assertThrows(AssertionError.class, () -> Tasks.run(Runnable::run, 1, 1, i -> fail()));
  }

  @Test
  void anInterruptedCallerWaitsForTheOtherThreadAndKeepsItsFlag() {
    Thread caller = Thread.currentThread();
    Semaphore started = new Semaphore(0);
    Semaphore callerDone = new Semaphore(0);
    AtomicInteger ended = new AtomicInteger();
    Tasks.run(
        task -> {
          new Thread(task).start();
          started.acquireUninterruptibly();
          caller.interrupt();
        },
        2,
        2,
        i -> {
          if (Thread.currentThread() == caller) {
            callerDone.release();
          } else {
            started.release();
            // The job outlasts the caller's own, and the wait that the interrupt cuts short.
            callerDone.acquireUninterruptibly();
            while (caller.getState() != Thread.State.WAITING) {
              Thread.yield();
            }
          }
          ended.incrementAndGet();
        });
    assertTrue(Thread.interrupted());
    assertEquals(2, ended.get());
  }

  @SuppressWarnings("unchecked")
  private static <T extends Throwable> void throwUndeclared(Throwable thrown) throws T {
    throw (T) thrown;
  }

  @Test
  void aCheckedExceptionOnAPoolThreadReachesTheCaller() {
    IOException failure = new IOException();
    Executor pool =
        task -> {
          Thread thread = new Thread(task);
          thread.start();
          while (thread.isAlive()) {
            Thread.yield();
          }
        };
    assertSame(
        failure,
        assertThrows(
            IOException.class, () -> Tasks.run(pool, 2, 2, i -> throwUndeclared(failure))));
  }

  @Test
  void aTaskLeftInABusyPoolKeepsNoArrayReachable() {
    List<Runnable> queue = new ArrayList<>();
    WeakReference<double[]> array = runOnNewArray(queue::add);
    for (int i = 0; i < 20 && array.get() != null; i++) {
      System.gc();
    }
    assertNull(array.get());
    assertEquals(1, queue.size());
    queue.get(0).run();
  }

  private static WeakReference<double[]> runOnNewArray(Executor pool) {
    double[] y = new double[2];
    Tasks.run(pool, 2, 2, i -> y[i] = 1);
    return new WeakReference<>(y);
  }
}
