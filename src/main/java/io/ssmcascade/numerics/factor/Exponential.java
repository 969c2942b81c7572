package io.ssmcascade.numerics.factor;

import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.numerics.Dd;
import io.ssmcascade.numerics.DdMatrix;
import io.ssmcascade.numerics.Norms;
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
  public static BandMatrix of(BandMatrix a) {
    double norm = Norms.one(a);
    if (!Double.isFinite(norm)) {
      return a.scaled(Double.NaN);
    }
    int squarings = Math.max(0, Math.getExponent(norm / REACH) + 1);
    BandMatrix x = a.scaled(Math.scalb(1.0, -squarings));
    BandMatrix x2 = x.times(x);
    BandMatrix x4 = x2.times(x2);
    BandMatrix x6 = x4.times(x2);
    BandMatrix even = half(0, x2, x4, x6);
    BandMatrix odd = x.times(half(1, x2, x4, x6));
    // exp(X) − I keeps the digits of slow modes, which adding I before squaring would round away.
    BandMatrix excess = Objects.requireNonNull(Solver.solve(even.plus(-1, odd), odd.scaled(2), 0));
    int done = 0;
    for (; done < squarings && keepsSlowMode(excess); done++) {
      excess = excess.times(excess).plus(2, excess);
    }
    BandMatrix result = excess.plus(1, BandMatrix.identity(a.rows()));
    for (; done < squarings && result.isFinite(); done++) {
      result = result.times(result);
    }
    return result.tight();
  }

  /** Once a diagonal entry of exp(X) is small, its relative accuracy needs the plain form. */
  private static boolean keepsSlowMode(BandMatrix excess) {
    return excess.isFinite()
        && IntStream.range(0, excess.rows())
            .anyMatch(i -> Math.abs(excess.get(i, i)) < 0.01 && excess.get(i, i) != 0);
  }

  /** Returns the sum over k of c(2k + parity) · X^(2k). */
  private static BandMatrix half(int parity, BandMatrix x2, BandMatrix x4, BandMatrix x6) {
    double[] c = new double[DEGREE + 1];
    c[0] = 1;
    for (int k = 1; k <= DEGREE; k++) {
      c[k] = c[k - 1] * (DEGREE - k + 1) / (k * (2.0 * DEGREE - k + 1));
    }
    return x6.scaled(c[6 + parity])
        .plus(c[4 + parity], x4)
        .plus(c[2 + parity], x2)
        .plus(c[parity], BandMatrix.identity(x2.rows()));
  }

  /** Returns exp(A) in double-double, for an A whose squarings cancel. */
  public static DdMatrix of(DdMatrix a) {
    int squarings = Math.max(0, Math.getExponent(Norms.one(a.high()) / TAYLOR_REACH) + 1);
    DdMatrix x = a.scaled(Dd.of(Math.scalb(1.0, -squarings)));
    DdMatrix identity = DdMatrix.identity(a.rows());
    DdMatrix result = identity;
    // In a chain of m states, an entry first appears in term m, so that many more keep its digits.
    for (int k = TAYLOR_TERMS + Math.min(a.rows(), 2 * TAYLOR_TERMS); k > 0; k--) {
      result = identity.plus(1, result.times(x).scaled(Dd.of(1).over(Dd.of(k))));
    }
    for (int i = 0; i < squarings && result.high().isFinite(); i++) {
      result = result.times(result);
    }
    return result.tight();
  }
}
