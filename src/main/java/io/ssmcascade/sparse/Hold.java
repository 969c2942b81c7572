package io.ssmcascade.sparse;

import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.numerics.Cancellation;

/**
 * What one step of a hold does to vectors, by sparse products and solves alone. With M = ΔE⁻¹A, an
 * input v that is held over the step leaves the state φ₁(M)·E⁻¹v, and one that rises from 0 to v
 * leaves φ₂(M)·E⁻¹v. Immutable.
 */
public abstract sealed class Hold permits TaylorHold, ChebyshevHold {
  /** How an input runs over the step. */
  public enum Input {
    CONSTANT,
    RAMP
  }

  /** The vectors of room that {@link #respond} needs. */
  public static final int ROOM = 4;

  /** A dense exponential takes as long as reading so many entries, for each cube of the states. */
  private static final double DENSE_WORK = 4;

  /** The entries that can be read in about a minute. */
  private static final double MOST_WORK = 5e10;

  /** Returns the cheapest way for a pencil whose E is invertible. */
  static Hold of(Pencil pencil) {
    TaylorHold taylor = new TaylorHold(pencil);
    Hold chebyshev = ChebyshevHold.of(pencil, taylor.radius());
    return chebyshev != null && chebyshev.work() < taylor.work() ? chebyshev : taylor;
  }

  /** Returns about how many entries one response reads. */
  public abstract double work();

  /** Replaces v by the state that it leaves, from a zero state. */
  public abstract void respond(Input input, double[] v, double[][] room);

  /** Returns false for a stiff, unsymmetric pencil, of which one response would take minutes. */
  public final boolean isPractical() {
    return work() < MOST_WORK;
  }

  /** Returns whether the responses to these columns cost less than a dense exponential. */
  public final boolean repays(Sparse columns) {
    return isPractical() && work() * columns.columns() < DENSE_WORK * Math.pow(columns.rows(), 3);
  }

  /** Returns the state that each column leaves, in full storage. */
  public final BandMatrix responses(Input input, Sparse columns) {
    int m = columns.rows();
    BandMatrix given = columns.grid();
    BandMatrix states = new BandMatrix(m, columns.columns());
    double[] column = new double[m];
    double[][] room = new double[ROOM][m];
    for (int j = 0; j < columns.columns(); j++) {
      Cancellation.check();
      given.column(j, 0, m, column);
      respond(input, column, room);
      System.arraycopy(column, 0, states.data(), j * m, m);
    }
    return states;
  }

  /** Returns the entries that a product and a solve read, with six for each state's loops. */
  static double workOf(SparseLu left, Sparse right) {
    return left.count() + right.count() + 6.0 * right.rows();
  }
}
