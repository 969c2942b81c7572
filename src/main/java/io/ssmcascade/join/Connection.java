package io.ssmcascade.join;

import io.ssmcascade.matrix.Matrices;
import io.ssmcascade.numerics.Check;
import io.ssmcascade.numerics.DdMatrix;
import io.ssmcascade.numerics.Norms;
import io.ssmcascade.operator.Matrix;

/**
 * A system in double-double, so that building a larger one from it loses nothing. Its output reads
 * the state before the update, or the system is continuous; the formulas are the same.
 */
public record Connection(DdMatrix a, DdMatrix b, DdMatrix c, DdMatrix d) {
  /** Returns the matrices, or refuses them if they have overflowed. */
  public Part part() {
    return new Part(matrix(a), matrix(b), matrix(c), matrix(d), true);
  }

  private static Matrix matrix(DdMatrix entries) {
    if (!entries.high().isFinite()) {
      throw Check.bad("system", "one whose matrices fit a double", "one that overflows");
    }
    return Matrices.of(entries);
  }

  /** Returns the output-first form of an update-first system, which has the same states. */
  Connection readBeforeUpdate() {
    return new Connection(a, b, c.times(a), d.plus(1, c.times(b)));
  }

  /** Returns the system that feeds this one's outputs to another. */
  public Connection then(Connection next) {
    Check.range("inputs of the next system", next.b.columns(), c.rows(), c.rows());
    return new Connection(
        states(next, next.b.times(c).tight()),
        stacked(b, next.b.times(d)),
        stacked(next.d.times(c).transpose(), next.c.transpose()).transpose(),
        next.d.times(d));
  }

  /** Returns the system that adds the outputs of this one and another, on the same inputs. */
  public Connection plus(Connection other) {
    Check.range("inputs of the other system", other.b.columns(), b.columns(), b.columns());
    Check.range("outputs of the other system", other.c.rows(), c.rows(), c.rows());
    return new Connection(
        states(other, DdMatrix.zero(other.a.rows(), a.rows(), 0, 0)),
        stacked(b, other.b),
        stacked(c.transpose(), other.c.transpose()).transpose(),
        d.plus(1, other.d));
  }

  /** Returns [A 0; coupling A′], as a band where the two are uncoupled. */
  private DdMatrix states(Connection second, DdMatrix coupling) {
    int m = a.rows();
    int size = m + second.a.rows();
    int lower = Math.max(a.high().lower(), second.a.high().lower());
    lower = Norms.max(coupling.high()) == 0 ? lower : Math.max(lower, m + coupling.high().lower());
    DdMatrix both =
        DdMatrix.zero(size, size, lower, Math.max(a.high().upper(), second.a.high().upper()));
    both.put(m, 0, coupling);
    both.put(0, 0, a);
    both.put(m, m, second.a);
    return both;
  }

  private static DdMatrix stacked(DdMatrix top, DdMatrix bottom) {
    int rows = top.rows() + bottom.rows();
    DdMatrix both = DdMatrix.zero(rows, top.columns(), rows, top.columns());
    both.put(0, 0, top);
    both.put(top.rows(), 0, bottom);
    return both;
  }
}
