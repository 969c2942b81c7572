package io.ssmcascade.sparse;

import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.numerics.Check;
import io.ssmcascade.numerics.Heap;
import io.ssmcascade.numerics.Norms;
import io.ssmcascade.numerics.factor.Balancing;
import io.ssmcascade.numerics.factor.Exponential;
import java.util.Arrays;
import java.util.stream.Stream;

/**
 * A matrix of a system that is defined by sparse ones, and would be dense if it were formed.
 *
 * @param input G, or no columns for the matrix that steps the state. Under an implicit rule the
 *     matrix is L⁻¹·G, and under a hold the response to G/Δ held for one step
 */
public record Implicit(Pencil pencil, Sparse input) implements Deferred {
  /** The heap that forming one takes, in matrices of its size. It was measured at m = 1,000. */
  private static final int COPIES = 4;

  private static final int COPIES_FOR_HOLD = 32;

  /** Returns the matrix that steps the state. */
  public static Implicit ofState(Pencil pencil) {
    return new Implicit(pencil, Sparse.of(pencil.e().rows(), 0, sink -> {}));
  }

  /** Returns whether this is the matrix that steps the state. */
  public boolean steps() {
    return input.columns() == 0;
  }

  /** Returns whether this is E⁻¹·G, with no rule. */
  public boolean isQuotient() {
    return !steps() && pencil.alpha() == 0 && !pencil.holds();
  }

  @Override
  public int rows() {
    return input.rows();
  }

  @Override
  public int columns() {
    return steps() ? rows() : input.columns();
  }

  @Override
  public BandMatrix grid() {
    double bytes = (double) Double.BYTES * rows() * (needsExponential() ? rows() : columns());
    int copies = needsExponential() ? COPIES_FOR_HOLD : COPIES;
    BandMatrix grid =
        Heap.within(
            new Heap.Need(
                "forming a dense matrix of " + rows() + " states",
                bytes * copies / 4,
                bytes * copies),
            this::formed);
    if (!grid.isFinite()) {
      throw Check.bad("step", "one at which the discrete system does not overflow", pencil.step());
    }
    return grid.tight();
  }

  private boolean needsExponential() {
    return pencil.holds()
        && (steps() || rows() <= Sparse.FEW_STATES || !pencil.hold().repays(input));
  }

  private BandMatrix formed() {
    SparseLu lu = pencil.factors();
    if (!pencil.holds()) {
      return lu.solved((steps() ? pencil.right() : input).grid(), false);
    }
    if (!needsExponential()) {
      return pencil.hold().responses(Hold.Input.CONSTANT, input);
    }
    int m = rows();
    int p = input.columns();
    // The top rows of exp [ΔA G; 0 0] hold both matrices. G enters at unit size, so that it adds no
    // squarings.
    Balancing balancing = new Balancing(lu.solved(pencil.a().grid(), false).scaled(pencil.step()));
    BandMatrix driven = balancing.scale(-1).times(lu.solved(input.grid(), false));
    double unit = Math.scalb(1.0, Math.getExponent(Math.max(Norms.one(driven), Double.MIN_NORMAL)));
    BandMatrix augmented = new BandMatrix(m + p, m + p);
    augmented.put(0, 0, balancing.balanced());
    augmented.put(0, m, driven.scaled(1 / unit));
    BandMatrix exp = Exponential.of(augmented);
    return steps()
        ? balancing.restore(exp.block(0, 0, m, m))
        : balancing.scale(1).times(exp.block(0, m, m, p)).scaled(unit);
  }

  @Override
  public double[] fingerprint() {
    return Stream.of(
            pencil.e(),
            pencil.a().scaled(pencil.holds() ? -pencil.step() : pencil.step()),
            pencil.left(),
            input)
        .flatMapToDouble(part -> Arrays.stream(part.fingerprint()))
        .toArray();
  }
}
