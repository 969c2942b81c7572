package io.ssmcascade.run;

/** A run of a single signal, whose state can be read, in the plan's basis. */
public abstract class DoubleStatefulRun extends DoubleRun {
  /** Whether it keeps what its window lets go. */
  boolean followed;

  DoubleStatefulRun(int inputs, int outputs, int block) {
    super(inputs, outputs, block);
  }

  /** Keeps what the window lets go from now on, and returns whether this run can. */
  abstract boolean follow(OldWindows old);

  /** Writes the state after the last sample. */
  public abstract void state(double[] x);
}
