package io.ssmcascade.engine.cascade;

import io.ssmcascade.engine.cascade.layout.Tier;
import io.ssmcascade.kernel.DoubleScratch;
import io.ssmcascade.numerics.Grid;
import io.ssmcascade.stream.Outputs;

/**
 * Adds to each output the terms of the inputs in its own chunk, for a filter of one input and one
 * output.
 */
public final class DoubleHead {
  private final DoubleTier tier;
  private final DoubleChunks chunks;

  private DoubleHead(DoubleTier tier) {
    this.tier = tier;
    chunks = new DoubleChunks.Overhang(tier);
  }

  /** Packs a column of as many taps as a chunk has samples. */
  public static DoubleHead of(Grid taps) {
    Grid none = new Grid(0, 0);
    int size = taps.rows();
    Grid head = Grid.of(size, size, size, 0, (i, j) -> taps.get(i - j, 0));
    return new DoubleHead(
        DoubleTier.of(new Tier(size, none, none, head, new Tier.Fold(none, none))));
  }

  /** Returns one with the same taps, at the start of a signal. */
  public DoubleHead another() {
    return new DoubleHead(tier);
  }

  public void reset() {
    chunks.reset();
  }

  public void copyFrom(DoubleHead other) {
    chunks.copyFrom(other.chunks);
  }

  /** Takes n samples. */
  public void add(
      double[] u, int uAt, double[] y, int yAt, int n, Outputs wanted, DoubleScratch scratch) {
    chunks.process(u, uAt, n, y, yAt, wanted, scratch);
  }
}
