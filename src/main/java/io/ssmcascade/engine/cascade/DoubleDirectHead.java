package io.ssmcascade.engine.cascade;

import io.ssmcascade.engine.cascade.layout.Tier;
import io.ssmcascade.kernel.DoubleScratch;
import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.stream.Outputs;

/**
 * Adds to each output the terms of the inputs in its own chunk, for a filter of one input and one
 * output.
 */
public final class DoubleDirectHead {
  private final DoubleTier tier;
  private final DoubleChunks chunks;

  private DoubleDirectHead(DoubleTier tier) {
    this.tier = tier;
    chunks = new DoubleChunks.Overhang(tier);
  }

  /** Packs a column of as many taps as a chunk has samples. */
  public static DoubleDirectHead of(BandMatrix taps) {
    BandMatrix none = new BandMatrix(0, 0);
    int size = taps.rows();
    BandMatrix head = BandMatrix.of(size, size, size, 0, (i, j) -> taps.get(i - j, 0));
    return new DoubleDirectHead(
        DoubleTier.of(new Tier(size, none, none, head, new Tier.Fold(none, none))));
  }

  /** Returns one with the same taps, at the start of a signal. */
  public DoubleDirectHead another() {
    return new DoubleDirectHead(tier);
  }

  public void reset() {
    chunks.reset();
  }

  public void copyFrom(DoubleDirectHead other) {
    chunks.copyFrom(other.chunks);
  }

  /** Takes n samples. */
  public void add(
      double[] u, int uAt, double[] y, int yAt, int n, Outputs wanted, DoubleScratch scratch) {
    chunks.process(u, uAt, n, y, yAt, wanted, scratch);
  }
}
