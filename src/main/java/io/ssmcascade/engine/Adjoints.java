package io.ssmcascade.engine;

import io.ssmcascade.engine.convolution.TransferFunction;
import io.ssmcascade.engine.convolution.TransferFunction.Term;
import io.ssmcascade.join.Join;
import io.ssmcascade.matrix.Matrices;
import io.ssmcascade.model.StateSpace;
import io.ssmcascade.numerics.Dd;
import io.ssmcascade.numerics.DdMatrix;
import io.ssmcascade.numerics.Limits;
import io.ssmcascade.operator.Matrix;
import io.ssmcascade.plan.Joins;
import io.ssmcascade.sparse.Equations;
import io.ssmcascade.sparse.Implicit;
import io.ssmcascade.sparse.Pencil;
import io.ssmcascade.sparse.Sparse;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Finds a system whose taps are the transposes of another's. Its states need not be those of {@link
 * StateSpace#transpose}, so a filter can stay a filter, a join a join, and a sparse model sparse.
 */
public final class Adjoints {
  /** Smaller filters are planned from their matrices anyway. */
  private static final int SHORT_FILTER = 40;

  private Adjoints() {}

  /** Returns such a system, with the same timing. */
  public static StateSpace of(StateSpace system) {
    if (system.inputs() == 1 && system.outputs() == 1) {
      return system;
    }
    Join join = Joins.of(system).orElse(null);
    if (join != null) {
      return Joins.parts(join).stream()
          .map(Adjoints::of)
          .reduce((later, earlier) -> Joins.joined(join.kind(), earlier, later))
          .orElseThrow();
    }
    if (Matrices.deferred(system.a()) instanceof Implicit) {
      return Matrices.equations(system.a(), system.b())
          .map(equations -> ofEquations(system, equations))
          .orElseGet(system::transpose);
    }
    TransferFunction filter =
        system.states() > SHORT_FILTER ? TransferFunction.of(system).orElse(null) : null;
    return filter != null
            && commutes(filter)
            && (long) filter.order() * filter.outputs() <= Limits.DIMENSION
        ? ofFilter(system, filter)
        : system.transpose();
  }

  /** The transpose of C·(L⁻¹R)^k·L⁻¹G is Gᵀ·(L⁻ᵀRᵀ)^k·L⁻ᵀCᵀ, and a hold's is alike. */
  private static StateSpace ofEquations(StateSpace system, Equations equations) {
    Pencil given = equations.pencil();
    Pencil pencil =
        new Pencil(
            given.e().transpose(),
            given.a().transpose(),
            given.alpha(),
            given.step(),
            given.holds());
    return StateSpace.of(
            Matrices.of(Implicit.ofState(pencil)),
            Matrices.of(new Implicit(pencil, Matrices.sparse(system.c()).transpose())),
            Matrices.of(equations.input().transpose()),
            system.d().transpose())
        .withTiming(system.timing());
  }

  /** Returns whether the feedback can act after the numerator: it is absent, scalar or complex. */
  private static boolean commutes(TransferFunction filter) {
    return filter.feedback().isEmpty()
        || filter.inputs() == 1
        || (filter.inputs() == 2
            && filter.outputs() == 2
            && isComplex(filter.feedback())
            && isComplex(filter.numerator()));
  }

  /** Returns whether every lag's block is [re −im; im re], to the last digits of double-double. */
  private static boolean isComplex(List<Term> terms) {
    Map<Integer, Dd> entries = new HashMap<>();
    terms.forEach(
        term -> entries.put(4 * term.lag() + 2 * term.row() + term.column(), term.value()));
    double noise =
        64
            * DdMatrix.ULP
            * terms.stream().mapToDouble(t -> Math.abs(t.value().high())).max().orElse(0);
    for (Map.Entry<Integer, Dd> entry : entries.entrySet()) {
      Dd opposite = entries.getOrDefault(entry.getKey() ^ 3, Dd.of(0));
      boolean diagonal = entry.getKey() % 4 % 3 == 0;
      if (Math.abs(entry.getValue().plus(diagonal ? opposite.negated() : opposite).high())
          > noise) {
        return false;
      }
    }
    return true;
  }

  /** Returns the companion form with each block of Ā's top rows and of C transposed. */
  private static StateSpace ofFilter(StateSpace system, TransferFunction filter) {
    int p = filter.inputs();
    int q = filter.outputs();
    int m = filter.order() * q;
    List<Term> feedback = new ArrayList<>();
    for (Term term : filter.feedback()) {
      if (p == 1) {
        IntStream.range(0, q).forEach(i -> feedback.add(new Term(term.lag(), i, i, term.value())));
      } else {
        feedback.add(
            new Term(term.lag(), /* row= */ term.column(), /* column= */ term.row(), term.value()));
      }
    }
    DdMatrix c = Matrices.extended(system.c());
    return StateSpace.of(
            companion(m, q, filter.feedbackOrder() * q, feedback),
            Matrix.banded(m, q, 0, 0, (i, j) -> 1),
            Matrices.of(DdMatrix.of(p, m, (i, j) -> c.get(j % q, j / q * p + i))),
            system.d().transpose())
        .withTiming(system.timing());
  }

  /**
   * A long denominator or a wide block would make the band too large, and is kept as its entries.
   */
  private static Matrix companion(int m, int block, int reach, List<Term> feedback) {
    if (reach > Sparse.FEW_STATES || feedback.isEmpty()) {
      return Matrices.of(
          Sparse.of(
              m,
              m,
              sink -> {
                IntStream.range(block, m).forEach(i -> sink.put(i, i - block, 1));
                feedback.forEach(
                    term -> sink.put(term.row(), column(term, block), term.value().high()));
              }));
    }
    DdMatrix a = DdMatrix.of(m, m, block, reach - 1, (i, j) -> Dd.of(i == j + block ? 1 : 0));
    feedback.forEach(term -> a.set(term.row(), column(term, block), term.value()));
    return Matrices.of(a);
  }

  private static int column(Term term, int block) {
    return (term.lag() - 1) * block + term.column();
  }
}
