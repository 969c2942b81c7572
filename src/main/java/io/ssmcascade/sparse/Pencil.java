package io.ssmcascade.sparse;

import io.ssmcascade.numerics.Check;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The equations E·x′ = A·x with a rule for one step of them. An implicit rule is L·x₊ = R·x, with L
 * = E − αΔA and R = E + (1 − α)ΔA. A hold is x₊ = exp(ΔE⁻¹A)·x, and has L = E. Immutable.
 */
public final class Pencil {
  private final Sparse e;
  private final Sparse a;
  private final double alpha;
  private final double step;
  private final boolean holds;
  private final Ordering order;
  private volatile @Nullable SparseLu factors;
  private volatile @Nullable Boolean rings;
  private volatile @Nullable Hold hold;

  /** Takes α = 0 for a hold. */
  public Pencil(Sparse e, Sparse a, double alpha, double step, boolean holds) {
    this.e = e;
    this.a = a;
    this.alpha = alpha;
    this.step = step;
    this.holds = holds;
    order = new Ordering(e, a);
  }

  /** Returns the pencil of the discrete equations E·x₊ = R·x. */
  public static Pencil discrete(Sparse e, Sparse r) {
    return new Pencil(e, r.plus(-1, e), 0, 1, false);
  }

  public Sparse e() {
    return e;
  }

  public Sparse a() {
    return a;
  }

  public double alpha() {
    return alpha;
  }

  public double step() {
    return step;
  }

  public boolean holds() {
    return holds;
  }

  /** Returns L. */
  public Sparse left() {
    return e.plus(-alpha * step, a);
  }

  /** Returns R. */
  public Sparse right() {
    return e.plus((1 - alpha) * step, a);
  }

  /** Returns the orders of elimination that suit any sum of E and A. */
  public Ordering order() {
    return order;
  }

  /** Returns the factors of L, or refuses a singular one with its cause. */
  public SparseLu factors() {
    SparseLu known = factors;
    known = known != null ? known : SparseLu.of(left(), order());
    if (known == null) {
      throw singular();
    }
    factors = known;
    return known;
  }

  /** Returns the step of a pencil that {@link #holds}. */
  public Hold hold() {
    Hold known = hold;
    if (known == null) {
      known = Hold.of(this);
      hold = known;
    }
    return known;
  }

  /**
   * Returns whether algebraic states may alternate. A singular E gives the step an eigenvalue of
   * −(1 − α)/α, which is −1 under the bilinear rule and 0 only under backward Euler.
   */
  public boolean mayRing() {
    Boolean known = rings;
    if (known == null) {
      known = alpha > 0 && alpha < 1 && SparseLu.of(e, order()) == null;
      rings = known;
    }
    return known;
  }

  private IllegalArgumentException singular() {
    // A pencil that is singular at a second shift, which no eigenvalue is likely to meet, is so at
    // all.
    if (SparseLu.of(e.plus(-step / Math.PI, a), order()) == null) {
      return new IllegalArgumentException(
          "the pencil (E, A) is singular: the equations do not fix the state. Look for a state that no equation holds, such as a node with no path to ground");
    }
    return alpha == 0
        ? Check.bad(
            "e",
            "an invertible mass matrix, or else a continuous system under an implicit rule such as backward Euler",
            "a singular one (a descriptor system)")
        : Check.bad("step", "one for which E - " + alpha + " * step * A is not singular", step);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Pencil that
        && e.equals(that.e)
        && a.equals(that.a)
        && alpha == that.alpha
        && step == that.step
        && holds == that.holds;
  }

  @Override
  public int hashCode() {
    return Objects.hash(e, a, alpha + 0.0, step, holds);
  }
}
