package io.ssmcascade.kernel.fourier;

import io.ssmcascade.kernel.DoubleKernels;
import io.ssmcascade.machine.Prices;
import java.util.function.IntFunction;

/**
 * A transform of one signal that goes on within the vectors, until each lane is a frequency bin.
 * That costs about one product of {@link DoubleSpectrum}, and makes every product a plain complex
 * one. It pays where a block meets several spectra, as partitions or ports make it. Immutable.
 *
 * <p>A signal's blocks lie in the slots of a ring, {@link #stride} apart.
 */
public final class DoubleBins {
  private static final int LANES = DoubleSpectrum.LANES;

  private static final int POINT = 2 * LANES;
  private static final int TERMS = DoubleBinSumTiles.MOST_TERMS;

  /** Keeps the slots of a ring from meeting in the same sets of the cache. */
  private static final int PADDING = 320 / Double.BYTES;

  /**
   * The values of a block that are summed at a time, so that the next block finds its terms in L1.
   */
  private static final int SPAN = 4096 / Double.BYTES;

  private final DoubleTransform transform;

  /** The blocks that one call of a tile can take. Entering it costs as much as a short block. */
  private final int together;

  /** The twiddle factors of so many blocks. */
  private final double[] twiddles;

  /** Takes blocks of this many samples, as {@link DoubleSpectrum#transform} does. */
  public DoubleBins(int samples) {
    transform = DoubleSpectrum.transform(samples);
    together = Math.max(1, SPAN / samples);
    int table = samples * DoubleLaneTiles.TWIDDLES;
    twiddles = new double[together * table];
    int quarter = transform.points() * LANES;
    Roots roots = new Roots(quarter);
    // For each lane of a pair's two points, the modulus of the polynomial that it is part of.
    int[] moduli = new int[2 * LANES];
    int[] halves = new int[LANES];
    for (int pair = 0; pair < transform.points() / 2; pair++) {
      for (int i = 0; i < moduli.length; i++) {
        moduli[i] = transform.modulus(2 * pair + i / LANES) * LANES;
      }
      int t = pair * 2 * POINT * DoubleLaneTiles.TWIDDLES;
      for (int apart = LANES / 2; apart > 0; apart /= 2, t += 2 * LANES) {
        for (int i = 0; i < LANES; i++) {
          halves[i] = roots.reduced(moduli[(i & apart) == 0 ? i : LANES + i - apart]) / 2;
          DoubleTransform.set(twiddles, t + i, -roots.halfTan(halves[i]));
          DoubleTransform.set(twiddles, t + LANES + i, roots.sin(halves[i]));
        }
        for (int i = 0; i < LANES; i++) {
          moduli[i] = halves[i];
          moduli[LANES + i] = halves[i] + 2 * quarter;
        }
      }
    }
    for (int b = 1; b < together; b++) {
      System.arraycopy(twiddles, 0, twiddles, b * table, table);
    }
  }

  /** Returns the cost one way, for each sample of a block, in the planner's unit. */
  public static double transformCost(int samples) {
    double stage = Prices.CURRENT.laneStage() * (DoubleLaneTiles.POSSIBLE ? 1 : LANES);
    return DoubleSpectrum.transformCost(samples)
        + Integer.numberOfTrailingZeros(LANES) * stage * DoubleKernels.LANES / LANES;
  }

  /** Returns the cost of one term of a sum, in the same way. */
  public static double productCost(int samples) {
    Prices prices = Prices.CURRENT;
    double entering = 2 * prices.call() / TERMS / Math.min(samples, SPAN);
    return (prices.binProduct() / LANES + entering) * DoubleKernels.LANES;
  }

  /** Returns the blocks that so many parts of taps take, since they are kept four together. */
  public static int blocksOfTaps(int parts) {
    return (parts + TERMS - 1) / TERMS * TERMS;
  }

  /** Returns the transform, whose first and last passes the caller takes. */
  public DoubleTransform transform() {
    return transform;
  }

  public long bytes() {
    return transform.bytes() + (long) twiddles.length * Double.BYTES;
  }

  /**
   * Returns the bins of some blocks of taps, divided by the factor that the inverse leaves. Each
   * block may be changed.
   */
  public double[] ofTaps(int parts, IntFunction<double[]> blocks) {
    int size = transform.size();
    double[] taps = new double[blocksOfTaps(parts) * size];
    double[] w = new double[size];
    int factor = transform.points() * LANES;
    for (int k = 0; k < parts; k++) {
      double[] block = blocks.apply(k);
      for (int i = 0; i < size; i++) {
        block[i] /= factor;
      }
      transform.enter(block, 0, LANES, w, 0);
      forward(w, 0, 1, w, 0, 1, 0);
      int at = k / TERMS * TERMS * size + k % TERMS * POINT;
      for (int i = 0; i < size; i += POINT) {
        System.arraycopy(w, i, taps, at + TERMS * i, POINT);
      }
    }
    DoubleSpectrum.flushSubnormals(taps);
    return taps;
  }

  /** Returns the distance between the slots of a ring. */
  public int stride() {
    return transform.size() + (together > 1 ? 0 : PADDING);
  }

  /** Takes blocks that have had their first pass to their bins, from one slot of a ring on. */
  public void forward(
      double[] w, int at, int blocks, double[] ring, int ringAt, int slots, int slot) {
    transform.forward(w, at, blocks);
    int size = transform.size();
    DoubleLaneTiles.Tile tile = DoubleLaneTiles.FORWARD.forValues((long) size * blocks);
    for (int b = 0; b < blocks; ) {
      int count = Math.min(together, Math.min(blocks - b, slots - slot));
      tile.pass(w, at + b * size, ring, ringAt + slot * stride(), twiddles, 0, count * size);
      b += count;
      slot = slot + count < slots ? slot + count : 0;
    }
  }

  /**
   * Gives blocks of w as points, for {@link DoubleTransform#inverse}. The first is the sum of part
   * k of the taps times the slot k before the newest, and each later one is a slot further on.
   *
   * @param known the slots up to the newest that count, which may be fewer than the parts
   */
  public void sum(
      double[] ring,
      int ringAt,
      int slots,
      int newest,
      int known,
      double[] taps,
      int parts,
      double[] w,
      int at,
      int blocks) {
    int size = transform.size();
    for (int from = 0; from < size; from += SPAN) {
      int to = Math.min(size, from + SPAN);
      for (int k = 0; k < parts; k += TERMS) {
        for (int b = Math.max(0, k + 1 - known); b < blocks; b++) {
          int slot = newest + b - k;
          DoubleBinSumTiles.of(Math.min(TERMS, Math.min(parts, known + b) - k), to - from)
              .sum(
                  ring,
                  ringAt + start(slot, slots),
                  ringAt + start(slot - 1, slots),
                  ringAt + start(slot - 2, slots),
                  ringAt + start(slot - 3, slots),
                  taps,
                  k * size,
                  w,
                  at + b * size,
                  from,
                  to,
                  k > 0);
        }
      }
    }
    DoubleLaneTiles.Tile tile = DoubleLaneTiles.INVERSE.forValues((long) size * blocks);
    for (int b = 0; b < blocks; b += together) {
      int count = Math.min(together, blocks - b);
      tile.pass(w, at + b * size, w, at + b * size, twiddles, 0, count * size);
    }
  }

  private int start(int slot, int slots) {
    return (slot < 0 ? slot + slots : slot < slots ? slot : slot - slots) * stride();
  }
}
