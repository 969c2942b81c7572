package io.ssmcascade.cli;

import io.ssmcascade.cli.data.Signal;
import io.ssmcascade.cli.data.Sink;
import io.ssmcascade.model.StateSpace;
import io.ssmcascade.operator.Matrix;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** A plan in one element type, and the loop that takes a signal through it. */
interface Job {
  /** Which way a signal is filtered. All but the first hold it in memory. */
  enum Direction {
    FORWARDS,
    REVERSE,
    ZERO_PHASE,
    TWO_SIDED
  }

  /**
   * What is to be done.
   *
   * @param initialState a column, or null for rest
   * @param ramp for input that is linear between samples, what the plan's state lacks of the first
   * @param steadyGain for a steady start
   */
  record Task(
      StateSpace system,
      Direction direction,
      @Nullable Matrix initialState,
      @Nullable Matrix ramp,
      @Nullable Matrix steadyGain) {
    /** Returns the samples that zero phase adds at each end, which is SciPy's default. */
    int padding() {
      return direction == Direction.ZERO_PHASE ? 3 * (system.states() + 1) : 0;
    }
  }

  String describe();

  /** Writes the signal's own values to {@code seen}, and the outputs to {@code out}. */
  void run(Signal signal, Sink seen, Sink out, Progress progress) throws IOException;

  /** Returns room for values on their way to a file, in double for either element type. */
  static double[] newValues(int count) {
    return new double[count];
  }
}
