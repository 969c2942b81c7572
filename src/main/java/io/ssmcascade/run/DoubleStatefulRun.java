package io.ssmcascade.run;

/** A run of a single signal, whose state can be set and read, in the plan's basis. */
public abstract class DoubleStatefulRun extends DoubleRun {
  DoubleStatefulRun(int inputs, int outputs, int block) {
    super(inputs, outputs, block);
  }

  /** After a reset, sets the initial state. */
  public abstract void start(double[] state);

  /** Writes the state after the last sample. */
  public abstract void state(double[] x);
}
