package io.ssmcascade.kernel;

import static io.ssmcascade.kernel.DoubleSums.addOuterFused;
import static io.ssmcascade.kernel.DoubleSums.clearSums;
import static io.ssmcascade.kernel.DoubleSums.storeSums;
import static io.ssmcascade.kernel.DoubleVectors.load;

import io.ssmcascade.machine.Shape;
import java.lang.invoke.MethodHandles;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * A chunk's outputs Y = E·W + H·X on 16 registers. As in the unrolled dense product, four steps of
 * H share one set of addresses. E's steps go singly, since C1 cannot compile a second such loop.
 */
final class DoubleUnrolledToeplitzTemplate implements DoubleToeplitzTiles.Tile {
  private static final Shape SHAPE = TileCode.of(MethodHandles.lookup());
  private static final int VECTORS = TileCode.within(SHAPE.vectors(), 2);
  private static final int COLUMNS = TileCode.within(SHAPE.columns(), 8);

  /** The build unrolls no more columns than this allows. */
  static final int SUMS = TileCode.within(VECTORS * COLUMNS, 8);

  private static final int STEPS = TileCode.within(4, 4);
  private static final int LANES = SHAPE.lanes();
  private static final int HEIGHT = VECTORS * LANES;
  private static final int CHUNK = SHAPE.chunk();
  static final VectorSpecies<Double> SPECIES = DoubleVectors.species(LANES);
  static final Class<? extends DoubleVector> EXACT = DoubleVectors.exactClass(SPECIES);

  @Override
  public void multiply(
      DoublePanel a,
      int from,
      int to,
      int n,
      double[] w,
      int wAt,
      double[] x,
      int xAt,
      double[] y,
      int yAt,
      boolean add) {
    double[] e = a.packed;
    double[] taps = a.matrix;
    int eAt = a.base;
    int tapsAt = a.at + a.row;
    int order = a.depth;
    yAt += a.row;

    for (int column = 0;
        column < n;
        column += COLUMNS, wAt += COLUMNS * order, xAt += COLUMNS * CHUNK, yAt += COLUMNS * CHUNK) {
      DoubleVector[][] sum = new DoubleVector[VECTORS][COLUMNS];
      clearSums(sum);
      for (int k = 0; k < order; k++) {
        DoubleVector[] left = new DoubleVector[VECTORS];
        for (int v = 0; v < VECTORS; v++) {
          left[v] = load(e, eAt + k * HEIGHT + v * LANES);
        }
        addOuterFused(sum, left, w, wAt, order, k);
      }
      for (int group = 0; group < to >> 2; group++) {
        int at = tapsAt + group * -STEPS;
        int xk = xAt + ((group * STEPS) & TileCode.KEEP_CHECKS);
        for (int step = 0; step < STEPS; step++) {
          DoubleVector[] left = new DoubleVector[VECTORS];
          for (int v = 0; v < VECTORS; v++) {
            left[v] = load(taps, at + (v * LANES - step));
          }
          addOuterFused(sum, left, x, xk, CHUNK, step);
          if (step < 3 && group == TileCode.NEVER + step) {
            break; // A scheduling barrier.
          }
        }
      }
      storeSums(sum, y, yAt, CHUNK, HEIGHT - LANES);
    }
  }
}
