package io.ssmcascade.sparse;

import io.ssmcascade.numerics.BandMatrix;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A discrete system as sparse equations: L·x₊ = R·x + G·u, or under a hold E·x′ = A·x + G·u/Δ.
 *
 * @param input G
 */
public record Equations(Pencil pencil, Sparse input) {
  /** Returns the equations behind the matrices Ā and B̄, if Ā is implicit, or large and thin. */
  public static Optional<Equations> of(Contents state, Contents input) {
    Pencil pencil;
    if (state.deferred instanceof Implicit implicit
        && (implicit.steps() || implicit.isQuotient())) {
      pencil =
          implicit.steps()
              ? implicit.pencil()
              : Pencil.discrete(implicit.pencil().e(), implicit.input());
      if (input.deferred instanceof Implicit own
          && !own.steps()
          && own.pencil().equals(implicit.pencil())) {
        return Optional.of(new Equations(pencil, own.input()));
      }
    } else {
      Sparse thin = state.thin();
      if (thin == null) {
        return Optional.empty();
      }
      pencil = Pencil.discrete(Sparse.identity(thin.rows()), thin);
    }
    return pencil.holds()
        ? Optional.empty()
        : Optional.of(new Equations(pencil, Sparse.of(pencil.left().times(input.grid()))));
  }

  /** Returns the states that constant inputs settle at, or null if there are none. */
  public @Nullable BandMatrix steadyStates() {
    Sparse rest = pencil.a().scaled(-pencil.step());
    SparseLu lu = SparseLu.of(rest, pencil.order());
    if (lu == null) {
      return null;
    }
    BandMatrix x = lu.solved(input.grid(), false);
    return x.plus(1, lu.solved(input.grid().plus(-1, rest.times(x)), false));
  }
}
