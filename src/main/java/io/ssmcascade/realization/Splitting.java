package io.ssmcascade.realization;

import io.ssmcascade.matrix.Matrices;
import io.ssmcascade.model.StateSpace;
import io.ssmcascade.model.Timing;
import io.ssmcascade.numerics.Check;
import io.ssmcascade.numerics.Dd;
import io.ssmcascade.numerics.DdMatrix;
import io.ssmcascade.numerics.Norms;
import io.ssmcascade.numerics.factor.Elimination;
import java.util.stream.Stream;

/**
 * A system with poles on both sides of the unit circle, as the two stable systems whose sum is its
 * one bounded response.
 *
 * @param causal has the lags from 0 on
 * @param anticausal has the lags from −1 back, when it is run on the reversed signal
 */
public record Splitting(StateSpace causal, StateSpace anticausal) {
  /**
   * Newton's iteration halves a far eigenvalue each time, and one at 2^-45 from the circle is far.
   */
  private static final int MOST_STEPS = 55;

  /** A step this small is followed by one at the level of rounding, which ends the iteration. */
  private static final double SETTLED = 0x1p-40;

  /** Ā moved by 256 roundings must give the same taps, to 27 bits. */
  private static final double NUDGE = 256 * DdMatrix.ULP;

  private static final double AGREEMENT = 0x1p-27;

  /**
   * Splits a system, by the sign function of its Ā mapped from the circle to the imaginary axis.
   */
  public static Splitting of(StateSpace model) {
    Realization given = Realization.of(model);
    Realization triangular = triangular(given);
    Splitting parts = of(triangular);
    // A large system keeps its Schur form, which takes longer to find than all the rest.
    boolean large = given.states() > Rebasing.MANY_STATES;
    given = large ? triangular : given;
    // Rounding scatters a repeated pole on the circle to both sides, by an amount that it decides.
    DdMatrix a = given.a();
    double size = Norms.max(a.high());
    DdMatrix nudged =
        a.plus(
            NUDGE,
            DdMatrix.of(
                a.rows(),
                a.rows(),
                (i, j) -> Dd.of((large ? size : a.high().get(i, j)) * Math.cos(i + 7.0 * j))));
    Realization moved = new Realization(model, nudged, given.b(), given.c(), null, given.map());
    Splitting again = of(large ? moved : triangular(moved));
    if (!(Math.abs(again.size() - parts.size()) <= AGREEMENT * parts.size())) {
      throw onTheCircle();
    }
    return parts;
  }

  /** Returns the size of the first taps on either side, which no choice of basis affects. */
  private double size() {
    return Stream.of(causal, anticausal)
        .mapToDouble(
            part ->
                Norms.max(Dynamics.grid(part.d()))
                    + Norms.max(
                        Matrices.extended(part.c()).times(Matrices.extended(part.b())).high()))
        .sum();
  }

  private static Realization triangular(Realization given) {
    StateSpace model = given.model();
    return Rebasing.of(given, 0)
        .filter(found -> model.states() <= Rebasing.MOST_STATES)
        .orElseThrow(
            () ->
                Check.bad(
                    "states of a two-sided system",
                    "at most " + Rebasing.MOST_STATES,
                    model.states()))
        .triangular();
  }

  private static Splitting of(Realization system) {
    StateSpace model = system.model();
    DdMatrix a = system.a();
    DdMatrix b = system.b();
    DdMatrix identity = DdMatrix.identity(a.rows());
    boolean readsLate = model.timing() == Timing.UPDATE_FIRST;
    DdMatrix c = readsLate ? system.c().times(a) : system.c();
    DdMatrix d = Matrices.extended(model.d()).plus(readsLate ? 1 : 0, system.c().times(b));
    DdMatrix outside =
        identity
            .plus(1, sign(Elimination.solve(a.plus(-1, identity), a.plus(1, identity))))
            .scaled(Dd.of(0.5));
    DdMatrix inside = identity.plus(-1, outside);
    // Ā⁻¹ on the modes outside, and 0 on the others. Their tap at lag −k is −C·Ā^(−k−1)·B̄.
    DdMatrix back = Elimination.solve(a.times(outside).plus(1, inside), outside);
    DdMatrix first = back.times(b).scaled(Dd.of(-1));
    return new Splitting(
        outputFirst(a.times(inside), inside.times(b), c.times(inside), d.plus(1, c.times(first))),
        outputFirst(back, back.times(first), c.times(outside), d.scaled(Dd.of(0))));
  }

  private static DdMatrix sign(DdMatrix start) {
    DdMatrix identity = DdMatrix.identity(start.rows());
    DdMatrix sign = start;
    boolean settled = false;
    for (int step = 0; step < MOST_STEPS && sign.high().isFinite(); step++) {
      DdMatrix next = sign.plus(1, Elimination.solve(sign, identity)).scaled(Dd.of(0.5));
      if (settled) {
        return next;
      }
      DdMatrix change = next.plus(-1, sign);
      settled =
          Norms.max(change.high()) <= SETTLED * Norms.max(next.high())
              && Norms.max(change.high().band(0, 0)) <= SETTLED;
      sign = next;
    }
    throw onTheCircle();
  }

  private static IllegalArgumentException onTheCircle() {
    return Check.bad(
        "system",
        "one with no pole on the unit circle",
        "one with such a pole, and so with no bounded response");
  }

  private static StateSpace outputFirst(DdMatrix a, DdMatrix b, DdMatrix c, DdMatrix d) {
    return StateSpace.of(Matrices.of(a), Matrices.of(b), Matrices.of(c), Matrices.of(d))
        .withTiming(Timing.OUTPUT_FIRST);
  }
}
