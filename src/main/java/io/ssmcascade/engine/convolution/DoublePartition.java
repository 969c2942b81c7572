package io.ssmcascade.engine.convolution;

import io.ssmcascade.kernel.DoubleKernels;
import io.ssmcascade.kernel.fourier.DoubleBins;
import io.ssmcascade.kernel.fourier.DoubleSpectrum;
import io.ssmcascade.machine.Prices;
import java.util.ArrayList;
import java.util.List;

/**
 * The chunk sizes in which a convolution runs. The lowest chunk's own inputs meet its outputs
 * directly. Each level then adds what its earlier chunks give, within one chunk of the level above,
 * and the top level does so for all lags.
 *
 * @param direct whether the one level is a plain product, and not a Fourier level
 * @param cost of a sample, in the planner's unit
 */
record DoublePartition(List<Integer> sizes, boolean direct, double cost) {
  private static final int LANES = DoubleKernels.LANES;

  /** The chunks of a plain product. */
  private static final int DIRECT_CHUNK = Math.max(16, 2 * LANES);

  private static final int SHORTEST = Math.max(32, DoubleSpectrum.SHORTEST / 2);
  private static final int LONGEST_HEAD = 128;
  private static final int LONGEST = 1 << 15;

  /** Returns the cheapest partition for this many taps. Every chunk is shorter than they are. */
  static DoublePartition of(int taps) {
    DoublePartition best =
        new DoublePartition(
            List.of(DIRECT_CHUNK), true, 1.25 * taps + DIRECT_CHUNK / 2.0 + 6 * LANES);
    // The cheapest levels from each size upwards, for the longest size first.
    List<DoublePartition> upper = new ArrayList<>();
    for (int size = Math.min(LONGEST, Integer.highestOneBit(taps - 1));
        size >= SHORTEST;
        size /= 2) {
      int depth = (taps + size - 2) / size;
      DoublePartition own = new DoublePartition(List.of(size), false, levelCost(size, 0, depth));
      for (DoublePartition above : upper) {
        int parts = above.sizes.get(0) / size;
        double cost = above.cost + levelCost(size, parts, parts / 2.0);
        if (cost < own.cost) {
          List<Integer> sizes = new ArrayList<>(above.sizes);
          sizes.add(0, size);
          own = new DoublePartition(List.copyOf(sizes), false, cost);
        }
      }
      upper.add(own);
      double head = 0.75 * size + 8 * LANES;
      if (size <= LONGEST_HEAD && own.cost + head < best.cost) {
        best = new DoublePartition(own.sizes, false, own.cost + head);
      }
    }
    return best;
  }

  /** Returns the cost of a level with so many chunks in one of the next, or 0 at the top. */
  private static double levelCost(int size, int parts, double products) {
    Prices prices = Prices.CURRENT;
    double transformed = parts == 0 ? 1 : 1 - 1.0 / parts;
    // A block is twice its chunk.
    double work =
        4 * DoubleBins.transformCost(2 * size) + 2 * products * DoubleBins.productCost(2 * size);
    double calls = Integer.numberOfTrailingZeros(size) + 2.0;
    return transformed * work
        + 3 * prices.blockCopy()
        + calls * prices.call() * LANES / DoubleFourierLevel.batch(size, parts);
  }

  /** Returns the longest chunk. */
  int top() {
    return sizes.get(sizes.size() - 1);
  }
}
