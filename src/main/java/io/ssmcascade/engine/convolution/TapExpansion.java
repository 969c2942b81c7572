package io.ssmcascade.engine.convolution;

import io.ssmcascade.bound.Goal;
import io.ssmcascade.model.StateSpace;
import io.ssmcascade.model.Timing;
import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.numerics.DdMatrix;
import io.ssmcascade.numerics.Limits;
import io.ssmcascade.numerics.Norms;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The long division of a {@link TransferFunction}'s numerator by its denominator, in double-double.
 * After K steps the quotient is the first K taps, and the later ones are the remainder over the
 * denominator. docs/error-bound.md bounds those.
 */
public final class TapExpansion {
  /** Up to this order a denominator is a small system, which then gives the later taps. */
  public static final int SHORT = 24;

  /** The most products: a few seconds. */
  private static final long MOST_WORK = 1L << 29;

  /** A convolution rounds relative to its largest taps, and no controller can cancel that. */
  private static final double MOST_GROWTH = 32;

  private final TransferFunction filter;
  private final int p;

  /** Block k is the tap at lag k below {@link #done}, and from there on the remainder. */
  private DdMatrix terms;

  private int done;

  private TapExpansion(TransferFunction filter) {
    this.filter = filter;
    p = filter.inputs();
    int columns = (filter.order() + 1) * p;
    terms = DdMatrix.zero(filter.outputs(), columns, filter.outputs(), columns);
    filter
        .numerator()
        .forEach(term -> terms.set(term.row(), term.lag() * p + term.column(), term.value()));
  }

  /** Returns the taps that meet a goal, unless there would be too many or they overflow. */
  public static Optional<Taps> taps(TransferFunction filter, Goal goal, Timing timing) {
    return expand(
        filter,
        goal,
        timing,
        filter.feedbackOrder() <= SHORT && !goal.isWindowed(),
        Long.MAX_VALUE);
  }

  /** As {@link #taps}, but never with a rest, and so only if the feedback adds few taps. */
  static Optional<Taps> allTaps(TransferFunction filter, Goal goal, Timing timing) {
    return expand(filter, goal, timing, false, 4L * filter.order() + (1 << 14));
  }

  private static Optional<Taps> expand(
      TransferFunction filter, Goal goal, Timing timing, boolean mayHaveRest, long limit) {
    long wanted =
        Math.max(
            1,
            goal.isWindowed() ? Taps.inWindow(1L << goal.mostStages(), timing) : goal.maxLength());
    long ports = (long) filter.inputs() * filter.outputs();
    long most =
        Math.min(
            Math.min(Taps.MOST, Limits.planBytes() / 64) / ports,
            Limits.DIMENSION / filter.inputs() - filter.order() - 1L);
    most = Math.min(most, MOST_WORK / (1 + filter.feedback().size()) / ports);
    most = Math.min(most, limit);
    TapExpansion quotient = new TapExpansion(filter);
    TapExpansion inverse = new TapExpansion(filter.inverse());
    for (long count = filter.order() + 1L; ; count += 1 + count / 8) {
      count = Math.min(count, wanted);
      if (count > Math.max(most, filter.order() + 1) || !quotient.advance((int) count)) {
        return Optional.empty();
      }
      double error = quotient.remainder();
      double left = 0;
      if (!filter.feedback().isEmpty()) {
        left = inverse.advance((int) count) ? inverse.remainder() : 1;
        error =
            left < 1 ? error * inverse.sum(0, inverse.done) / (1 - left) : Double.POSITIVE_INFINITY;
      }
      if (count == wanted && goal instanceof Goal.Exact && quotient.grows()) {
        return Optional.empty();
      }
      if (count == wanted || filter.feedback().isEmpty()) {
        return Optional.of(quotient.taps(count == goal.maxLength() ? 0 : error, null));
      }
      // The state is w, so the window must be long enough for that too.
      if (goal instanceof Goal.Within within
          && left <= within.tolerance()
          && error <= within.tolerance() * quotient.leastGain()) {
        return Optional.of(quotient.taps(error, null));
      }
      if (mayHaveRest && count > 2L * filter.order()) {
        return Optional.of(withRest(filter));
      }
    }
  }

  private static Taps withRest(TransferFunction filter) {
    TapExpansion lead = new TapExpansion(filter);
    lead.advance(filter.order() + 1);
    return lead.taps(
        0,
        filter.companion(
            lead.terms.block(
                0, lead.done * lead.p, filter.outputs(), filter.feedbackOrder() * lead.p),
            1));
  }

  /** Finds the taps below a lag, and returns whether they are finite. */
  private boolean advance(int count) {
    int columns = (count + filter.feedbackOrder()) * p;
    if (columns > terms.columns()) {
      DdMatrix longer =
          DdMatrix.zero(
              terms.rows(),
              Math.min(Limits.DIMENSION, columns + columns / 2),
              terms.rows(),
              Limits.DIMENSION);
      longer.put(0, 0, terms);
      terms = longer;
    }
    for (; done < count; done++) {
      for (TransferFunction.Term term : filter.feedback()) {
        terms.addColumn(
            (done + term.lag()) * p + term.column(),
            term.value(),
            terms,
            done * p + term.row(),
            0,
            terms.rows());
      }
    }
    return terms.high().isFinite();
  }

  private double sum(int from, int to) {
    return Arrays.stream(rowSums(from, to)).sum();
  }

  private double[] rowSums(int from, int to) {
    return Norms.rowSums(terms.high().block(0, from * p, terms.rows(), (to - from) * p));
  }

  /** Returns whether the feedback makes the later half of the taps far larger than the earlier. */
  private boolean grows() {
    int half = Math.max(done / 2, filter.order() + 1);
    return half < done && sum(half, done) > MOST_GROWTH * sum(0, half);
  }

  private double remainder() {
    return sum(done, terms.columns() / p);
  }

  private double leastGain() {
    return Arrays.stream(rowSums(0, done)).filter(gain -> gain > 0).min().orElse(0);
  }

  private Taps taps(double error, @Nullable StateSpace rest) {
    int q = terms.rows();
    return new Taps(
        BandMatrix.of(done, p * q, (k, j) -> terms.high().get(j % q, k * p + j / q)),
        p,
        error,
        rest);
  }
}
