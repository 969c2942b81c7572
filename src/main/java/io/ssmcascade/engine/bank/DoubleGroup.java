package io.ssmcascade.engine.bank;

import io.ssmcascade.stream.Snapshot;

/**
 * A few of a bank's channels, which run together. They are its members. Any number of threads may
 * use it.
 *
 * <p>A call reads one sequence where it lies: member i has its sample l at {@code at + l * stride +
 * columns[i]}, in u and in y. A negative stride runs time backwards, which gives the adjoint.
 */
abstract class DoubleGroup {
  /** One sequence on its way through a group. It has one owner. */
  interface Run {
    /** Takes n samples, and writes their outputs. */
    void process(double[] u, double[] y, int at, int stride, int n);

    /** Starts again from a zero state. */
    void reset();

    /** Returns a run that goes on from here with the same bits. */
    Run copy();

    /** Returns what another plan needs to go on with one member. */
    Snapshot snapshot(int member, long position);

    /** Sets one member of a new run. Every member must be set before the run is used. */
    void resume(int member, Snapshot snapshot);
  }

  /** The members' places among the bank's channels, in rising order. */
  final int[] columns;

  DoubleGroup(int[] columns) {
    this.columns = columns;
  }

  /** Applies each member to a whole sequence, from a zero state. */
  abstract void apply(double[] u, double[] y, int at, int stride, int length);

  /** Takes n samples of the sequences [from, to) of a batch, each through its own run. */
  void process(Run[] runs, int from, int to, double[] u, double[] y, int stride, int n) {
    for (int b = from; b < to; b++) {
      runs[b].process(u, y, b * n * stride, stride, n);
    }
  }

  /** Returns a run at a zero state. */
  abstract Run newRun();
}
