package io.ssmcascade.cli;

import java.io.PrintWriter;
import java.util.Locale;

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

  /** Java cannot ask whether standard error is a terminal, so {@code bin/cascade} says. */
  static Progress onTerminal(PrintWriter out, long total) {
    String told = System.getProperty("cascade.terminal");
    boolean terminal = told != null ? told.equals("true") : hasConsole();
    return new Progress(out, total, terminal ? DELAY_NANOS : Long.MAX_VALUE);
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
