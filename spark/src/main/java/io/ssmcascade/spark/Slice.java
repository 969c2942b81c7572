package io.ssmcascade.spark;

import java.util.List;
import java.util.Objects;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/**
 * One slice of one channel. It checks that its pieces leave no gap, and says which samples count.
 */
final class Slice {
  private final SliceFilter.Job job;
  private final Row opening;
  private final long first;

  /** Where the samples that it must see end, and the next one, counted from the channel's first. */
  private final long to;

  private long next;
  private boolean begun;

  /** Opens the slice of a row, whose columns are those that SparkCascade selects. */
  Slice(SliceFilter.Job job, Row opening, long maxLength) {
    this.job = job;
    this.opening = opening;
    if (opening.isNullAt(SliceFilter.TIME)) {
      throw refusal("has a row whose time is null");
    }
    first = opening.getLong(SliceFilter.FIRST);
    long length = (opening.getLong(SliceFilter.LAST) - first) / job.timeStep() + 1;
    if (length > maxLength) {
      throw refusal("has " + length + " samples, and the accuracy allows " + maxLength);
    }
    long start = opening.getLong(SliceFilter.SLICE) * job.sliceLength();
    next = Math.max(0, start - job.leadIn());
    to = start + Math.min(job.sliceLength(), length - start);
  }

  boolean holds(Row row) {
    return row.getLong(SliceFilter.SLICE) == opening.getLong(SliceFilter.SLICE)
        && Objects.deepEquals(row.get(SliceFilter.CHANNEL), opening.get(SliceFilter.CHANNEL));
  }

  /** Takes the next piece, and returns the samples that the slice needs of it. */
  double[] take(Row row) {
    long time = row.getLong(SliceFilter.TIME);
    List<@Nullable Double> values =
        row.isNullAt(SliceFilter.SAMPLES) ? List.of() : row.getList(SliceFilter.SAMPLES);
    if (values.isEmpty()) {
      throw refusal("has a block without samples at time " + time);
    }
    if ((time - first) % job.timeStep() != 0) {
      throw refusal(
          "has the time "
              + time
              + ", which is no whole number of steps of "
              + job.timeStep()
              + " from its first, "
              + first);
    }
    long index = (time - first) / job.timeStep();
    if (index > next) {
      throw gap();
    }
    if (begun && index < next) {
      throw refusal("repeats the time " + time);
    }
    // Only lead-in is trimmed: a block belongs wholly to the slice in which it starts.
    int skipped = (int) (next - index);
    long end = row.isNullAt(SliceFilter.ROW) ? Math.min(values.size(), to - index) : values.size();
    double[] samples = new double[(int) end - skipped];
    for (int i = 0; i < samples.length; i++) {
      Double value = values.get(skipped + i);
      if (value == null) {
        throw refusal("has a null value at time " + (time + (skipped + i) * job.timeStep()));
      }
      samples[i] = value;
    }
    begun = true;
    next = index + values.size();
    return samples;
  }

  /** Checks that nothing is missing at the end. */
  void close() {
    if (next < to) {
      throw gap();
    }
  }

  private IllegalArgumentException gap() {
    return refusal("has a gap: no sample at time " + (first + next * job.timeStep()));
  }

  private IllegalArgumentException refusal(String fault) {
    return new IllegalArgumentException(
        "channel " + opening.get(SliceFilter.CHANNEL) + " " + fault);
  }
}
