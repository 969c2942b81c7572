package io.ssmcascade.engine.cascade;

import io.ssmcascade.engine.cascade.layout.LateStates;
import io.ssmcascade.engine.cascade.layout.StateScan;
import io.ssmcascade.kernel.DoubleScratch;
import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.operator.DoubleOperator;
import io.ssmcascade.stream.DoubleDelay;
import io.ssmcascade.stream.DoubleRun;
import io.ssmcascade.stream.Outputs;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The chunk schedule: the tiers, the states above them, and for an exact window the overhang. */
final class DoubleChunkRun extends DoubleCascadeRun {
  private record Overhang(DoubleDelay delay, DoubleChunks.Overhang chunks) {}

  private final DoubleChunks[] tiers;
  private final DoubleChunks.Lowest lowest;
  private final @Nullable Overhang overhang;
  private final int log2Chunk;
  private final int order;
  private final int channels;

  DoubleChunkRun(
      StateScan stateScan,
      DoubleOperator[] powers,
      List<DoubleTier> nest,
      @Nullable DoubleTier late,
      int block,
      LateStates lateStates) {
    super(
        nest.get(0).inputs(),
        nest.get(0).outputs(),
        block,
        new DoubleStates(stateScan, powers),
        lateStates);
    log2Chunk = stateScan.log2Chunk();
    order = nest.get(0).fold().step().rows();
    channels = inputs / nest.get(0).fold().lift().columns();
    tiers = new DoubleChunks[nest.size()];
    DoubleLevel above = states;
    for (int i = tiers.length - 1; i > 0; i--) {
      DoubleChunks.Upper tier = new DoubleChunks.Upper(nest.get(i), above);
      tiers[i] = tier;
      above = tier;
    }
    lowest = new DoubleChunks.Lowest(nest.get(0), above);
    tiers[0] = lowest;
    overhang =
        late == null
            ? null
            : new Overhang(
                new DoubleDelay(inputs, 1L << (log2Chunk + stateScan.stages()), 0),
                new DoubleChunks.Overhang(late));
    if (overhang != null) {
      delays.add(overhang.delay);
    }
  }

  @Override
  protected void clear(long length) {
    states.reset(length >> log2Chunk);
    for (DoubleChunks tier : tiers) {
      tier.reset();
    }
    if (overhang != null) {
      overhang.delay.reset(length);
      overhang.chunks.reset();
    }
  }

  @Override
  void start(BandMatrix state, int channel) {
    states.start(state, channel, channels);
    if (channel == channels - 1) {
      states.last(lowest.carry);
    }
  }

  @Override
  protected boolean stepOne(double[] u, int uAt, double[] y, int yAt) {
    return overhang == null && lowest.processOne(u, uAt, y, yAt);
  }

  @Override
  protected void step(
      double[] u, int uAt, double[] y, int yAt, int n, Outputs wanted, DoubleScratch scratch) {
    lowest.process(u, uAt, n, y, yAt, wanted, scratch);
    if (overhang == null) {
      return;
    }
    double[] delayed = scratch.take(inputs * n);
    try {
      int silent = overhang.delay.exchange(u, uAt, n, delayed);
      overhang.chunks.process(
          delayed, silent * inputs, n - silent, y, yAt + silent * outputs, wanted, scratch);
    } finally {
      scratch.release();
    }
  }

  @Override
  protected void copy(DoubleRun other) {
    DoubleChunkRun from = (DoubleChunkRun) other;
    states.copyFrom(from.states);
    for (int i = 0; i < tiers.length; i++) {
      tiers[i].copyFrom(from.tiers[i]);
    }
    if (overhang != null && from.overhang != null) {
      overhang.chunks.copyFrom(from.overhang.chunks);
    }
  }

  @Override
  BandMatrix state(int channel, boolean withExpired) {
    BandMatrix x = lowest.state(channel, channels, withExpired);
    return overhang == null
        ? x
        : x.plus(1, overhang.chunks.fold(new BandMatrix(order, 1), channel, channels));
  }
}
