package io.ssmcascade.model;

import io.ssmcascade.numerics.Check;
import io.ssmcascade.operator.Matrix;

/** An immutable discrete system (Ā, B̄, C, D) with m states, p inputs and q outputs. */
public final class StateSpace {
  private final Quadruple matrices;
  private final Timing timing;

  StateSpace(Quadruple matrices, Timing timing) {
    this.matrices = matrices;
    this.timing = timing;
  }

  /**
   * {@return an update-first system, from copies of matrices given by rows}
   *
   * @param a Ā, m × m; m may be 0
   * @param b B̄, m × p
   * @param c C, q × m
   * @param d D, q × p
   * @throws IllegalArgumentException if a shape does not fit, or an entry is not finite
   */
  public static StateSpace of(double[][] a, double[][] b, double[][] c, double[][] d) {
    return new StateSpace(Quadruple.of(a, b, c, d), Timing.UPDATE_FIRST);
  }

  /**
   * {@return an update-first system, from matrices of any structure}
   *
   * @param a Ā, m × m; m may be 0
   * @param b B̄, m × p
   * @param c C, q × m
   * @param d D, q × p
   * @throws IllegalArgumentException if a shape does not fit
   */
  public static StateSpace of(Matrix a, Matrix b, Matrix c, Matrix d) {
    return new StateSpace(new Quadruple(a, b, c, d), Timing.UPDATE_FIRST);
  }

  /**
   * {@return the same matrices under another timing}
   *
   * @param timing when the output is read
   */
  public StateSpace withTiming(Timing timing) {
    return new StateSpace(matrices, Check.present("timing", timing));
  }

  /**
   * {@return this system with E on the left of its state update, solved for the new state}
   *
   * @param e E, m × m
   * @throws IllegalArgumentException if E is singular
   */
  public StateSpace withMassMatrix(Matrix e) {
    return new StateSpace(matrices.withMass(e), timing);
  }

  /**
   * {@return this system with another C, and D = 0}
   *
   * @param c C, of m columns
   */
  public StateSpace withOutput(Matrix c) {
    return new StateSpace(matrices.withOutput(c), timing);
  }

  /** {@return Ā} */
  public Matrix a() {
    return matrices.a();
  }

  /** {@return B̄} */
  public Matrix b() {
    return matrices.b();
  }

  /** {@return C} */
  public Matrix c() {
    return matrices.c();
  }

  /** {@return D} */
  public Matrix d() {
    return matrices.d();
  }

  /** {@return when the output is read} */
  public Timing timing() {
    return timing;
  }

  /** {@return m} */
  public int states() {
    return a().rows();
  }

  /** {@return p} */
  public int inputs() {
    return b().columns();
  }

  /** {@return q} */
  public int outputs() {
    return c().rows();
  }

  @Override
  public String toString() {
    return matrices + ", " + timing;
  }
}
