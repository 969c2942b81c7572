package io.ssmcascade.model;

import io.ssmcascade.matrix.Matrices;
import io.ssmcascade.numerics.Check;
import io.ssmcascade.numerics.Limits;
import io.ssmcascade.numerics.factor.Decompositions;
import io.ssmcascade.operator.Matrix;

/**
 * The bound of the paper's Lemma 1, from γ = ‖Ā‖₂. It holds on the unit circle, is often far from
 * tight, and says nothing for γ ≥ 1. Plans use a bound from the computed powers instead.
 */
public final class LemmaBound {
  private final double gamma;
  private final double ends;

  private LemmaBound(double gamma, double ends) {
    this.gamma = gamma;
    this.ends = ends;
  }

  /**
   * {@return the bound for a system, at the cost of a singular value decomposition}
   *
   * @param system any system
   */
  public static LemmaBound of(StateSpace system) {
    return new LemmaBound(
        norm(Check.present("system", system).a()), norm(system.c()) * norm(system.b()));
  }

  /** {@return γ, the largest singular value of Ā} */
  public double gamma() {
    return gamma;
  }

  /**
   * {@return γ^W / (1 − γ), which bounds the error in (I − Ā/z)⁻¹, or infinity for γ ≥ 1}
   *
   * @param stages S, 0 to 40, for the window W = 2^S
   */
  public double resolvent(int stages) {
    Check.range("stages", stages, 0, Limits.STAGES);
    return gamma < 1
        ? Math.pow(gamma, Math.scalb(1.0, stages)) / (1 - gamma)
        : Double.POSITIVE_INFINITY;
  }

  /**
   * {@return {@link #resolvent} times ‖C‖₂‖B̄‖₂, which bounds the error in the transfer function}
   *
   * @param stages S, 0 to 40
   */
  public double transfer(int stages) {
    double resolvent = resolvent(stages);
    return ends == 0 ? 0 : resolvent * ends;
  }

  private static double norm(Matrix matrix) {
    return Decompositions.spectralNorm(Matrices.grid(matrix));
  }
}
