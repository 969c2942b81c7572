package io.ssmcascade.krylov;

import io.ssmcascade.initialstate.Stepper;
import io.ssmcascade.matrix.Matrices;
import io.ssmcascade.model.StateSpace;
import io.ssmcascade.model.Timing;
import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.sparse.Equations;
import io.ssmcascade.sparse.Hold;
import io.ssmcascade.sparse.Pencil;
import io.ssmcascade.sparse.Sparse;
import java.util.Arrays;

/**
 * The recurrence L·x₊ = R·x + G·u, by one sparse solve a sample. Under a hold, the state changes by
 * the response to ΔA·x + G·u.
 */
public final class SparseStepper extends Stepper {
  /**
   * What all its signals share.
   *
   * @param right R, or ΔA under a hold
   */
  public record Model(
      Pencil pencil, Sparse right, Sparse input, Sparse c, Sparse d, boolean outputFirst) {
    /** Takes the equations of a system. */
    public static Model of(Equations equations, StateSpace system) {
      Pencil pencil = equations.pencil();
      return new Model(
          pencil,
          pencil.holds() ? pencil.a().scaled(pencil.step()) : pencil.right(),
          equations.input(),
          Matrices.sparse(system.c()),
          Matrices.sparse(system.d()),
          system.timing() == Timing.OUTPUT_FIRST);
    }

    /** Returns the entries that one sample reads, with three for each state's loops. */
    public long work() {
      double solve = pencil.holds() ? pencil.hold().work() : (double) pencil.factors().count();
      return (long) (solve + right.count() + input.count() + c.count() + 3.0 * right.rows());
    }
  }

  private final Model model;
  private final double[] x;
  private final double[] next;
  private final double[][] room;

  /** Starts at a column of states. */
  public SparseStepper(Model model, BandMatrix state) {
    super(model.d.columns(), model.d.rows());
    this.model = model;
    x = state.block(0, 0, state.rows(), 1).data();
    next = new double[x.length];
    room = new double[model.pencil.holds() ? Hold.ROOM : 0][x.length];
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
    if (model.pencil.holds()) {
      model.pencil.hold().respond(Hold.Input.CONSTANT, next, room);
      for (int i = 0; i < x.length; i++) {
        x[i] += next[i];
      }
    } else {
      model.pencil.factors().solve(next, x);
      System.arraycopy(next, 0, x, 0, x.length);
    }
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
