package io.ssmcascade.model;

import io.ssmcascade.numerics.Check;
import io.ssmcascade.numerics.Limits;
import io.ssmcascade.operator.Matrix;

/**
 * The HiPPO systems, with one input and with their states as outputs. Choose other outputs with
 * {@link ContinuousSystem#withOutput}.
 */
public final class Hippo {
  private Hippo() {}

  /**
   * {@return LegS as the paper indexes it: the formula of {@link #legS} with n and k from 1}
   *
   * @param states m
   */
  public static ContinuousSystem paper(int states) {
    return legS(states, 1);
  }

  /**
   * Returns LegS as S4 indexes it, from 0: A is −√(2n+1)·√(2k+1) below the diagonal and −(n + 1) on
   * it, and B is √(2n+1).
   *
   * @param states m
   * @return the system
   */
  public static ContinuousSystem legS(int states) {
    return legS(states, 0);
  }

  /**
   * Returns LegT for a window of length 1, with n and k from 0: A is −√(2n+1)·√(2k+1), times
   * (−1)^(n−k) above the diagonal, and B is √(2n+1). S4's code halves both.
   *
   * @param states m
   * @return the system
   */
  public static ContinuousSystem legT(int states) {
    return system(
        states,
        (n, k) -> (n >= k || (k - n) % 2 == 0 ? -1 : 1) * root(n) * root(k),
        (n, k) -> root(n));
  }

  /**
   * {@return LagT: A is −1 below the diagonal and −1/2 on it, and B is 1}
   *
   * @param states m
   */
  public static ContinuousSystem lagT(int states) {
    return system(states, (n, k) -> n > k ? -1 : n == k ? -0.5 : 0, (n, k) -> 1);
  }

  private static ContinuousSystem legS(int states, int from) {
    return system(
        states,
        (n, k) -> n > k ? -root(n + from) * root(k + from) : n == k ? -(n + from + 1) : 0,
        (n, k) -> root(n + from));
  }

  private static double root(int n) {
    return Math.sqrt(2.0 * n + 1);
  }

  private static ContinuousSystem system(int m, Matrix.Entry a, Matrix.Entry b) {
    Check.range("states", m, 1, Limits.DIMENSION);
    Matrix identity = Matrix.banded(m, m, 0, 0, (i, j) -> 1);
    return ContinuousSystem.of(
        Matrix.of(m, m, a), Matrix.of(m, 1, b), identity, Quadruple.zero(m, 1));
  }
}
