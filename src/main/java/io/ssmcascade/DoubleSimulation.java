package io.ssmcascade;

import io.ssmcascade.kernel.DoubleKernels;
import io.ssmcascade.model.ContinuousSystem;
import io.ssmcascade.model.Discretization;
import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.numerics.Check;
import io.ssmcascade.operator.Matrix;
import io.ssmcascade.packing.DoubleRounding;
import io.ssmcascade.realization.Dynamics;

/**
 * A continuous system under an input that is linear between its samples, as SciPy's {@code lsim}
 * has it. The states that go in and come out are the physical ones, at the times of the samples.
 * Immutable.
 */
public final class DoubleSimulation {
  private final DoubleCascade plan;

  /** R, the response to a ramp over one step. The plan's state is the physical one less R·u. */
  private final Matrix ramp;

  private DoubleSimulation(DoubleCascade plan, Matrix ramp) {
    this.plan = plan;
    this.ramp = ramp;
  }

  /**
   * Discretizes a system and plans it.
   *
   * @param system the system
   * @param step Δ, the time between samples
   * @param accuracy as for {@link DoubleCascade#of(StateSpace, Accuracy)}
   * @return the simulation
   */
  public static DoubleSimulation of(ContinuousSystem system, double step, Accuracy accuracy) {
    Check.present("system", system);
    DoubleCascade plan = DoubleCascade.of(system.discretize(Discretization.FOH, step), accuracy);
    return new DoubleSimulation(plan, system.rampResponse(step));
  }

  /**
   * Simulates the system from rest.
   *
   * @param u the input, p × L
   * @param y the output, q × L
   */
  public void apply(double[] u, double[] y) {
    if (plan.check(u, y) > 0) {
      plan.apply(u, y, shifted(new double[ramp.rows()], u));
    }
  }

  /**
   * Simulates the system from a given state. To go on, pass the result to another call whose first
   * sample is this one's last.
   *
   * @param u the input, p × L, whose first sample is finite
   * @param y the output, q × L
   * @param initialState the m finite values of the state at the first sample
   * @return the state at the last sample, in a new array
   */
  public double[] apply(double[] u, double[] y, double[] initialState) {
    int last = plan.check(u, y) - 1;
    plan.checkState(initialState);
    if (last < 0) {
      return initialState.clone();
    }
    double[] start = shifted(initialState, u);
    DoubleStream stream = plan.newStream(start);
    stream.process(u, 0, y, 0, last);
    double[] state = stream.knowsState() ? stream.state() : stepped(start, u, last);
    stream.process(u, last * ramp.columns(), y, last * plan.system().outputs(), 1);
    addRamp(1, u, last, state, 0);
    return state;
  }

  /**
   * Computes the state at each sample.
   *
   * @param u the input, p × L, whose first sample is finite
   * @param x the states, m × L
   * @param initialState the m finite values of the state at the first sample
   */
  public void states(double[] u, double[] x, double[] initialState) {
    int length =
        plan.samples(Check.present("u", u).length, "x", ramp.rows(), Check.present("x", x).length);
    plan.checkState(initialState);
    if (length > 0) {
      plan.states(u, x, shifted(initialState, u));
    }
    for (int l = 0; l < length; l++) {
      addRamp(1, u, l, x, l * ramp.rows());
    }
  }

  /** The plain recurrence, for the rare plan that had to leave out modes that grow unseen. */
  private double[] stepped(double[] start, double[] u, int samples) {
    BandMatrix a = Dynamics.grid(plan.system().a());
    BandMatrix b = Dynamics.grid(plan.system().b());
    BandMatrix x = BandMatrix.of(start.length, 1, (i, j) -> start[i]);
    for (int l = 0; l < samples; l++) {
      int at = l * b.columns();
      x = a.times(x).plus(1, b.times(BandMatrix.of(b.columns(), 1, (i, j) -> u[at + i])));
    }
    double[] state = new double[start.length];
    for (int i = 0; i < state.length; i++) {
      DoubleRounding.round(x.get(i, 0), state, i);
    }
    return state;
  }

  private double[] shifted(double[] state, double[] u) {
    if (DoubleKernels.finitePrefix(u, 0, ramp.columns()) < ramp.columns()) {
      throw Check.bad(
          "first sample of u", "finite values, since it is part of the initial state", "others");
    }
    double[] shifted = state.clone();
    addRamp(-1, u, 0, shifted, 0);
    return shifted;
  }

  private void addRamp(double sign, double[] u, int sample, double[] x, int at) {
    for (int i = 0; i < ramp.rows(); i++) {
      double sum = x[at + i];
      for (int j = 0; j < ramp.columns(); j++) {
        sum += sign * ramp.get(i, j) * u[sample * ramp.columns() + j];
      }
      DoubleRounding.round(sum, x, at + i);
    }
  }

  /** {@return the plan of the first-order hold, for its bound and its description} */
  public DoubleCascade plan() {
    return plan;
  }
}
