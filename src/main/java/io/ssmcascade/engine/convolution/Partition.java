package io.ssmcascade.engine.convolution;

import java.util.List;
import java.util.stream.Stream;

/**
 * The chunk sizes in which a convolution runs. The lowest chunk's own inputs meet its outputs
 * directly. Each tier then adds what its earlier chunks give, within one chunk of the tier above,
 * and the top tier does so for all lags. Costs are in multiply-adds at the machine's peak for each
 * sample, and were tuned against fir.
 *
 * @param direct whether the one tier is a plain product, and not a Fourier tier
 */
public record Partition(List<Integer> sizes, boolean direct, double cost) {
  /** The chunks of a plain product. */
  private static final int DIRECT_CHUNK = 16;

  private static final int SHORTEST = 32;
  private static final int LONGEST = 1 << 15;

  /**
   * Returns the cheapest partition for this many taps. No chunk is longer than half their power of
   * two.
   */
  public static Partition of(int taps, int lanes) {

    int chunk = Math.max(DIRECT_CHUNK, 2 * lanes);
    Partition best = new Partition(List.of(chunk), true, 1.25 * taps + chunk / 2.0 + 6 * lanes);
    for (int size = lanes; size < taps && size <= 4 * SHORTEST; size *= 4) {
      best =
          size < SHORTEST
              ? best
              : cheaper(best, above(List.of(size), 0.6 * size + 4 * lanes, taps, lanes));
    }
    return best;
  }

  private static Partition cheaper(Partition first, Partition second) {
    return second.cost < first.cost ? second : first;
  }

  /**
   * Returns the cheapest partition that starts with these sizes, all but the last of which cost so
   * much.
   */
  private static Partition above(List<Integer> sizes, double below, int taps, int lanes) {
    int size = sizes.get(sizes.size() - 1);
    double transforms =
        10.0 * Integer.numberOfTrailingZeros(size / lanes)
            + 25 * Integer.numberOfTrailingZeros(lanes)
            + 40;
    double product = 9;
    Partition best =
        new Partition(sizes, false, below + transforms + product * Math.ceil((taps - 1.0) / size));
    for (int next = 4 * size; next < taps && next <= LONGEST; next *= 4) {
      List<Integer> more = Stream.concat(sizes.stream(), Stream.of(next)).toList();
      best =
          cheaper(
              best,
              above(more, below + transforms + product * (next / (2.0 * size) + 1), taps, lanes));
    }
    return best;
  }

  /** Returns the longest chunk. */
  int top() {
    return sizes.get(sizes.size() - 1);
  }
}
