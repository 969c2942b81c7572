package io.ssmcascade.engine.convolution;

import io.ssmcascade.bound.Goal;
import io.ssmcascade.initialstate.FreeResponse;
import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.numerics.DdMatrix;
import io.ssmcascade.numerics.Limits;
import io.ssmcascade.stream.DoubleEngine;
import org.jspecify.annotations.Nullable;

/** What a long filter needs for initial states. Each part is made when it is first needed. */
public final class FilterResponses {
  /** Fewer terms in each output, or fewer samples, are as fast in direct sums. */
  private static final int FEW = 32;

  private final TransferFunction filter;
  private final long window;
  private final long maxLength;
  private final boolean convolves;
  private volatile FilterState.Row @Nullable [] rows;
  private volatile @Nullable DoubleEngine convolution;

  public FilterResponses(TransferFunction filter, Goal goal) {
    this.filter = filter;
    window = goal.isWindowed() ? 1L << goal.mostStages() : Long.MAX_VALUE;
    maxLength = goal.maxLength();
    long taps = (filter.order() + 1L) * filter.inputs() * filter.outputs();
    convolves =
        filter.numerator().size() > (long) FEW * filter.inputs() * filter.outputs()
            && Math.min(window, maxLength) > FEW
            && filter.order() < Limits.DIMENSION
            && taps <= Math.min(Taps.MOST, Limits.planBytes() / 64);
  }

  /** Returns the response to a column of states, by convolution where that keeps its digits. */
  public FreeResponse of(DdMatrix state) {
    if (convolves) {
      FilterResponse fast = new FilterResponse(filter, rows(), state, window, convolution());
      if (fast.keepsDigits(maxLength)) {
        return fast;
      }
    }
    return new FilterResponse(filter, rows(), state, window, null);
  }

  private FilterState.Row[] rows() {
    FilterState.Row[] known = rows;
    if (known == null) {
      known = FilterState.Row.of(filter.numerator(), filter.outputs(), filter.inputs());
      rows = known;
    }
    return known;
  }

  /** Returns the engine of the numerator alone, in double for either element type. */
  private DoubleEngine convolution() {
    DoubleEngine known = convolution;
    if (known == null) {
      int q = filter.outputs();
      BandMatrix taps = new BandMatrix(filter.order() + 1, filter.inputs() * q);
      for (TransferFunction.Term term : filter.numerator()) {
        taps.set(term.lag(), term.column() * q + term.row(), term.value().high());
      }
      known =
          DoubleTapsEngine.of(
              filter, new Taps(taps, filter.inputs(), 0, null), new Goal.Exact(Goal.ENDLESS), null);
      convolution = known;
    }
    return known;
  }
}
