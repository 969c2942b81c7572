package io.ssmcascade.cli;

import java.io.PrintWriter;
import java.util.Locale;
import java.util.Timer;
import java.util.TimerTask;
import org.jspecify.annotations.Nullable;

/** A percentage on one line of a terminal, shown once a job has run for a second. */
final class Progress implements AutoCloseable {
  private static final long DELAY_NANOS = 1_000_000_000L;

  private final PrintWriter out;
  private final long total;
  private final long delay;
  private final long start = System.nanoTime();
  private long shown = -1;

  Progress(PrintWriter out, long total, long delayNanos) {
    this.out = out;
    this.total = total;
    this.delay = delayNanos;
  }

  static Progress onTerminal(PrintWriter out, long total) {
    return new Progress(out, total, isTerminal() ? DELAY_NANOS : Long.MAX_VALUE);
  }

  /** Java cannot ask whether standard error is a terminal, so {@code bin/cascade} says. */
  private static boolean isTerminal() {
    String told = System.getProperty("cascade.terminal");
    return told != null ? told.equals("true") : hasConsole();
  }

  /**
   * Counts the seconds of planning on a terminal, from the second on, until it is closed. How long
   * it will take is not known.
   */
  static final class Planning implements AutoCloseable {
    private final PrintWriter out;
    private final @Nullable Timer timer;
    private int seconds;
    private boolean closed;

    Planning(PrintWriter out) {
      this.out = out;
      timer = isTerminal() ? new Timer("planning", true) : null;
      if (timer != null) {
        timer.scheduleAtFixedRate(
            new TimerTask() {
              @Override
              public void run() {
                tick();
              }
            },
            1000,
            1000);
      }
    }

    synchronized void tick() {
      if (!closed && ++seconds >= 2) {
        out.printf(Locale.ROOT, "\rplanning, for %d s so far", seconds);
        out.flush();
      }
    }

    @Override
    public synchronized void close() {
      if (timer != null) {
        timer.cancel();
      }
      if (!closed && seconds >= 2) {
        out.println();
        out.flush();
      }
      closed = true;
    }
  }

  @SuppressWarnings("SystemConsoleNull") // JDK 22 to 24 always have one, and are left out.
  private static boolean hasConsole() {
    int feature = Runtime.version().feature();
    return (feature < 22 || feature > 24) && System.console() != null;
  }

  void show(long done) {
    long percent = 100 * done / total;
    if (percent != shown && System.nanoTime() - start >= delay) {
      shown = percent;
      out.printf(Locale.ROOT, "\r%3d%% of %,d samples", percent, total);
      out.flush();
    }
  }

  @Override
  public void close() {
    if (shown >= 0) {
      out.println();
      out.flush();
    }
  }
}
