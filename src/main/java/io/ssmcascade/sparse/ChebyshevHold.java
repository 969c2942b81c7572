package io.ssmcascade.sparse;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A hold for a symmetric pencil that does not grow, whose rates λ lie on a known stretch of the
 * real line. It applies g(L⁻¹N)·L⁻¹ by Chebyshev's series for g, in one of two variables:
 *
 * <ul>
 *   <li>λ itself, with L = E and N = ΔA. The terms grow as the root of the fastest rate.
 *   <li>z = 1/(1 − γλ), with L = E − γΔA and N = E. The terms are the same at any stiffness, and
 *       each takes a solve.
 * </ul>
 */
final class ChebyshevHold extends Hold {
  /** No rate may be above this. It is not 0, so that an insulated body passes. */
  private static final double HIGHEST = 0.01;

  /** The series in z has terms below rounding from this many on, with the γ below. */
  private static final int TERMS_IN_Z = 40;

  private static final double GAMMA = 0.035;

  /** The power method's estimate is a little low. */
  private static final double MARGIN = 1.2;

  private final SparseLu left;
  private final Sparse right;

  /** The variable less its middle, times the scale, runs from −1 to 1. */
  private final double middle;

  private final double scale;

  /** The coefficients for each kind of input. */
  private final double[] constant;

  private final double[] ramp;

  private ChebyshevHold(
      SparseLu left, Sparse right, double from, double to, int terms, boolean inverted) {
    this.left = left;
    this.right = right;
    middle = (from + to) / 2;
    scale = 2 / (to - from);
    constant = series(terms, x -> inverted ? phi(1, (1 - 1 / x) / GAMMA) / x : phi(1, x));
    ramp = series(terms, x -> inverted ? phi(2, (1 - 1 / x) / GAMMA) / x : phi(2, x));
  }

  /** Returns the hold if the pencil is shown to be of this kind, given about its fastest rate. */
  static @Nullable ChebyshevHold of(Pencil pencil, double radius) {
    Sparse e = pencil.e();
    Sparse a = pencil.a().scaled(pencil.step());
    Ordering order = pencil.order();
    if (!e.isSymmetric()
        || !a.isSymmetric()
        || SparseLu.ofPositive(e, order) == null
        || SparseLu.ofPositive(e.scaled(HIGHEST).plus(-1, a), order) == null) {
      return null;
    }
    SparseLu shifted = SparseLu.ofPositive(e.plus(-GAMMA, a), order);
    if (shifted == null) {
      return null;
    }
    double fastest = MARGIN * radius + HIGHEST;
    // On [−ρ, 0] the exponential's coefficients fall as exp(−k²/ρ), or faster while k is below ρ.
    double terms = 7 + Math.sqrt(38 * fastest);
    if (terms * workOf(pencil.factors(), a) < TERMS_IN_Z * workOf(shifted, e)
        && SparseLu.ofPositive(a.plus(fastest, e), order) != null) {
      return new ChebyshevHold(pencil.factors(), a, -fastest, HIGHEST, (int) terms, false);
    }
    return new ChebyshevHold(shifted, e, 0, 1 / (1 - GAMMA * HIGHEST), TERMS_IN_Z, true);
  }

  /** Returns φ₁ = (e^λ − 1)/λ or φ₂ = (φ₁ − 1)/λ. */
  private static double phi(int order, double rate) {
    if (Math.abs(rate) > 1) {
      double first = Math.expm1(rate) / rate;
      return order == 1 ? first : (first - 1) / rate;
    }
    double sum = 1;
    for (int n = 20; n > order; n--) {
      sum = 1 + sum * rate / n;
    }
    return sum / order;
  }

  /** Returns the coefficients that interpolate a function at the Chebyshev points. */
  private double[] series(int terms, DoubleUnaryOperator function) {
    double[] cosines = new double[4 * terms];
    Arrays.setAll(cosines, k -> StrictMath.cos(Math.PI * k / (2 * terms)));
    double[] coefficients = new double[terms];
    for (int j = 0; j < terms; j++) {
      double value = function.applyAsDouble(middle + cosines[2 * j + 1] / scale);
      for (int k = 0; k < terms; k++) {
        coefficients[k] += 2 * value * cosines[(int) (k * (2L * j + 1) % cosines.length)] / terms;
      }
    }
    coefficients[0] /= 2;
    return coefficients;
  }

  @Override
  public double work() {
    return constant.length * workOf(left, right);
  }

  /** Sums T_k·v by the recurrence T_(k+1) = 2t·T_k − T_(k−1). */
  @Override
  public void respond(Input input, double[] v, double[][] room) {
    double[] coefficients = input == Input.RAMP ? ramp : constant;
    double[] earlier = room[0];
    double[] latest = room[1];
    double[] product = room[2];
    left.solve(v, product);
    Arrays.fill(earlier, 0);
    for (int i = 0; i < v.length; i++) {
      latest[i] = v[i];
      v[i] *= coefficients[0];
    }
    for (int k = 1; k < coefficients.length; k++) {
      Arrays.fill(product, 0);
      right.multiplyAdd(latest, product);
      left.solve(product, room[3]);
      double factor = k == 1 ? scale : 2 * scale;
      double coefficient = coefficients[k];
      for (int i = 0; i < v.length; i++) {
        earlier[i] = factor * (product[i] - middle * latest[i]) - earlier[i];
        v[i] += coefficient * earlier[i];
      }
      double[] next = earlier;
      earlier = latest;
      latest = next;
    }
  }
}
