package io.ssmcascade.engine.convolution;

import io.ssmcascade.initialstate.Stepper;
import io.ssmcascade.numerics.BandMatrix;
import java.util.Arrays;
import java.util.List;

/**
 * The plain recurrence of a {@link TransferFunction}, which costs one product for each of its
 * terms.
 */
public final class TransferFunctionStepper extends Stepper {
  /** Terms as the places of their operands, counted from the newest value of w. */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared, and never changes its arrays.
  private record Terms(int[] rows, int[] places, double[] values) {
    static Terms of(List<TransferFunction.Term> terms, int inputs) {
      return new Terms(
          terms.stream().mapToInt(TransferFunction.Term::row).toArray(),
          terms.stream().mapToInt(term -> term.lag() * inputs + term.column()).toArray(),
          terms.stream().mapToDouble(term -> term.value().high()).toArray());
    }

    void add(double[] w, int at, double[] sums, int sumsAt) {
      for (int k = 0; k < rows.length; k++) {
        sums[sumsAt + rows[k]] += values[k] * w[at + places[k]];
      }
    }
  }

  private final Terms feedback;
  private final Terms numerator;
  private final int states;

  /** The state starts at {@link #newest}, and moves to the back when that reaches the front. */
  private final double[] w;

  private int newest;

  /** Starts at a column of states. */
  public TransferFunctionStepper(TransferFunction filter, BandMatrix state) {
    this(
        filter.inputs(),
        filter.outputs(),
        Terms.of(filter.feedback(), filter.inputs()),
        Terms.of(filter.numerator(), filter.inputs()),
        state);
  }

  private TransferFunctionStepper(
      int inputs, int outputs, Terms feedback, Terms numerator, BandMatrix state) {
    super(inputs, outputs);
    this.feedback = feedback;
    this.numerator = numerator;
    states = state.rows();
    w = new double[2 * states];
    newest = states;
    for (int i = 0; i < states; i++) {
      w[newest + i] = state.get(i, 0);
    }
  }

  @Override
  public void step() {
    if (newest == 0) {
      System.arraycopy(w, 0, w, states, states);
      newest = states;
    }
    newest -= input.length;
    System.arraycopy(input, 0, w, newest, input.length);
    feedback.add(w, newest, w, newest);
    Arrays.fill(output, 0);
    numerator.add(w, newest, output, 0);
  }

  @Override
  public BandMatrix state() {
    return BandMatrix.of(states, 1, (i, j) -> w[newest + i]);
  }

  @Override
  public void clear() {
    Arrays.fill(w, 0);
  }

  @Override
  public Stepper copy() {
    return new TransferFunctionStepper(input.length, output.length, feedback, numerator, state())
        .withPortsOf(this);
  }
}
