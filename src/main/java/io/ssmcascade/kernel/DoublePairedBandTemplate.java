package io.ssmcascade.kernel;

import static io.ssmcascade.kernel.DoubleVectors.blend;
import static io.ssmcascade.kernel.DoubleVectors.fused;
import static io.ssmcascade.kernel.DoubleVectors.load;
import static io.ssmcascade.kernel.DoubleVectors.loadAddend;
import static io.ssmcascade.kernel.DoubleVectors.plus;
import static io.ssmcascade.kernel.DoubleVectors.store;
import static io.ssmcascade.kernel.DoubleVectors.zero;

import io.ssmcascade.machine.Shape;
import java.lang.invoke.MethodHandles;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorShuffle;
import jdk.incubator.vector.VectorSpecies;

/**
 * The band product Y += A·X by pairs of diagonals, as {@link DoublePairedBandTiles} keeps them.
 * Each lane has one sum for its own row, and one for the next row, which moves down a lane at the
 * end.
 */
final class DoublePairedBandTemplate implements DoublePairedBandTiles.Tile {
  private static final Shape SHAPE = TileCode.of(MethodHandles.lookup());
  private static final int COLUMNS = TileCode.within(SHAPE.columns(), 4);
  private static final int DIAGONALS = SHAPE.depth();
  private static final int PAIRS = TileCode.within(DIAGONALS / 2, 8);

  /** The diagonals before the first pair, which are one or none. */
  private static final int LONE = DIAGONALS % 2;

  private static final int LANES = SHAPE.lanes();
  static final VectorSpecies<Double> SPECIES = DoubleVectors.species(LANES);
  static final Class<? extends DoubleVector> EXACT = DoubleVectors.exactClass(SPECIES);
  private static final VectorShuffle<Double> DOWN = VectorShuffle.iota(SPECIES, LANES - 1, 1, true);
  private static final VectorMask<Double> LAST = VectorMask.fromLong(SPECIES, 1L << (LANES - 1));

  @Override
  public void multiply(
      double[] a, int aAt, int rows, double[] x, int xAt, int ldx, double[] y, int yAt, int ldy) {
    // With each column's start in a variable, C2 moves its range checks out of the loop.
    int[] xs = new int[COLUMNS];
    int[] ys = new int[COLUMNS];
    DoubleVector[] carry = new DoubleVector[COLUMNS];
    DoubleVector none = zero();
    for (int j = 0; j < COLUMNS; j++) {
      xs[j] = xAt + j * ldx;
      ys[j] = yAt + j * ldy;
      carry[j] = none;
    }
    for (int i = 0; i < rows; i += LANES) {
      int at = aAt + i * DIAGONALS;
      DoubleVector[] own = new DoubleVector[COLUMNS];
      DoubleVector[] next = new DoubleVector[COLUMNS];
      for (int j = 0; j < COLUMNS; j++) {
        own[j] = loadAddend(y, ys[j] + i);
        next[j] = none;
      }
      if (LONE > 0) {
        DoubleVector left = load(a, at);
        for (int j = 0; j < COLUMNS; j++) {
          DoubleVector right = load(x, xs[j] + i);
          own[j] = fused(left, right, own[j]);
        }
      }
      do {
        for (int pair = 0; pair < PAIRS; pair++) {
          addPair(own, next, a, at, x, xs, i, LONE + 2 * pair);
          if (pair < PAIRS - 1 && (i ^ aAt) == -1 - pair) {
            break; // A scheduling barrier.
          }
        }
      } while (false);
      // With no store between the shuffles, they share one check of their indices.
      for (int j = 0; j < COLUMNS; j++) {
        own[j] = plus(own[j], blend(next[j], carry[j], LAST).rearrange(DOWN));
        carry[j] = EXACT.cast(next[j]);
      }
      for (int j = 0; j < COLUMNS; j++) {
        store(own[j], y, ys[j] + i);
      }
    }
  }

  /** Adds the diagonals d and d + 1. */
  @Inline
  private static void addPair(
      DoubleVector[] own,
      DoubleVector[] next,
      double[] a,
      int at,
      double[] x,
      int[] xs,
      int i,
      int d) {
    DoubleVector first = load(a, at + d * LANES);
    DoubleVector second = load(a, at + (d + 1) * LANES);
    for (int j = 0; j < COLUMNS; j++) {
      DoubleVector right = load(x, xs[j] + i + (d + 1));
      next[j] = fused(first, right, next[j]);
      own[j] = fused(second, right, own[j]);
    }
  }
}
