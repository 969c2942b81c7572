package io.ssmcascade.spark;

import io.ssmcascade.Accuracy;
import io.ssmcascade.DoubleCascade;
import io.ssmcascade.DoubleStream;
import io.ssmcascade.model.StateSpace;
import java.io.Serializable;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Queue;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.util.LongAccumulator;
import org.jspecify.annotations.Nullable;

/** Filters one partition, whose rows are sorted by channel, slice and time, a batch at a time. */
final class SliceFilter implements Iterator<Row> {
  /** What a task needs. */
  record Job(
      StateSpace system,
      Accuracy accuracy,
      long leadIn,
      long sliceLength,
      long timeStep,
      boolean blocks,
      LongAccumulator kernelNanos)
      implements Serializable {}

  /** The columns of a row. ROW is the caller's own, or null for lead-in. */
  static final int CHANNEL = 0;

  static final int SLICE = 1;
  static final int TIME = 2;
  static final int FIRST = 3;
  static final int LAST = 4;
  static final int SAMPLES = 5;
  static final int ROW = 6;

  /** Samples are gathered to at least this many, at which a stream runs near its full speed. */
  private static final int BATCH = 4096;

  private record Piece(@Nullable Row row, int length) {}

  private final Job job;
  private final Iterator<Row> rows;
  private final DoubleCascade plan;
  private final DoubleStream stream;
  private final List<Piece> batch = new ArrayList<>();
  private final Queue<Row> ready = new ArrayDeque<>();
  private double[] u = new double[2 * BATCH];
  private double[] y = new double[u.length];
  private int gathered;
  private @Nullable Slice slice;

  SliceFilter(Job job, Iterator<Row> rows) {
    this.job = job;
    this.rows = rows;
    plan = Plans.of(job.system(), job.accuracy());
    stream = plan.newStream();
  }

  @Override
  public boolean hasNext() {
    while (ready.isEmpty() && rows.hasNext()) {
      take(rows.next());
    }
    if (ready.isEmpty()) {
      closeSlice();
    }
    return !ready.isEmpty();
  }

  @Override
  public Row next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    return ready.remove();
  }

  private void take(Row row) {
    if (slice == null || !slice.holds(row)) {
      closeSlice();
      slice = new Slice(job, row, plan.maxLength());
    }
    double[] samples = slice.take(row);
    if (gathered + samples.length > u.length) {
      u = Arrays.copyOf(u, gathered + samples.length);
      y = new double[u.length];
    }
    System.arraycopy(samples, 0, u, gathered, samples.length);
    gathered += samples.length;
    batch.add(new Piece(row.getStruct(ROW), samples.length));
    if (gathered >= BATCH) {
      flush();
    }
  }

  private void closeSlice() {
    if (slice != null) {
      slice.close();
      flush();
      stream.reset();
      slice = null;
    }
  }

  private void flush() {
    long start = System.nanoTime();
    stream.process(u, 0, y, 0, gathered);
    job.kernelNanos().add(System.nanoTime() - start);
    int at = 0;
    for (Piece piece : batch) {
      Row row = piece.row();
      if (row != null) {
        Object[] fields = new Object[row.size() + 1];
        Arrays.setAll(fields, i -> i < row.size() ? row.get(i) : null);
        fields[row.size()] = job.blocks() ? Arrays.copyOfRange(y, at, at + piece.length()) : y[at];
        ready.add(RowFactory.create(fields));
      }
      at += piece.length();
    }
    batch.clear();
    gathered = 0;
  }
}
