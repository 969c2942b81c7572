package io.ssmcascade.engine.cascade.layout;

import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.packing.Entries;
import io.ssmcascade.realization.Dynamics;
import io.ssmcascade.realization.Weights;
import java.util.ArrayList;
import java.util.List;

/**
 * The matrices of one level of chunks. A chunk groups {@code size} parts: samples at the lowest
 * tier, and the chunks of the tier below at the others. For the inputs U_j of chunk j,
 *
 * <pre>
 *   Z_j = project · U_j              goes to the tier above, which answers with W_(j+1)
 *   Y_j = expand · W_j + head · U_j
 * </pre>
 *
 * At the top tier Z and W are states. {@code head} is block lower-triangular Toeplitz.
 */
public record Tier(int size, BandMatrix project, BandMatrix expand, Entries head, Fold fold) {
  /** Advances a state over one part, as x ← step·x + lift·input, to read a stream's state. */
  public record Fold(BandMatrix step, BandMatrix lift) {}

  /** Returns the tiers whose chunks have 2^logs[i] samples. All but the last are compressed. */
  static List<Tier> nest(
      Dynamics system, Weights weights, NestedBases compression, List<Integer> logs) {
    List<Tier> tiers = new ArrayList<>();
    int from = 0;
    for (int to : logs) {
      // Samples come and go in the caller's units, and only coefficients are weighted.
      ChunkBasis part = from == 0 ? ChunkBasis.samples(system) : compression.bases().get(from);
      boolean top = tiers.size() == logs.size() - 1;
      BandMatrix seen = system.observe(part.out(), from, to);
      BandMatrix own =
          tiers.isEmpty()
              ? system.immediate(system.b()).plus(1, system.d())
              : new BandMatrix(part.outputs(), part.inputs());
      BandMatrix project = top ? system.reach(part.in(), from, to) : compression.gather(from, to);
      BandMatrix expand = top ? seen : compression.spread(from, to);
      if (!top && from == 0 && !weights.isEven()) {
        project = project.times(Weights.diagonal(weights.inputs(), 1 << to, -1));
        expand = Weights.diagonal(weights.outputs(), 1 << to, -1).times(expand);
      }
      tiers.add(
          new Tier(
              1 << (to - from),
              project,
              expand,
              new Toeplitz(own.above(seen.times(part.in())), 1 << (to - from), part.outputs()),
              new Fold(system.power(from), part.in())));
      from = to;
    }
    return tiers;
  }

  /**
   * Returns the tier that takes away the lags from W to W + T, which chunks of states include. It
   * is fed the input of W samples ago, and only its head is used.
   */
  static Tier overhang(Dynamics system, int stages, int log2Chunk) {
    BandMatrix late = system.power(stages).times(system.b()).scaled(-1);
    BandMatrix taps =
        system.immediate(late).above(system.observe(system.readout(), 0, log2Chunk).times(late));
    BandMatrix none = new BandMatrix(0, 0);
    return new Tier(
        1 << log2Chunk,
        none,
        none,
        new Toeplitz(taps, 1 << log2Chunk, system.outputs()),
        new Fold(system.power(0), late));
  }

  /**
   * A block lower-triangular Toeplitz matrix, whose first block column is the top of {@code taps}.
   */
  private record Toeplitz(BandMatrix taps, int size, int height) implements Entries {
    @Override
    public int rows() {
      return size * height;
    }

    @Override
    public int columns() {
      return size * taps.columns();
    }

    @Override
    public int lower() {
      return rows();
    }

    @Override
    public int upper() {
      return columns();
    }

    @Override
    public void column(int column, int from, int to, double[] values) {
      int above = column / taps.columns() * height;
      int source = column % taps.columns();
      for (int i = from; i < to; i++) {
        values[i] = i < above ? 0 : taps.get(i - above, source);
      }
    }

    @Override
    public double get(int row, int column) {
      int above = column / taps.columns() * height;
      return row < above ? 0 : taps.get(row - above, column % taps.columns());
    }
  }
}
