package io.ssmcascade.fir;

import io.ssmcascade.kernel.DoubleScratch;
import io.ssmcascade.kernel.filter.DoubleFourierTiles;
import io.ssmcascade.numerics.Grid;
import io.ssmcascade.run.DoubleHead;
import io.ssmcascade.run.Outputs;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** The convolution of one signal with one column of taps. */
final class DoubleConvolver {
  private final DoubleHead head;
  private final DoublePast[] tiers;

  private DoubleConvolver(DoubleHead head, DoublePast[] tiers) {
    this.head = head;
    this.tiers = tiers;
  }

  /** Packs the taps. The transforms are those of the partition's sizes, unless it is direct. */
  static DoubleConvolver of(Grid taps, Partition partition, List<DoubleFourierTiles> transforms) {
    List<Integer> sizes = partition.sizes();
    DoublePast[] tiers = new DoublePast[sizes.size()];
    Arrays.setAll(
        tiers,
        i ->
            partition.direct()
                ? DoubleDirectPast.of(taps, sizes.get(i))
                : DoubleFourierPast.of(
                    taps,
                    sizes.get(i),
                    transforms.get(i),
                    i + 1 < tiers.length ? sizes.get(i + 1) / sizes.get(i) : 0));
    return new DoubleConvolver(
        DoubleHead.of(Grid.of(sizes.get(0), 1, (i, j) -> i < taps.rows() ? taps.get(i, 0) : 0)),
        tiers);
  }

  /** Returns one with the same taps, at the start of a signal. */
  DoubleConvolver another() {
    return new DoubleConvolver(
        head.another(), Stream.of(tiers).map(DoublePast::another).toArray(DoublePast[]::new));
  }

  long bytes() {
    return Stream.of(tiers).mapToLong(DoublePast::bytes).sum()
        + (long) tiers[0].size * tiers[0].size / 2 * Double.BYTES;
  }

  void clear() {
    head.reset();
    for (DoublePast tier : tiers) {
      tier.clear();
    }
  }

  void copyFrom(DoubleConvolver other) {
    head.copyFrom(other.head);
    for (int i = 0; i < tiers.length; i++) {
      tiers[i].copyFrom(other.tiers[i]);
    }
  }

  /** Takes n samples from the one of this number on, and sets their outputs or adds to them. */
  void take(
      long sample,
      double[] u,
      int uAt,
      double[] y,
      int yAt,
      int n,
      boolean adds,
      Outputs wanted,
      DoubleScratch scratch) {
    for (int i = tiers.length - 1; i >= 0; i--) {
      tiers[i].take(sample, u, uAt, y, yAt, n, adds || i < tiers.length - 1, wanted, scratch);
    }
    head.add(u, uAt, y, yAt, n, wanted, scratch);
  }
}
