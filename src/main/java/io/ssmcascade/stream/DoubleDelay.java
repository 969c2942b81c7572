package io.ssmcascade.stream;

import io.ssmcascade.numerics.Heap;
import io.ssmcascade.numerics.Limits;
import java.util.Arrays;
import java.util.List;

/** A delay line of columns. It grows to its lag only as far as the signal needs. */
public final class DoubleDelay {
  private final int rows;
  private final long lag;
  private final int log2Chunk;
  private double[] ring = new double[0];
  private long position;
  private long horizon;

  /** A column stands for 2^log2Chunk samples. */
  public DoubleDelay(int rows, long lag, int log2Chunk) {
    this.log2Chunk = log2Chunk;
    this.rows = rows;
    this.lag = lag;
  }

  /** Starts again, for a signal of at most {@code horizon} columns. */
  public void reset(long horizon) {
    this.horizon = horizon;
    position = 0;
  }

  /**
   * Takes n columns, and writes to {@code out} those that came one lag before them. Returns how
   * many leading columns have no such past; they are not written.
   */
  public int exchange(double[] in, int at, int n, double[] out) {
    int silent = (int) Math.max(0, Math.min(n, lag - position));
    int remembered = (int) Math.min(n, lag);
    for (int j = silent; j < remembered; ) {
      int slot = (int) ((position + j) % lag);
      int run = (int) Math.min(remembered - j, lag - slot);
      System.arraycopy(ring, slot * rows, out, j * rows, run * rows);
      j += run;
    }
    if (n > remembered) {
      System.arraycopy(in, at, out, remembered * rows, (n - remembered) * rows);
    }
    push(in, at, n);
    return silent;
  }

  /** Takes n columns, and keeps those that will be asked for. */
  public void push(double[] in, int at, int n) {
    int needed = (int) Math.max(0, Math.min(n, horizon - lag - position));
    for (int j = n - (int) Math.min(n, lag); j < needed; ) {
      long slot = (position + j) % lag;
      int run = (int) Math.min(needed - j, lag - slot);
      reserve((slot + run) * rows);
      System.arraycopy(in, at + j * rows, ring, (int) slot * rows, run * rows);
      j += run;
    }
    position += n;
  }

  /** Returns the columns of the last lag, oldest first, of a line that has no horizon. */
  public double[] contents() {
    int count = (int) Math.min(position, lag);
    int oldest = position < lag ? 0 : (int) (position % lag);
    double[] columns = new double[count * rows];
    System.arraycopy(ring, oldest * rows, columns, 0, (count - oldest) * rows);
    System.arraycopy(ring, 0, columns, (count - oldest) * rows, oldest * rows);
    return columns;
  }

  /**
   * Writes one row of the last columns, oldest first, of a line that has no horizon. Columns before
   * the first are zero. The count is at most the lag.
   */
  public void readLast(int row, int count, double[] out) {
    int done = (int) Math.max(0, count - position);
    Arrays.fill(out, 0, done, 0);
    while (done < count) {
      int slot = (int) ((position - count + done) % lag);
      int run = (int) Math.min(count - done, lag - slot);
      DoubleStrides.copy(ring, slot * rows + row, rows, out, done, 1, run);
      done += run;
    }
  }

  /** Gives a run the last columns of such a line as a lead-in. */
  public void replay(long count, DoubleRun to) {
    while (count > 0) {
      int slot = (int) ((position - count) % lag);
      int run = (int) Math.min(count, lag - slot);
      to.leadIn(ring, slot * rows, run);
      count -= run;
    }
  }

  /** Takes over the contents of a line of the same shape. */
  public void copyFrom(DoubleDelay other) {
    ring = other.ring.clone();
    position = other.position;
    horizon = other.horizon;
  }

  /** Returns the values that the line holds after this many columns. */
  private long held(long columns) {
    return rows * Math.max(0, Math.min(Math.min(columns, lag), horizon - lag));
  }

  /** Grows all the lines for a signal of this many samples, or refuses it and loses nothing. */
  public static void reserve(List<DoubleDelay> lines, long samples) {
    for (int i = 0; i < lines.size(); i++) {
      DoubleDelay line = lines.get(i);

      long values = line.held(samples >> line.log2Chunk);
      if (values > line.ring.length) {
        grow(lines, line, values);
      }
    }
  }

  private static void grow(List<DoubleDelay> lines, DoubleDelay line, long values) {
    double window = lines.stream().mapToDouble(each -> each.held(Long.MAX_VALUE)).sum();
    // While a line grows, its old array is there too.
    Heap.Need whole = Heap.Need.ofArrays("the history of one window", 2 * window * Double.BYTES);
    double least = (values + line.ring.length) * Double.BYTES;
    Heap.within(new Heap.Need(whole.job(), least, whole.enough()), () -> line.reserve(values));
  }

  private double[] reserve(long values) {
    if (values > ring.length) {
      // Doubling keeps the copies few, but must not take what a signal may never need from a small
      // heap.
      long ahead =
          Math.min(
              2L * ring.length,
              Math.max(ring.length + ring.length / 8L, Heap.size() / 8 / Double.BYTES));
      long doubled = Math.min(ahead, Math.min(lag * rows, Limits.HISTORY));
      ring = Arrays.copyOf(ring, Math.toIntExact(Math.max(values, doubled)));
    }
    return ring;
  }
}
