package io.ssmcascade.engine.recurrence;

import io.ssmcascade.kernel.filter.DoubleSectionTiles;
import io.ssmcascade.numerics.BandMatrix;
import java.util.Arrays;

/** Interleaved channels through sections, with the channels in the lanes. */
final class ChannelsInLanes extends Lanes {
  private static final int WIDTH = DoubleSectionTiles.WIDTH;
  private static final int LANES = WIDTH / 2;

  /** Values that stay in the cache while each tile of channels passes. */
  private static final int BLOCK = 1 << 12;

  /**
   * Fewer samples do not repay loading and storing the states, and more rows defeat the prefetcher.
   */
  private static final int FEWEST = 16;

  private final Restarts plan;

  /** The states of one tile of channels. */
  private final int size;

  /** The states now, and what the samples of the lead-in alone have left. */
  private final double[] now;

  private final double[] next;

  /** Takes at least a vector of channels. */
  ChannelsInLanes(Restarts plan, int channels) {
    super(
        channels,
        (int)
            Math.min(
                plan.restarts() ? plan.window() : BLOCK,
                Math.max(FEWEST, Integer.highestOneBit(BLOCK / channels))));
    this.plan = plan;

    size = 2 * plan.sections().count() * WIDTH;
    now = new double[(channels + WIDTH - 1) / WIDTH * size];
    next = new double[now.length];
  }

  @Override
  void clear() {
    Arrays.fill(now, 0);
    Arrays.fill(next, 0);
  }

  @Override
  void copyFrom(Lanes lanes) {
    ChannelsInLanes other = (ChannelsInLanes) lanes;
    System.arraycopy(other.now, 0, now, 0, now.length);
    System.arraycopy(other.next, 0, next, 0, next.length);
  }

  /** The last tile moves back so as to end at the last channel, and may overlap its neighbour. */
  private int first(int tile) {
    return Math.max(0, Math.min(tile * WIDTH, channels - WIDTH));
  }

  @Override
  BandMatrix state(int channel) {
    int lane = channel - first(channel / WIDTH);
    lane += lane >= LANES ? Math.max(0, WIDTH - channels) : 0;
    return plan.sections().state(now, channel / WIDTH * size + lane, WIDTH);
  }

  @Override
  void step(long sample, double[] u, int uAt, double[] y, int yAt, int n, boolean reads) {
    double[] c = plan.sections().coefficients();
    int second = Math.min(LANES, channels - LANES);
    boolean leads = (sample & (plan.period() - 1)) >= plan.period() - plan.window();
    for (int tile = 0; tile * WIDTH < channels; tile++) {
      int first = first(tile);
      DoubleSectionTiles.run(
          c, now, tile * size, n, u, uAt + first, y, yAt + first, channels, second, reads);
      if (leads) {
        DoubleSectionTiles.run(
            c, next, tile * size, n, u, uAt + first, y, 0, channels, second, false);
      }
    }
    if (((sample + n) & (plan.period() - 1)) == 0) {
      System.arraycopy(next, 0, now, 0, now.length);
      Arrays.fill(next, 0);
    }
    if (!plan.restarts() && DoubleSubnormals.due(sample, n)) {
      DoubleSubnormals.flush(now);
    }
  }
}
