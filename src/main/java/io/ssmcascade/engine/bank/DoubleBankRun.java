package io.ssmcascade.engine.bank;

import io.ssmcascade.stream.Snapshot;
import java.util.concurrent.Executor;

/** A batch of sequences on its way through a bank. It has one owner. */
public final class DoubleBankRun {
  private final DoubleBankEngine engine;
  private final long[] positions;

  /** By group, and then by sequence, so that a group's coefficients serve the batch from cache. */
  private final DoubleGroup.Run[][] runs;

  /** Gives the run of a group and a sequence. */
  private interface Maker {
    DoubleGroup.Run run(int group, int sequence);
  }

  private DoubleBankRun(DoubleBankEngine engine, long[] positions, Maker maker) {
    this.engine = engine;
    this.positions = positions;
    runs = new DoubleGroup.Run[engine.groups.length][positions.length];
    for (int g = 0; g < runs.length; g++) {
      for (int b = 0; b < positions.length; b++) {
        runs[g][b] = maker.run(g, b);
      }
    }
  }

  /** Returns a run at a zero state. */
  public static DoubleBankRun of(DoubleBankEngine engine, int batch) {
    return new DoubleBankRun(engine, new long[batch], (g, b) -> engine.groups[g].newRun());
  }

  /** Returns a run that goes on from snapshots, which are by sequence and then by channel. */
  public static DoubleBankRun of(DoubleBankEngine engine, Snapshot[] snapshots) {
    DoubleBankRun run = of(engine, snapshots.length / engine.channels);
    for (int g = 0; g < run.runs.length; g++) {
      int[] columns = engine.groups[g].columns;
      for (int b = 0; b < run.batch(); b++) {
        for (int member = 0; member < columns.length; member++) {
          Snapshot snapshot = snapshots[b * engine.channels + columns[member]];
          run.runs[g][b].resume(member, snapshot);
          run.positions[b] = snapshot.position();
        }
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
    int jobs = runs.length * batch();
    if (DoubleBankEngine.isSerial(executor, threads)) {
      process(u, y, n, 0, jobs);
    } else {
      DoubleBankEngine.inSlices(
          jobs, executor, threads, (from, to) -> process(u, y, n, (int) from, (int) to));
    }
    for (int b = 0; b < positions.length; b++) {
      positions[b] += n;
    }
  }

  /** A job is one sequence through one group. */
  private void process(double[] u, double[] y, int n, int from, int to) {
    int batch = batch();
    for (int g = from / batch; g * batch < to && n > 0; g++) {
      int first = Math.max(0, from - g * batch);
      int end = Math.min(batch, to - g * batch);
      engine.groups[g].process(runs[g], first, end, u, y, engine.channels, n);
    }
  }

  /** Starts one sequence again from a zero state. */
  public void reset(int sequence) {
    for (DoubleGroup.Run[] ofGroup : runs) {
      ofGroup[sequence].reset();
    }
    positions[sequence] = 0;
  }

  /** Returns a run that goes on from here with the same bits. */
  public DoubleBankRun copy() {
    return new DoubleBankRun(engine, positions.clone(), (g, b) -> runs[g][b].copy());
  }

  /** Returns what another bank needs to go on, by sequence and then by channel. */
  public Snapshot[] snapshots() {
    Snapshot[] snapshots = new Snapshot[batch() * engine.channels];
    for (int g = 0; g < runs.length; g++) {
      int[] columns = engine.groups[g].columns;
      for (int b = 0; b < batch(); b++) {
        for (int member = 0; member < columns.length; member++) {
          try {
            snapshots[b * engine.channels + columns[member]] =
                runs[g][b].snapshot(member, positions[b]);
          } catch (IllegalStateException e) {
            throw new IllegalStateException(
                "sequence " + b + ", channel " + columns[member] + ": " + e.getMessage(), e);
          }
        }
      }
    }
    return snapshots;
  }
}
