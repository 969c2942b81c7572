package io.ssmcascade.engine.cascade;

import io.ssmcascade.engine.cascade.layout.Tier;
import io.ssmcascade.kernel.DoubleKernels;
import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.packing.DoubleChunkOutputs;
import io.ssmcascade.packing.DoubleMultiplier;
import io.ssmcascade.packing.DoublePacked;
import java.util.function.IntToDoubleFunction;

/** A {@link Tier}, packed. Immutable. */
record DoubleTier(int size, DoubleMultiplier project, DoubleChunkOutputs response, Tier.Fold fold) {
  static DoubleTier of(Tier tier) {
    return new DoubleTier(
        tier.size(),
        new DoublePacked(tier.project()),
        DoubleChunkOutputs.of(tier.expand(), tier.head(), tier.size()),
        tier.fold());
  }

  /** Returns the values in one part's input. */
  int inputs() {
    return response.columns() / size;
  }

  /** Returns the values in one part's output. */
  int outputs() {
    return response.rows() / size;
  }

  /** Returns the head's first column after a vector of zeros, for parts that are single values. */
  double[] taps() {
    double[] unit = new double[size];
    double[] taps = new double[size];
    unit[0] = 1;
    response.addHead(0, size, 0, size, unit, taps);
    double[] padded = new double[DoubleKernels.LANES + size];
    System.arraycopy(taps, 0, padded, DoubleKernels.LANES, size);
    return padded;
  }

  long bytes() {
    return project.bytes() + response.bytes() + fold.step().bytes() + fold.lift().bytes();
  }

  /**
   * Advances a state over the first {@code count} parts of a chunk. It stays in double, since the
   * way back to the caller's basis may cancel.
   */
  BandMatrix fold(BandMatrix x, IntToDoubleFunction parts, int count) {
    int width = fold.lift().columns();
    BandMatrix state = x;
    for (int part = 0; part < count; part++) {
      int at = part * width;
      state =
          fold.step()
              .times(state)
              .plus(
                  1,
                  fold.lift()
                      .times(BandMatrix.of(width, 1, (i, j) -> parts.applyAsDouble(at + i))));
    }
    return state;
  }
}
