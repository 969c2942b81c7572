package io.ssmcascade.model;

import io.ssmcascade.join.Connection;
import io.ssmcascade.join.Part;
import io.ssmcascade.matrix.Matrices;
import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.numerics.Check;
import io.ssmcascade.numerics.DdMatrix;
import io.ssmcascade.numerics.Heap;
import io.ssmcascade.numerics.Limits;
import io.ssmcascade.numerics.Norms;
import io.ssmcascade.numerics.factor.Solver;
import io.ssmcascade.operator.Matrix;
import io.ssmcascade.sparse.Implicit;
import io.ssmcascade.sparse.Pencil;
import io.ssmcascade.sparse.Sparse;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The matrices A, B, C and D of a system, of shapes that fit each other. */
record Quadruple(Matrix a, Matrix b, Matrix c, Matrix d) {
  Quadruple {
    int m = Check.present("a", a).rows();
    int p = Check.present("b", b).columns();
    int q = Check.present("c", c).rows();
    Check.range("columns of b (inputs)", p, 1, Limits.DIMENSION);
    Check.range("rows of c (outputs)", q, 1, Limits.DIMENSION);
    shape("a", a, m, m);
    shape("b", b, m, p);
    shape("c", c, q, m);
    shape("d", Check.present("d", d), q, p);
  }

  static Quadruple of(double[][] a, double[][] b, double[][] c, double[][] d) {
    Matrix state = named("a", a);
    Matrix input = named("b", b);
    Matrix output = named("c", c);
    Matrix direct = named("d", d);
    // Without states, arrays of no rows cannot tell the number of inputs or outputs; D does.
    if (state.rows() == 0) {
      input = input.rows() == 0 ? zero(0, direct.columns()) : input;
      output = output.rows() == 0 ? zero(direct.rows(), 0) : output;
    }
    return new Quadruple(state, input, output, direct);
  }

  static Quadruple of(Part system) {
    return new Quadruple(system.a(), system.b(), system.c(), system.d());
  }

  static Quadruple of(Connection system) {
    return of(system.part());
  }

  Connection connection() {
    return new Connection(
        Matrices.extended(a), Matrices.extended(b), Matrices.extended(c), Matrices.extended(d));
  }

  static Matrix named(String name, double[][] rows) {
    try {
      return Matrix.of(Check.present(name, rows));
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(name + ", " + e.getMessage(), e);
    }
  }

  static Matrix zero(int rows, int columns) {
    return Matrix.banded(rows, columns, 0, 0, (i, j) -> 0);
  }

  static Matrix finite(DdMatrix a) {
    if (!a.high().isFinite()) {
      throw Check.bad("system", "one whose matrices fit a double", "one that overflows");
    }
    return Matrices.of(a);
  }

  /** Returns the system that runs the other way: its inputs are this one's outputs. */
  Quadruple transposed() {
    return new Quadruple(a.transpose(), c.transpose(), b.transpose(), d.transpose());
  }

  static void shape(String name, Matrix matrix, int rows, int columns) {
    if (matrix.rows() != rows || matrix.columns() != columns) {
      throw Check.bad(name, rows + " x " + columns, matrix.rows() + " x " + matrix.columns());
    }
  }

  Quadruple withOutput(Matrix output) {
    return new Quadruple(a, b, output, zero(Check.present("c", output).rows(), b.columns()));
  }

  /**
   * Solves for a mass matrix, or keeps it beside the others if they are large and sparse, or if it
   * is singular and may be.
   */
  Quadruple withMass(Matrix mass, boolean maySingular) {
    shape("e", Check.present("e", mass), a.rows(), a.rows());
    boolean large =
        a.rows() > Sparse.FEW_STATES
            && !(Matrices.deferred(a) instanceof Implicit)
            && (Matrices.thin(mass) != null || Matrices.thin(a) != null);
    Quadruple solved = large ? null : solvedFor(mass);
    if (solved != null) {
      return solved;
    }
    if (!large && !maySingular) {
      throw Check.bad("e", "an invertible mass matrix", "a singular one (a descriptor system)");
    }
    Sparse state = Matrices.sparse(a);
    Pencil pencil = new Pencil(Matrices.sparse(mass), state, 0, 1, false);
    if (!maySingular) {
      pencil.factors();
    }
    return new Quadruple(
        Matrices.of(new Implicit(pencil, state)),
        Matrices.of(new Implicit(pencil, Matrices.sparse(b))),
        c,
        d);
  }

  private @Nullable Quadruple solvedFor(Matrix mass) {
    int m = a.rows();
    // Scaling each equation to unit size lets one threshold tell a singular E from a small one.
    double[] sums = Norms.rowSums(Matrices.grid(mass));
    BandMatrix scale =
        BandMatrix.of(m, m, 0, 0, (i, j) -> Math.scalb(1.0, -Math.getExponent(sums[i])));
    Heap.Need need =
        new Heap.Need("a mass matrix of " + m + " states", 0, 16.0 * Double.BYTES * m * m);
    BandMatrix right = scale.times(Matrices.grid(a).beside(Matrices.grid(b)));
    BandMatrix both =
        Heap.within(
                need,
                () ->
                    Optional.ofNullable(
                        Solver.solve(scale.times(Matrices.grid(mass)), right, m * Math.ulp(1.0))))
            .orElse(null);
    if (both == null || !both.isFinite()) {
      return null;
    }
    return new Quadruple(
        Matrices.of(both.block(0, 0, m, m)), Matrices.of(both.block(0, m, m, b.columns())), c, d);
  }

  @Override
  public String toString() {
    return a.rows() + " states, " + b.columns() + " inputs, " + c.rows() + " outputs";
  }
}
