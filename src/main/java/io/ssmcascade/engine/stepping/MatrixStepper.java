package io.ssmcascade.engine.stepping;

import io.ssmcascade.initialstate.Stepper;
import io.ssmcascade.matrix.Matrices;
import io.ssmcascade.model.StateSpace;
import io.ssmcascade.model.Timing;
import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.sparse.Sparse;
import java.util.Arrays;

/** The recurrence of a system's four matrices, at one product for each entry that is not zero. */
final class MatrixStepper extends Stepper {
  /** What all its signals share. */
  record Model(Sparse a, Sparse b, Sparse c, Sparse d, boolean outputFirst) {
    static Model of(StateSpace system) {
      return new Model(
          Matrices.sparse(system.a()),
          Matrices.sparse(system.b()),
          Matrices.sparse(system.c()),
          Matrices.sparse(system.d()),
          system.timing() == Timing.OUTPUT_FIRST);
    }

    /** Returns the entries that one sample reads, with three for each state's loops. */
    double work() {
      return 3.0 * a.rows() + a.count() + b.count() + c.count() + d.count();
    }
  }

  private final Model model;
  private double[] x;
  private double[] next;

  MatrixStepper(Model model, BandMatrix state) {
    super(model.d.columns(), model.d.rows());
    this.model = model;
    x = new double[state.rows()];
    Arrays.setAll(x, i -> state.get(i, 0));
    next = new double[x.length];
  }

  @Override
  public void step() {
    Arrays.fill(next, 0);
    model.a.multiplyAdd(x, next);
    model.b.multiplyAdd(input, next);
    for (int i = 0; i < next.length; i++) {
      // A state that fades would otherwise stay among the subnormal numbers, which are slow.
      if (Math.abs(next[i]) < Double.MIN_NORMAL) {
        next[i] = 0;
      }
    }
    Arrays.fill(output, 0);
    model.d.multiplyAdd(input, output);
    model.c.multiplyAdd(model.outputFirst ? x : next, output);
    double[] spare = x;
    x = next;
    next = spare;
  }

  @Override
  public BandMatrix state() {
    return BandMatrix.of(x.length, 1, (i, j) -> x[i]);
  }

  @Override
  public void clear() {
    Arrays.fill(x, 0);
  }

  @Override
  public Stepper copy() {
    return new MatrixStepper(model, state()).withPortsOf(this);
  }
}
