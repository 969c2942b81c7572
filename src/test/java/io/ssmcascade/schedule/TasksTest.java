package io.ssmcascade.schedule;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assertions.fail;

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
}
