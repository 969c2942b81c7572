package io.ssmcascade.krylov;

import io.ssmcascade.initialstate.Stepper;
import io.ssmcascade.model.StateSpace;
import io.ssmcascade.model.Timing;
import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.sparse.Equations;
import io.ssmcascade.sparse.Matrices;
import io.ssmcascade.sparse.Sparse;
import io.ssmcascade.sparse.SparseLu;
import java.util.Arrays;

/** The recurrence L·x₊ = R·x + G·u, by one sparse solve a sample. */
public final class SparseStepper extends Stepper {
  /** What all its signals share. */
  public record Model(
      SparseLu left, Sparse right, Sparse input, Sparse c, Sparse d, boolean outputFirst) {
    /** Takes equations that are no hold. */
    public static Model of(Equations equations, StateSpace system) {
      return new Model(
          equations.pencil().factors(),
          equations.pencil().right(),
          equations.input(),
          Matrices.sparse(system.c()),
          Matrices.sparse(system.d()),
          system.timing() == Timing.OUTPUT_FIRST);
    }

    /** Returns the entries that one sample reads, with three for each state's loops. */
    public long work() {
      return left.count() + right.count() + input.count() + c.count() + 3L * right.rows();
    }
  }

  private final Model model;
  private double[] x;
  private double[] next;

  /** Starts at a column of states. */
  public SparseStepper(Model model, BandMatrix state) {
    super(model.d.columns(), model.d.rows());
    this.model = model;
    x = state.block(0, 0, state.rows(), 1).data();
    next = new double[x.length];
  }

  @Override
  public void step() {
    Arrays.fill(output, 0);
    model.d.multiplyAdd(input, output);
    if (model.outputFirst) {
      model.c.multiplyAdd(x, output);
    }
    Arrays.fill(next, 0);
    model.right.multiplyAdd(x, next);
    model.input.multiplyAdd(input, next);
    double[] spare = x;
    model.left.solve(next, spare);
    x = next;
    next = spare;
    if (!model.outputFirst) {
      model.c.multiplyAdd(x, output);
    }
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
    return new SparseStepper(model, state()).withPortsOf(this);
  }
}
