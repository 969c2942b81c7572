package io.ssmcascade.engine.convolution;

import io.ssmcascade.engine.cascade.DoubleDirectHead;
import io.ssmcascade.kernel.DoubleScratch;
import io.ssmcascade.kernel.fourier.DoubleTransform;
import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.stream.Outputs;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** A convolution in the chunks of a {@link DoublePartition}. */
final class DoublePartitionedConvolver implements DoubleConvolver {
  private final DoubleDirectHead head;
  private final DoublePartitionLevel[] tiers;

  private DoublePartitionedConvolver(DoubleDirectHead head, DoublePartitionLevel[] tiers) {
    this.head = head;
    this.tiers = tiers;
  }

  /** Packs the taps. The transforms are those of the partition's sizes, unless it is direct. */
  static DoubleConvolver of(
      BandMatrix taps, DoublePartition partition, List<DoubleTransform> transforms) {
    List<Integer> sizes = partition.sizes();
    DoublePartitionLevel[] tiers = new DoublePartitionLevel[sizes.size()];
    Arrays.setAll(
        tiers,
        i ->
            partition.direct()
                ? DoubleDirectLevel.of(taps, sizes.get(i))
                : DoubleFourierLevel.of(
                    taps,
                    sizes.get(i),
                    transforms.get(i),
                    i + 1 < tiers.length ? sizes.get(i + 1) / sizes.get(i) : 0));
    return new DoublePartitionedConvolver(
        DoubleDirectHead.of(
            BandMatrix.of(sizes.get(0), 1, (i, j) -> i < taps.rows() ? taps.get(i, 0) : 0)),
        tiers);
  }

  @Override
  public DoubleConvolver another() {
    return new DoublePartitionedConvolver(
        head.another(),
        Stream.of(tiers).map(DoublePartitionLevel::another).toArray(DoublePartitionLevel[]::new));
  }

  @Override
  public long bytes() {
    return Stream.of(tiers).mapToLong(DoublePartitionLevel::bytes).sum()
        + (long) tiers[0].size * tiers[0].size / 2 * Double.BYTES;
  }

  @Override
  public void clear() {
    head.reset();
    for (DoublePartitionLevel tier : tiers) {
      tier.clear();
    }
  }

  @Override
  public void copyFrom(DoubleConvolver from) {
    DoublePartitionedConvolver other = (DoublePartitionedConvolver) from;
    head.copyFrom(other.head);
    for (int i = 0; i < tiers.length; i++) {
      tiers[i].copyFrom(other.tiers[i]);
    }
  }

  @Override
  public void take(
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
