package io.ssmcascade.engine.bank;

import io.ssmcascade.stream.Snapshot;
import java.util.concurrent.Executor;
import java.util.function.IntFunction;

/** A batch of sequences on its way through a bank. It has one owner. */
public final class DoubleBankRun {
  private final DoubleBankEngine engine;
  private final long[] positions;

  /** By group, and then by sequence, so that a group's coefficients serve the batch from cache. */
  private final DoubleGroup.Run[] runs;

  private DoubleBankRun(
      DoubleBankEngine engine, long[] positions, IntFunction<DoubleGroup.Run> maker) {
    this.engine = engine;
    this.positions = positions;
    runs = new DoubleGroup.Run[engine.groups.length * positions.length];
    for (int i = 0; i < runs.length; i++) {
      runs[i] = maker.apply(i);
    }
  }

  /** Returns a run at a zero state. */
  public static DoubleBankRun of(DoubleBankEngine engine, int batch) {
    return new DoubleBankRun(engine, new long[batch], i -> engine.groups[i / batch].newRun());
  }

  /** Returns a run that goes on from snapshots, which are by sequence and then by channel. */
  public static DoubleBankRun of(DoubleBankEngine engine, Snapshot[] snapshots) {
    int batch = snapshots.length / engine.channels;
    DoubleBankRun run = of(engine, batch);
    for (int i = 0; i < run.runs.length; i++) {
      int[] columns = engine.groups[i / batch].columns;
      for (int member = 0; member < columns.length; member++) {
        Snapshot snapshot = snapshots[i % batch * engine.channels + columns[member]];
        run.runs[i].resume(member, snapshot);
        run.positions[i % batch] = snapshot.position();
      }
    }
    return run;
  }

  /** Returns the number of sequences. */
  public int batch() {
    return positions.length;
  }

  /** Returns the samples that a sequence has taken. */
  public long position(int sequence) {
    return positions[sequence];
  }

  /** Returns the samples that the longest sequence has taken. */
  public long furthest() {
    long most = 0;
    for (long position : positions) {
      most = Math.max(most, position);
    }
    return most;
  }

  /** Takes n samples of every sequence, and writes their outputs. */
  public void process(double[] u, double[] y, int n, Executor executor, int threads) {
    if (DoubleBankEngine.isSerial(executor, threads)) {
      process(u, y, n, 0, runs.length);
    } else {
      DoubleBankEngine.inSlices(
          runs.length, executor, threads, (from, to) -> process(u, y, n, (int) from, (int) to));
    }
    for (int b = 0; b < positions.length; b++) {
      positions[b] += n;
    }
  }

  private void process(double[] u, double[] y, int n, int from, int to) {
    int channels = engine.channels;
    int sequence = from % positions.length;
    for (int i = from; i < to && n > 0; i++) {
      runs[i].process(u, y, sequence * n * channels, channels, n);
      if (++sequence == positions.length) {
        sequence = 0;
      }
    }
  }

  /** Starts one sequence again from a zero state. */
  public void reset(int sequence) {
    for (int i = sequence; i < runs.length; i += positions.length) {
      runs[i].reset();
    }
    positions[sequence] = 0;
  }

  /** Returns a run that goes on from here with the same bits. */
  public DoubleBankRun copy() {
    return new DoubleBankRun(engine, positions.clone(), i -> runs[i].copy());
  }

  /** Returns what another bank needs to go on, by sequence and then by channel. */
  public Snapshot[] snapshots() {
    int batch = positions.length;
    Snapshot[] snapshots = new Snapshot[batch * engine.channels];
    for (int i = 0; i < runs.length; i++) {
      int[] columns = engine.groups[i / batch].columns;
      for (int member = 0; member < columns.length; member++) {
        try {
          snapshots[i % batch * engine.channels + columns[member]] =
              runs[i].snapshot(member, positions[i % batch]);
        } catch (IllegalStateException e) {
          throw new IllegalStateException(
              "sequence " + i % batch + ", channel " + columns[member] + ": " + e.getMessage(), e);
        }
      }
    }
    return snapshots;
  }
}
