package io.ssmcascade.kernel.fourier;

import io.ssmcascade.kernel.DoubleKernelHandle;
import io.ssmcascade.kernel.DoubleKernels;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The library's Fourier transform, on blocks of 2n vectors for a power of two n. Immutable.
 *
 * <p>A real polynomial modulo z^(2n) + 1 is a complex one modulo zⁿ − i: the block's first half is
 * the real part, and its second half the imaginary part. A pass splits each modulus z^(4q) − r⁴
 * into the four z^q − r·i^k, so a block has one set of twiddle factors and nothing is reordered.
 * Every coefficient is a whole vector, so no value moves between lanes. The result is n points,
 * each a vector of real parts and then one of imaginary parts; point k is the block at z = ρ_k.
 *
 * <p>If the lanes are separate signals, a convolution is a complex product at each point. If they
 * are successive samples of one signal, it is the product of {@link DoubleSpectrum}, or a sum of
 * products of {@link DoubleBins}. The inverse gives n times the block. Methods that take a count
 * work on so many blocks that follow each other.
 */
public final class DoubleTransform {
  /** Passes go depth first, until a block has this many values and stays in L1. */
  private static final int LEAF = (16 << 10) / Double.BYTES;

  /** Where each part of a block goes, in quarters of a turn from the first. */
  private static final int[] PART_TURNS = {0, 2, 1, -1};

  /** What becomes of the points between the forward and the inverse passes. */
  public interface Product {
    /** Changes, in place, the points from number {@code first} on, which start at w[at]. */
    void multiply(double[] w, int at, int first, int count);
  }

  /** One pass in each direction. The first level's tiles depend on where the signal lies. */
  private static final class Level {
    final int radix;
    final int part;
    final int blocks;

    /** The values in a block, and the most blocks in one call of a tile. */
    final int values;

    final int most;

    /**
     * The twiddle factors. A short table is repeated, so that one call can take several transforms.
     */
    final double[] forward;

    final double[] inverse;
    final DoublePassTiles split;
    final DoublePassTiles merge;

    Level(int radix, int part, int blocks, int lanes) {
      this.radix = radix;
      this.part = part;
      this.blocks = blocks;
      values = radix * part * 2 * lanes;
      most = Math.max(1, LEAF / values);
      forward = new double[DoublePassTiles.TWIDDLES * Math.max(blocks, most)];
      inverse = new double[forward.length];
      split = DoublePassTiles.inPlace(radix, lanes, part);
      merge = DoublePassTiles.inPlace(-radix, lanes, part);
    }
  }

  private final int points;
  private final int lanes;
  private final Level[] levels;

  /** The first and the last pass, by {@link #end}. */
  private final DoublePassTiles[] ends = new DoublePassTiles[8];

  /** The angle of each point's ρ, in steps of which a quarter of a turn has as many as points. */
  private final int[] moduli;

  /** Makes the transform of this many points, a power of two from 4 on. */
  public DoubleTransform(int points, int lanes) {
    this.points = points;
    this.lanes = lanes;
    int log = Integer.numberOfTrailingZeros(points);
    levels = new Level[(log + 1) / 2];
    Roots roots = new Roots(points);
    int[] angles = {points};
    for (int n = 0; n < levels.length; n++) {
      int radix = n == 1 && log % 2 == 1 ? 2 : 4;
      levels[n] = new Level(radix, points / angles.length / radix, angles.length, lanes);
      angles = split(levels[n], angles, roots);
    }
    moduli = angles;
    for (int i = 0; i < ends.length; i++) {
      ends[i] =
          DoublePassTiles.outer(
              i < 4 ? 4 : -4,
              lanes,
              (i & 2) == 0 ? DoublePassTiles.WHOLE : DoublePassTiles.HALF,
              (i & 1) * lanes);
    }
  }

  /** Fills a level's twiddle factors from its blocks' moduli, and returns those of their parts. */
  private int[] split(Level level, int[] angles, Roots roots) {
    int[] parts = new int[level.radix * angles.length];
    for (int b = 0; b < angles.length; b++) {
      // The root nearest to 1 keeps every shear small.
      int root = roots.reduced(angles[b]) / level.radix;
      for (int k = 1; k < level.radix; k++) {
        int t = DoublePassTiles.TWIDDLES * b + 2 * k - 2;
        set(level.forward, t, -roots.halfTan(k * root));
        set(level.forward, t + 1, roots.sin(k * root));
        level.inverse[t] = -level.forward[t];
        level.inverse[t + 1] = -level.forward[t + 1];
      }
      for (int k = 0; k < level.radix; k++) {
        parts[level.radix * b + k] = root + PART_TURNS[k] * points;
      }
    }
    for (int t = DoublePassTiles.TWIDDLES * level.blocks; t < level.forward.length; t++) {
      level.forward[t] = level.forward[t - DoublePassTiles.TWIDDLES * level.blocks];
      level.inverse[t] = -level.forward[t];
    }
    return parts;
  }

