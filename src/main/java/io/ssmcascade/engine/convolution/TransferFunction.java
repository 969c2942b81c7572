package io.ssmcascade.engine.convolution;

import io.ssmcascade.matrix.Matrices;
import io.ssmcascade.model.StateSpace;
import io.ssmcascade.model.Timing;
import io.ssmcascade.numerics.Dd;
import io.ssmcascade.numerics.DdMatrix;
import io.ssmcascade.operator.Matrix;
import io.ssmcascade.sparse.Composite;
import io.ssmcascade.sparse.Implicit;
import io.ssmcascade.sparse.Sparse;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A system in companion form, whose state is the last values of one signal w with a value for each
 * input:
 *
 * <pre>
 *   w_l = u_l + Σ A_k·w_(l−k)
 *   y_l = Σ N_k·w_(l−k)
 * </pre>
 *
 * Filters that are given by their polynomials have this form. Only the terms that are not zero are
 * kept.
 *
 * @param order the samples of w in the state, newest first
 * @param feedback the entries of the A_k, by their lags
 * @param numerator the entries of the N_k, by their lags
 * @param outputFirst whether the caller's system reads its output before it updates its state
 */
public record TransferFunction(
    int inputs,
    int outputs,
    int order,
    List<Term> feedback,
    List<Term> numerator,
    boolean outputFirst) {
  /** One entry of the matrix for a lag. */
  public record Term(int lag, int row, int column, Dd value) {}

  /** Returns the polynomials of a system, if it has this form. */
  public static Optional<TransferFunction> of(StateSpace system) {
    int m = system.states();
    int p = system.inputs();
    Matrix state = system.a();
    if (m <= p
        || m % p != 0
        || Matrices.deferred(state) instanceof Implicit
        || Matrices.deferred(state) instanceof Composite
        || state.lower() != p
        || Matrices.deferred(system.b()) instanceof Implicit
        || system.b().lower() + system.b().upper() > 0
        || IntStream.range(0, p).anyMatch(i -> system.b().get(i, i) != 1)
        || IntStream.range(p, m).anyMatch(i -> state.get(i, i - p) != 1)) {
      return Optional.empty();
    }
    DdMatrix fine = Matrices.deferred(state) == null ? Matrices.extended(state) : null;
    List<Term> feedback = new ArrayList<>();
    Sparse a = Matrices.sparse(state);
    a.forEach(
        (i, j, value) -> {
          if (i < p) {
            feedback.add(
                new Term(j / p + 1, i, j % p, fine == null ? Dd.of(value) : fine.get(i, j)));
          }
        });
    return a.count() > feedback.size() + m - p
        ? Optional.empty()
        : Optional.of(
            new TransferFunction(
                p,
                system.outputs(),
                m / p,
                feedback,
                numerator(system, feedback),
                system.timing() == Timing.OUTPUT_FIRST));
  }

  /** The output is C times the state, plus D·u, and u is w less its feedback. */
  private static List<Term> numerator(StateSpace system, List<Term> feedback) {
    int p = system.inputs();
    int q = system.outputs();
    DdMatrix c = Matrices.extended(system.c());
    DdMatrix d = Matrices.extended(system.d());
    DdMatrix all = DdMatrix.zero(q, system.states() + p, q, system.states() + p);
    all.put(0, system.timing() == Timing.OUTPUT_FIRST ? p : 0, c);
    for (int i = 0; i < q; i++) {
      for (int j = 0; j < p; j++) {
        all.set(i, j, all.get(i, j).plus(d.get(i, j)));
      }
      for (Term term : feedback) {
        int at = term.lag * p + term.column;
        all.set(i, at, all.get(i, at).plus(d.get(i, term.row).times(term.value).negated()));
      }
    }
    List<Term> terms = new ArrayList<>();
    for (int j = 0; j < all.columns(); j++) {
      for (int i = 0; i < q; i++) {
        // What cancels to the last digits of double-double was zero.
        if (Math.abs(all.high().get(i, j))
            > (j < p ? 0 : 8 * DdMatrix.ULP * Math.abs(c.high().get(i, j - p)))) {
          terms.add(new Term(j / p, i, j % p, all.get(i, j)));
        }
      }
    }
    return terms;
  }

  private static int degree(List<Term> terms) {
    return terms.isEmpty() ? 0 : terms.get(terms.size() - 1).lag;
  }

  /** Returns the longest lag of the feedback. */
  public int feedbackOrder() {
    return degree(feedback);
  }

  /** Returns the greatest N for which this is a filter in z^−N. */
  public int spacing() {
    return Stream.concat(feedback.stream(), numerator.stream())
        .map(term -> BigInteger.valueOf(term.lag))
        .distinct()
        .reduce(BigInteger.ZERO, BigInteger::gcd)
        .intValue();
  }

  /** Returns the tap at lag 0, for one input and one output. */
  Dd direct() {
    return numerator.isEmpty() || numerator.get(0).lag > 0 ? Dd.of(0) : numerator.get(0).value;
  }

  /**
   * For one input and one output, returns the filter in z⁻¹ that gives the taps at lags N, 2N and
   * so on.
   */
  public StateSpace later(int spacing) {
    int n = (order + spacing - 1) / spacing;
    DdMatrix c = DdMatrix.zero(1, n, 1, n);
    numerator.stream()
        .filter(term -> term.lag > 0)
        .forEach(term -> c.set(0, term.lag / spacing - 1, term.value));
    feedback.forEach(
        term ->
            c.set(
                0,
                term.lag / spacing - 1,
                c.get(0, term.lag / spacing - 1).plus(direct().times(term.value))));
    return companion(c, spacing);
  }

  /**
   * Returns the update-first system with this C and no D, whose feedback is this one's with its
   * lags divided.
   */
  StateSpace companion(DdMatrix c, int spacing) {
    int m = c.columns();
    DdMatrix a = DdMatrix.of(m, m, (i, j) -> Dd.of(i == j + inputs ? 1 : 0));
    feedback.forEach(
        term -> a.set(term.row, (term.lag / spacing - 1) * inputs + term.column, term.value));
    return StateSpace.of(
        Matrices.of(a),
        Matrix.banded(m, inputs, 0, 0, (i, j) -> 1),
        Matrices.of(c),
        Matrix.banded(outputs, inputs, 0, 0, (i, j) -> 0));
  }

  /** Returns the filter whose outputs are w. */
  TransferFunction inverse() {
    return new TransferFunction(
        inputs,
        inputs,
        order,
        feedback,
        IntStream.range(0, inputs).mapToObj(i -> new Term(0, i, i, Dd.of(1))).toList(),
        false);
  }
}
