package io.ssmcascade.krylov;

import io.ssmcascade.initialstate.Stepper;
import io.ssmcascade.model.Timing;
import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.operator.DoubleOperator;
import io.ssmcascade.realization.Dynamics;
import java.util.Arrays;

/**
 * The response to an initial state x₀ through a reduced model. The change x − x₀ is the response to
 * a constant input that enters by ΔA·x₀, so it is reduced like any input.
 */
public final class InitialStateDrift extends Stepper {
  private final Reduced reduced;
  private final BandMatrix initial;
  private final BandMatrix seen;
  private final DoubleOperator a;
  private final DoubleOperator c;
  private final double[] b;
  private double[] z;
  private double[] next;

  /** Takes the model of the change, the initial state, and its outputs. */
  public InitialStateDrift(Reduced reduced, BandMatrix initial, BandMatrix seen) {
    this(
        reduced,
        initial,
        seen,
        DoubleOperator.of(reduced.system().a()),
        DoubleOperator.of(reduced.system().c()));
  }

  private InitialStateDrift(
      Reduced reduced, BandMatrix initial, BandMatrix seen, DoubleOperator a, DoubleOperator c) {
    super(0, seen.rows());
    this.reduced = reduced;
    this.initial = initial;
    this.seen = seen;
    this.a = a;
    this.c = c;
    b = Dynamics.grid(reduced.system().b()).block(0, 0, a.rows(), 1).data();
    z = new double[b.length];
    next = new double[b.length];
  }

  @Override
  public void step() {
    System.arraycopy(b, 0, next, 0, b.length);
    a.multiplyAdd(z, next);
    seen.column(0, 0, output.length, output);
    c.multiplyAdd(reduced.system().timing() == Timing.OUTPUT_FIRST ? z : next, output);
    double[] spare = z;
    z = next;
    next = spare;
  }

  @Override
  public BandMatrix state() {
    return initial.plus(1, reduced.basis().times(BandMatrix.of(z.length, 1, (i, j) -> z[i])));
  }

  @Override
  public double size() {
    return Double.POSITIVE_INFINITY;
  }

  @Override
  public void clear() {
    Arrays.fill(z, 0);
  }

  @Override
  public Stepper copy() {
    InitialStateDrift copy = new InitialStateDrift(reduced, initial, seen, a, c);
    copy.z = z.clone();
    return copy.withPortsOf(this);
  }
}