  /** Returns a handle for each tile of this package that this machine uses. */
  public static List<DoubleKernelHandle<?>> tiles() {
    List<DoubleKernelHandle<?>> tiles = DoublePassTiles.all(DoubleSpectrum.LANES);
    if (DoubleSpectrum.LANES != DoubleKernels.LANES) {
      tiles.addAll(DoublePassTiles.all(DoubleKernels.LANES));
    }
    tiles.addAll(DoubleLaneTiles.inUse());
    tiles.add(DoubleProductTiles.HANDLE);
    tiles.addAll(DoubleBinSumTiles.inUse());
    return tiles;
  }

  public int points() {
    return points;
  }

  /** Returns the values in one block, before or after the transform. */
  public int size() {
    return 2 * points * lanes;
  }

  /** Returns the size of its tables. */
  public long bytes() {
    return 8L * points * Double.BYTES;
  }

  int modulus(int point) {
    return moduli[point];
  }

  private DoublePassTiles end(boolean inverse, boolean half, int ld) {
    return ends[(inverse ? 4 : 0) + (half ? 2 : 0) + (ld == lanes ? 1 : 0)];
  }

  /** Takes the first pass, from one block of u whose vectors are ld apart. */
  public void enter(double[] u, int uAt, int ld, double[] w, int at) {
    outer(end(false, false, ld), levels[0].forward, u, uAt, ld, w, at, 1);
  }

  /** As {@link #enter}, for blocks whose second halves are zero. u has only the first halves. */
  public void enterHalves(double[] u, int uAt, int ld, double[] w, int at, int count) {
    outer(end(false, true, ld), levels[0].forward, u, uAt, ld, w, at, count);
  }

  /** Takes the last inverse pass, to one block of y whose vectors are ld apart. */
  public void leave(double[] w, int at, double[] y, int yAt, int ld) {
    outer(end(true, false, ld), levels[0].inverse, y, yAt, ld, w, at, 1);
  }

  /** As {@link #leave}, but y gets only the second half of each block. */
  public void leaveHalves(double[] w, int at, int count, double[] y, int yAt, int ld) {
    outer(end(true, true, ld), levels[0].inverse, y, yAt, ld, w, at, count);
  }

  private void outer(
      DoublePassTiles pass,
      double[] twiddles,
      double[] x,
      int xAt,
      int ld,
      double[] w,
      int at,
      int count) {
    int most = levels[0].most;
    for (int b = 0; b < count; b += most) {
      int n = Math.min(most, count - b);
      pass.forWork(3L * n * size())
          .pass(x, xAt + b * points * ld, ld, w, at + b * size(), n, points / 4, twiddles, 0);
    }
  }

  /** Takes the forward passes that follow {@link #enter}. */
  public void forward(double[] w, int at, int count) {
    descend(w, at, 1, 0, 4 * count, true, null, false);
  }

  /** Takes the inverse passes that precede {@link #leave}. */
  public void inverse(double[] w, int at, int count) {
    descend(w, at, 1, 0, 4 * count, false, null, true);
  }

  /** Takes both for one block, and multiplies each run of points while it is in the cache. */
  public void convolve(double[] w, int at, Product product) {
    descend(w, at, 1, 0, 4, true, product, true);
  }

  /** Takes some blocks of one level, and all the levels below them. */
  private void descend(
      double[] w,
      int at,
      int depth,
      int first,
      int count,
      boolean splits,
      @Nullable Product product,
      boolean merges) {
    if (depth == levels.length) {
      if (product != null) {
        product.multiply(w, at, first, count);
      }
      return;
    }
    Level level = levels[depth];
    int values = level.values;
    int most = level.most;
    int mask = level.blocks - 1;
    for (int b = first; b < first + count; b += most, at += most * values) {
      int n = Math.min(most, first + count - b);
      if (splits) {
        level
            .split
            .forWork(3L * n * values)
            .pass(w, at, 2 * lanes, w, at, n, level.part, level.forward, b & mask);
      }
      descend(w, at, depth + 1, b * level.radix, n * level.radix, splits, product, merges);
      if (merges) {
        level
            .merge
            .forWork(3L * n * values)
            .pass(w, at, 2 * lanes, w, at, n, level.part, level.inverse, b & mask);
      }
    }
  }

  @SuppressWarnings("cast") // The float copy needs it.
  static void set(double[] table, int at, double value) {
    table[at] = (double) value;
  }
}
