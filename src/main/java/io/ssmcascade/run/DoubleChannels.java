package io.ssmcascade.run;

import io.ssmcascade.kernel.DoubleAcrossTiles;
import io.ssmcascade.operator.DoubleOperator;
import io.ssmcascade.packing.DoubleAcross;
import io.ssmcascade.packing.DoubleMultiplier;
import io.ssmcascade.plan.Outline;
import io.ssmcascade.plan.Request;
import io.ssmcascade.plan.StateScan;
import java.util.Arrays;
import java.util.List;

/** Runs a plan of one input and one output on interleaved channels. Immutable. */
final class DoubleChannels {
  /** Above this order a single channel fills its lanes, and its powers have better forms. */
  private static final int MOST_STATES = 64;

  /** The best chunk for up to a quarter as many states. Tuned against the channels workload. */
  static final int SHORT_CHUNK = 16;

  /** A power of Ā on every channel. */
  private record Power(DoubleAcross matrix) implements DoubleOperator {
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

  private record Matrices(DoubleTier tier, DoubleAcross project, DoubleAcross response) {
    static Matrices of(DoubleTier tier) {
      DoubleMultiplier a = tier.project();
      return new Matrices(
          tier,
          DoubleAcross.of(
              a.rows(), a.columns(), (x, y) -> a.multiply(1, x, 0, x.length, y, 0, y.length, true)),
          DoubleAcross.of(tier.response()));
    }

    DoubleTier on(int channels) {
      return new DoubleTier(tier.size(), project.on(channels), response.on(channels), tier.fold());
    }
  }

  private final StateScan scan;
  private final int block;
  private final List<DoubleAcross> powers;
  private final List<Matrices> tiers;

  DoubleChannels(StateScan scan, DoubleOperator[] powers, List<DoubleTier> tiers, int block) {
    this.scan = scan;
    this.block = block;
    this.powers =
        Arrays.stream(powers)
            .map(power -> DoubleAcross.of(power.rows(), power.columns(), power::multiplyAdd))
            .toList();
    this.tiers = tiers.stream().map(Matrices::of).toList();
  }

  /** Returns whether channels in the lanes beat a run for each. They must fill half a vector. */
  static boolean suits(Outline outline, int channels) {
    return outline.kind() == Request.Kind.CHUNKS
        && outline.stateScan().method() == StateScan.Method.SWEEP
        && outline.order() <= MOST_STATES
        && channels >= DoubleAcrossTiles.HALF;
  }

  DoubleRun newRun(int channels) {
    int samples = Math.max(1 << scan.log2Chunk(), Integer.highestOneBit(block / channels));
    return new DoubleChunkRun(
        scan,
        powers.stream().map(power -> new Power(power.on(channels))).toArray(DoubleOperator[]::new),
        tiers.stream().map(tier -> tier.on(channels)).toList(),
        null,
        samples);
  }
}
