package io.ssmcascade.numerics.factor;

import io.ssmcascade.numerics.Extended;
import io.ssmcascade.numerics.Grid;
import io.ssmcascade.numerics.Norms;
import io.ssmcascade.numerics.Wide;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * The matrix exponential, by scaling and squaring of the [7/7] Padé approximant, or of the series.
 */
public final class Exponential {
  private static final int DEGREE = 7;

  /**
   * The largest 1-norm at which the approximant's backward error is below the rounding unit. A
   * higher degree reaches further, but its denominator then cancels.
   */
  private static final double REACH = 0.95;

  /** At this norm, the first term that is left out is 4^−21 / 21!, or 4e-33. */
  private static final double TAYLOR_REACH = 0.25;

  private static final int TAYLOR_TERMS = 20;

  private Exponential() {}

  /** Returns exp(A) for a balanced A. The result is not finite if it overflows. */
  public static Grid of(Grid a) {
    double norm = Norms.one(a);
    if (!Double.isFinite(norm)) {
      return a.scaled(Double.NaN);
    }
    int squarings = Math.max(0, Math.getExponent(norm / REACH) + 1);
    Grid x = a.scaled(Math.scalb(1.0, -squarings));
    Grid x2 = x.times(x);
    Grid x4 = x2.times(x2);
    Grid x6 = x4.times(x2);
    Grid even = half(0, x2, x4, x6);
    Grid odd = x.times(half(1, x2, x4, x6));
    // exp(X) − I keeps the digits of slow modes, which adding I before squaring would round away.
    Grid excess = Objects.requireNonNull(Solver.solve(even.plus(-1, odd), odd.scaled(2), 0));
    int done = 0;
    for (; done < squarings && keepsSlowMode(excess); done++) {
      excess = excess.times(excess).plus(2, excess);
    }
    Grid result = excess.plus(1, Grid.identity(a.rows()));
    for (; done < squarings && result.isFinite(); done++) {
      result = result.times(result);
    }
    return result.tight();
  }

  /** Once a diagonal entry of exp(X) is small, its relative accuracy needs the plain form. */
  private static boolean keepsSlowMode(Grid excess) {
    return excess.isFinite()
        && IntStream.range(0, excess.rows())
            .anyMatch(i -> Math.abs(excess.get(i, i)) < 0.01 && excess.get(i, i) != 0);
  }

  /** Returns the sum over k of c(2k + parity) · X^(2k). */
  private static Grid half(int parity, Grid x2, Grid x4, Grid x6) {
    double[] c = new double[DEGREE + 1];
    c[0] = 1;
    for (int k = 1; k <= DEGREE; k++) {
      c[k] = c[k - 1] * (DEGREE - k + 1) / (k * (2.0 * DEGREE - k + 1));
    }
    return x6.scaled(c[6 + parity])
        .plus(c[4 + parity], x4)
        .plus(c[2 + parity], x2)
        .plus(c[parity], Grid.identity(x2.rows()));
  }

  /** Returns exp(A) in double-double, for an A whose squarings cancel. */
  public static Extended of(Extended a) {
    int squarings = Math.max(0, Math.getExponent(Norms.one(a.high()) / TAYLOR_REACH) + 1);
    Extended x = a.scaled(Wide.of(Math.scalb(1.0, -squarings)));
    Extended identity = Extended.identity(a.rows());
    Extended result = identity;
    // In a chain of m states, an entry first appears in term m, so that many more keep its digits.
    for (int k = TAYLOR_TERMS + Math.min(a.rows(), 2 * TAYLOR_TERMS); k > 0; k--) {
      result = identity.plus(1, result.times(x).scaled(Wide.of(1).over(Wide.of(k))));
    }
    for (int i = 0; i < squarings && result.high().isFinite(); i++) {
      result = result.times(result);
    }
    return result.tight();
  }
}
