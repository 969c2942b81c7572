package io.ssmcascade.engine.convolution;

import io.ssmcascade.engine.cascade.DoubleDirectHead;
import io.ssmcascade.kernel.DoubleScratch;
import io.ssmcascade.kernel.fourier.DoubleBins;
import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.stream.Outputs;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** A convolution in the chunks of a {@link DoublePartition}. */
final class DoublePartitionedConvolver implements DoubleConvolver {
  private final DoubleDirectHead head;
  private final DoublePartitionLevel[] levels;

  private DoublePartitionedConvolver(DoubleDirectHead head, DoublePartitionLevel[] levels) {
    this.head = head;
    this.levels = levels;
  }

  /** Packs the taps. The transforms are those of the partition's sizes, unless it is direct. */
  static DoubleConvolver of(
      BandMatrix taps, DoublePartition partition, List<DoubleBins> transforms) {
    List<Integer> sizes = partition.sizes();
    DoublePartitionLevel[] levels = new DoublePartitionLevel[sizes.size()];
    Arrays.setAll(
        levels,
        i ->
            partition.direct()
                ? DoubleDirectLevel.of(taps, sizes.get(i))
                : DoubleFourierLevel.of(
                    taps,
                    sizes.get(i),
                    transforms.get(i),
                    i + 1 < levels.length ? sizes.get(i + 1) / sizes.get(i) : 0));
    return new DoublePartitionedConvolver(
        DoubleDirectHead.of(
            BandMatrix.of(sizes.get(0), 1, (i, j) -> i < taps.rows() ? taps.get(i, 0) : 0)),
        levels);
  }

  @Override
  public DoubleConvolver another() {
    return new DoublePartitionedConvolver(
        head.another(),
        Stream.of(levels).map(DoublePartitionLevel::another).toArray(DoublePartitionLevel[]::new));
  }

  @Override
  public long bytes() {
    return Stream.of(levels).mapToLong(DoublePartitionLevel::bytes).sum()
        + (long) levels[0].size * levels[0].size / 2 * Double.BYTES;
  }

  @Override
  public void clear() {
    head.reset();
    for (DoublePartitionLevel level : levels) {
      level.clear();
    }
  }

  @Override
  public void copyFrom(DoubleConvolver from) {
    DoublePartitionedConvolver other = (DoublePartitionedConvolver) from;
    head.copyFrom(other.head);
    for (int i = 0; i < levels.length; i++) {
      levels[i].copyFrom(other.levels[i]);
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
    for (int i = levels.length - 1; i >= 0; i--) {
      levels[i].take(sample, u, uAt, y, yAt, n, adds || i < levels.length - 1, wanted, scratch);
    }
    head.add(u, uAt, y, yAt, n, wanted, scratch);
  }
}
