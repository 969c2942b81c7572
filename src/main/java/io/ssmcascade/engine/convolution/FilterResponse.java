package io.ssmcascade.engine.convolution;

import io.ssmcascade.initialstate.FreeResponse;
import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.numerics.DdMatrix;
import io.ssmcascade.numerics.Norms;
import io.ssmcascade.stream.DoubleEngine;
import io.ssmcascade.stream.DoubleRun;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The response of a long filter to an initial state. The feedback continues the signal w a block at
 * a time, and the numerator is applied to it by a convolution or by direct sums.
 */
final class FilterResponse implements FreeResponse {
  /** A block of direct sums has about this many terms, so that no sample waits long. */
  private static final int TERMS = 1 << 12;

  /** A convolution errs by at most so many ulps of the product of its operands' lengths. */
  private static final double ULPS = 16;

  /** The share of the response's peak that this may be: a fifth of the 1e-10 promised. */
  private static final double MOST_ROUNDING = 2e-11;

  /** Values of w below this share of the initial state have no more effect. */
  private static final double NEGLIGIBLE = 0x1p-128;

  private final FilterState.Row[] numerator;
  private final int inputs;
  private final int order;
  private final long window;

  /** The last count of samples after which a state still shows the initial one. */
  private final long lastShown;

  private final DdMatrix initial;
  private final double negligible;
  private final FilterState w;
  private final @Nullable DoubleEngine engine;
  private final @Nullable DoubleRun convolution;
  private final int block;
  private final double[] outputs;

  /** The sample after the block in {@link #outputs}. */
  private long end;

  /** The first sample at which w is not zero, the last, and the last at which it has an effect. */
  private long firstNonzero = Long.MAX_VALUE;

  private long lastNonzero;
  private long lastLarge;

  /** Takes the engine of the numerator alone, or null for direct sums. */
  FilterResponse(
      TransferFunction filter,
      FilterState.Row[] numerator,
      DdMatrix state,
      long window,
      @Nullable DoubleEngine engine) {
    this.numerator = numerator;
    this.window = window;
    this.engine = engine;
    lastShown = filter.outputFirst() ? window - 1 : window;
    initial = state;
    inputs = filter.inputs();
    order = filter.order();
    negligible = Math.max(Double.MIN_NORMAL, NEGLIGIBLE * Norms.max(state.high()));
    w = new FilterState(filter, state);
    int terms = 1 + filter.numerator().size() + filter.feedback().size();
    block = engine == null ? Math.max(1, Math.min(w.room(), TERMS / terms)) : w.room();
    outputs = new double[block * numerator.length];
    lastNonzero = -order - 1L;
    lastLarge = lastNonzero;
    note(order);
    convolution = engine == null ? null : engine.start(Long.MAX_VALUE, 1);
    if (convolution != null) {
      convolution.leadIn(w.high, 0, order);
    }
  }

  private FilterResponse(FilterResponse other) {
    numerator = other.numerator;
    inputs = other.inputs;
    order = other.order;
    window = other.window;
    lastShown = other.lastShown;
    initial = other.initial;
    negligible = other.negligible;
    w = new FilterState(other.w);
    engine = other.engine;
    convolution = engine == null ? null : engine.start(Long.MAX_VALUE, 1);
    if (convolution != null && other.convolution != null) {
      convolution.copyFrom(other.convolution);
    }
    block = other.block;
    outputs = other.outputs.clone();
    end = other.end;
    firstNonzero = other.firstNonzero;
    lastNonzero = other.lastNonzero;
    lastLarge = other.lastLarge;
  }

  /**
   * Convolves the first block, and returns whether rounding is far below each output's peak in it,
   * and below what the taps of a signal of at most {@code maxLength} samples can give. It is not
   * where the numerator cancels most of w, or only its faintest taps meet the state or the signal.
   */
  boolean keepsDigits(long maxLength) {
    double length = Norms.length(Arrays.copyOf(w.high, w.end));
    advance();
    length += Norms.length(Arrays.copyOfRange(w.high, w.end - block * inputs, w.end));
    for (int i = 0; i < numerator.length; i++) {
      double peak = 0;
      for (int l = 0; l < Math.min(block, Math.min(window, maxLength)); l++) {
        peak = Math.max(peak, Math.abs(outputs[l * numerator.length + i]));
      }
      double[] taps = numerator[i].high();
      double met = Norms.length(Arrays.copyOf(taps, numerator[i].below(maxLength))) * length;
      double error = ULPS * Math.ulp(1.0) * Norms.length(taps) * length;
      if (!(Double.isFinite(peak) && error <= MOST_ROUNDING * Math.min(peak, met))) {
        return false;
      }
    }
    return true;
  }

  /** Looks at the newest samples of w. */
  private void note(int samples) {
    for (int l = samples; l > 0; l--) {
      for (int at = w.end - l * inputs, j = 0; j < inputs; j++) {
        double size = Math.abs(w.high[at + j]);
        if (size != 0) {
          firstNonzero = Math.min(firstNonzero, end - l);
          lastNonzero = end - l;
        }
        if (!(size < negligible)) {
          lastLarge = end - l;
        }
      }
    }
  }

  private void advance() {
    // Fast modes would otherwise linger as subnormal numbers, which are slow.
    w.coast(block, NEGLIGIBLE * negligible + Double.MIN_NORMAL);
    end += block;
    note(block);
    int at = w.end - block * inputs;
    if (convolution != null) {
      convolution.process(w.high, at, outputs, 0, block);
      return;
    }
    for (int i = 0; i < numerator.length; i++) {
      FilterState.Row row = numerator[i];
      int from = row.below(end - block - lastNonzero);
      int to = row.below(end - firstNonzero);
      for (int l = 0; l < block; l++) {
        outputs[l * numerator.length + i] = w.sum(row, from, to, at + l * inputs, 0);
      }
    }
  }

  @Override
  public int reach(long sample) {
    while (sample >= end && sample < window && end - lastLarge <= order) {
      advance();
    }
    return (int) Math.max(0, Math.min(end, window) - sample);
  }

  @Override
  public double[] values() {
    return outputs;
  }

  @Override
  public int indexOf(long sample) {
    return (int) (sample - (end - block)) * numerator.length;
  }

  @Override
  public BandMatrix state(long samples) {
    return seenState(samples).high();
  }

  @Override
  public DdMatrix seenState(long samples) {
    if (samples == 0) {
      return initial;
    }
    if (samples > lastShown || reach(samples - 1) == 0) {
      return DdMatrix.of(new BandMatrix(order * inputs, 1));
    }
    return w.state((int) (end - samples));
  }

  @Override
  public FreeResponse copy() {
    return new FilterResponse(this);
  }
}
