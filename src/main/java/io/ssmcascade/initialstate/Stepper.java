package io.ssmcascade.initialstate;

import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.numerics.Norms;

/** A system's plain recurrence, one sample at a time, in double. It has one owner. */
public abstract class Stepper {
  /** The next sample's input, which the owner writes. */
  public final double[] input;

  /** The last sample's output. */
  public final double[] output;

  protected Stepper(int inputs, int outputs) {
    input = new double[inputs];
    output = new double[outputs];
  }

  /** Takes {@link #input}, and writes {@link #output}. */
  public abstract void step();

  /** Returns the state, as a column in the caller's basis. */
  public abstract BandMatrix state();

  /** Goes to a zero state. */
  public abstract void clear();

  /** Returns one that goes on from here with the same bits. */
  public abstract Stepper copy();

  /** Returns the largest magnitude in the state, or infinity if it never comes to rest. */
  public double size() {
    return Norms.max(state());
  }

  /** Gives another's input and output to this one, and returns it. */
  protected final Stepper withPortsOf(Stepper other) {
    System.arraycopy(other.input, 0, input, 0, input.length);
    System.arraycopy(other.output, 0, output, 0, output.length);
    return this;
  }
}
