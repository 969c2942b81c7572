package io.ssmcascade.engine.bank;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/**
 * Up to a vector of channels whose taps come from {@link SharedPowers}. Batches are convolved. The
 * channels' own plans are made only for a stream, a NaN, or a sequence too long for one transform.
 */
final class DoubleSharedGroup extends DoubleGroup {
  private final DoubleLaneConvolution convolution;
  private final DoubleGroup plans;

  DoubleSharedGroup(int[] columns, List<DoubleChannel> channels) {
    super(columns);
    convolution =
        new DoubleLaneConvolution(
            columns,
            Arrays.stream(columns)
                .mapToObj(c -> Objects.requireNonNull(channels.get(c).response()))
                .toList());
    plans = new DoubleTransposedGroup(columns, channels);
  }

  @Override
  void apply(double[] u, double[] y, int at, int stride, int length) {
    if (!convolution.fits(length)) {
      plans.apply(u, y, at, stride, length);
      return;
    }
    long spoiled = convolution.apply(u, y, at, stride, length);
    if (spoiled != 0) {
      convolution.mend(spoiled, y, at, stride, length, () -> plans.apply(u, y, at, stride, length));
    }
  }

  @Override
  Run newRun() {
    return plans.newRun();
  }
}
