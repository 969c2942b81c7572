package io.ssmcascade.engine.cascade;

import io.ssmcascade.engine.cascade.layout.Blueprint;
import io.ssmcascade.engine.cascade.layout.LateStates;
import io.ssmcascade.engine.cascade.layout.StateScan;
import io.ssmcascade.engine.cascade.layout.Tier;
import io.ssmcascade.operator.DoubleOperator;
import io.ssmcascade.packing.DoubleChannelProduct;
import io.ssmcascade.stream.DoubleRun;
import java.util.List;

/** Runs a plan of one input and one output on interleaved channels. Immutable. */
final class DoubleChannels {

  /** A power of Ā on every channel. */
  private record Power(DoubleChannelProduct matrix) implements DoubleOperator {
    @Override
    public int rows() {
      return matrix.rows();
    }

    @Override
    public int columns() {
      return matrix.columns();
    }

    @Override
    public void multiplyAdd(double[] x, int xAt, int ldx, double[] y, int yAt, int ldy, int count) {
      matrix.multiply(count, x, xAt, ldx, y, yAt, ldy, true);
    }
  }

  private record Matrices(
      int size, DoubleChannelProduct project, DoubleChannelProduct response, Tier.Fold fold) {
    static Matrices of(Tier tier) {
      return new Matrices(
          tier.size(),
          DoubleChannelProduct.of(tier.project()),
          DoubleChannelProduct.of(tier.expand(), tier.head()),
          tier.fold());
    }

    DoubleTier on(int channels) {
      return new DoubleTier(size, project.on(channels), response.on(channels), fold);
    }
  }

  private final StateScan scan;
  private final int block;
  private final List<DoubleChannelProduct> powers;
  private final List<Matrices> tiers;

  DoubleChannels(Blueprint.Channels layout) {
    scan = layout.scan();
    block = layout.block();
    powers = layout.powers().stream().map(DoubleChannelProduct::of).toList();
    tiers = layout.tiers().stream().map(Matrices::of).toList();
  }

  DoubleRun newRun(int channels, LateStates lateStates) {
    int samples = Math.max(1 << scan.log2Chunk(), Integer.highestOneBit(block / channels));
    return new DoubleChunkRun(
        scan,
        powers.stream().map(power -> new Power(power.on(channels))).toArray(DoubleOperator[]::new),
        tiers.stream().map(tier -> tier.on(channels)).toList(),
        null,
        samples,
        lateStates);
  }
}
