package io.ssmcascade.engine.convolution;

import io.ssmcascade.kernel.DoubleKernels;
import io.ssmcascade.kernel.DoubleScratch;
import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.numerics.DdMatrix;
import io.ssmcascade.stream.DoubleDelay;
import io.ssmcascade.stream.DoubleRun;
import io.ssmcascade.stream.Outputs;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One signal through a convolution for each input and output, and through any small system for the
 * later taps.
 */
final class DoubleTapsRun extends DoubleRun {
  private static final double[] ONE = {1};

  private final DoubleConvolver[] convolvers;
  private final @Nullable DoubleRun rest;

  /** The inputs on their way to the rest, or those from which the state is found. */
  private final @Nullable DoubleDelay past;

  private final Function<DoubleTapsRun, DdMatrix> states;

  DoubleTapsRun(
      int inputs,
      List<DoubleConvolver> packed,
      int block,
      @Nullable DoubleRun rest,
      long lag,
      Function<DoubleTapsRun, DdMatrix> states) {
    super(inputs, packed.size() / inputs, block);
    convolvers = packed.stream().map(DoubleConvolver::another).toArray(DoubleConvolver[]::new);
    this.rest = rest;
    this.states = states;
    past = lag > 0 ? new DoubleDelay(inputs, lag, 0) : null;
    if (past != null) {
      delays.add(past);
    }
  }

  @Nullable DoubleRun rest() {
    return rest;
  }

  /** Returns the inputs that it keeps, oldest first. */
  double[] past() {
    return Objects.requireNonNull(past).contents();
  }

  @Override
  public BandMatrix state(int channel) {
    return states.apply(this).high();
  }

  @Override
  public boolean keepsExpired() {
    return rest != null && rest.keepsExpired();
  }

  @Override
  protected void copy(DoubleRun other) {
    DoubleTapsRun from = (DoubleTapsRun) other;
    for (int i = 0; i < convolvers.length; i++) {
      convolvers[i].copyFrom(from.convolvers[i]);
    }
    if (rest != null && from.rest != null) {
      rest.copyFrom(from.rest);
    }
  }

  @Override
  protected void clear(long length) {
    for (DoubleConvolver convolver : convolvers) {
      convolver.clear();
    }
    if (past != null) {
      past.reset(Long.MAX_VALUE);
    }
    if (rest != null) {
      rest.reset(length);
    }
  }

  @Override
  protected void step(
      double[] u, int uAt, double[] y, int yAt, int n, Outputs wanted, DoubleScratch scratch) {
    if (convolvers.length == 1) {
      convolvers[0].take(position(), u, uAt, y, yAt, n, false, wanted, scratch);
    } else {
      byPorts(u, uAt, y, yAt, n, wanted, scratch);
    }
    if (past != null && rest == null) {
      past.push(u, uAt, n);
    } else if (past != null && rest != null) {
      double[] work = scratch.take(n * (inputs + outputs));
      try {
        Arrays.fill(work, 0, past.exchange(u, uAt, n, work) * inputs, 0);
        rest.take(work, 0, work, n * inputs, n, wanted, scratch);
        DoubleKernels.add(
            wanted == Outputs.WANTED ? n * outputs : 0, work, n * inputs, ONE, y, yAt);
      } finally {
        scratch.release();
      }
    }
  }

  private void byPorts(
      double[] u, int uAt, double[] y, int yAt, int n, Outputs wanted, DoubleScratch scratch) {
    double[] own = scratch.take(n * (1 + outputs));
    try {
      for (int j = 0; j < inputs; j++) {
        for (int l = 0; l < n; l++) {
          own[l] = u[uAt + l * inputs + j];
        }
        for (int i = 0; i < outputs; i++) {
          convolvers[j * outputs + i].take(
              position(), own, 0, own, (1 + i) * n, n, j > 0, wanted, scratch);
        }
      }
      for (int i = 0; wanted == Outputs.WANTED && i < outputs; i++) {
        for (int l = 0; l < n; l++) {
          y[yAt + l * outputs + i] = own[(1 + i) * n + l];
        }
      }
    } finally {
      scratch.release();
    }
  }
}
