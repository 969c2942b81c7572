package io.ssmcascade.join;

import io.ssmcascade.matrix.Matrices;
import io.ssmcascade.operator.Matrix;

/** A discrete system as a join holds it. Its matrices fit each other. */
public record Part(Matrix a, Matrix b, Matrix c, Matrix d, boolean outputFirst) {
  public int states() {
    return a.rows();
  }

  public int inputs() {
    return b.columns();
  }

  public int outputs() {
    return c.rows();
  }

  /** Returns its entries in output-first form. */
  Connection connection() {
    Connection system =
        new Connection(
            Matrices.extended(a), Matrices.extended(b), Matrices.extended(c), Matrices.extended(d));
    return outputFirst ? system : system.readBeforeUpdate();
  }
}
