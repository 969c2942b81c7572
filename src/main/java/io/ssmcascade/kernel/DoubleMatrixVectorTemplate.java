package io.ssmcascade.kernel;

import static io.ssmcascade.kernel.DoubleSums.addOuter;
import static io.ssmcascade.kernel.DoubleSums.clearSums;
import static io.ssmcascade.kernel.DoubleSums.loadSums;
import static io.ssmcascade.kernel.DoubleSums.storeSums;
import static io.ssmcascade.kernel.DoubleVectors.broadcast;
import static io.ssmcascade.kernel.DoubleVectors.load;
import static io.ssmcascade.kernel.DoubleVectors.mulAdd;

import io.ssmcascade.machine.Shape;
import java.lang.invoke.MethodHandles;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The dense product for a packed panel and one column of X, on 32 registers. It streams A from L2,
 * and takes two steps in each iteration because the prefetcher then reaches further. That keeps X's
 * range checks in the loop, which on 16 registers cost more than they gain.
 */
final class DoubleMatrixVectorTemplate implements DoubleDenseTiles.Tile {
  private static final Shape SHAPE = TileCode.of(MethodHandles.lookup());
  private static final int VECTORS = TileCode.within(SHAPE.vectors(), 4);
  private static final int COLUMNS = TileCode.within(SHAPE.columns(), 1);
  private static final int STEPS = TileCode.within(2, 2);
  private static final int LANES = SHAPE.lanes();
  private static final int STRIDE = SHAPE.stride();
  static final VectorSpecies<Double> SPECIES = DoubleVectors.species(LANES);
  static final Class<? extends DoubleVector> EXACT = DoubleVectors.exactClass(SPECIES);

  @Override
  public void multiply(
      DoublePanel a,
      int from,
      int to,
      int n,
      double[] x,
      int xAt,
      int ldx,
      double[] y,
      int yAt,
      int ldy,
      boolean add) {
    int last = VECTORS == 1 ? 0 : a.lastRow - a.row;
    double[] packed = a.packed;
    int aAt = a.base;
    int thirdAt = VECTORS == 3 ? a.base + a.depth * STRIDE : 0;
    yAt += a.row;

    for (int column = 0; column < n; column++, xAt += ldx, yAt += ldy) {
      DoubleVector[][] sum = new DoubleVector[VECTORS][COLUMNS];
      if (add) {
        loadSums(sum, y, yAt, ldy, last);
      } else {
        clearSums(sum);
      }
      int pairs = (to - from) / STEPS;
      int aFrom = aAt + from * STRIDE;
      int thirdFrom = thirdAt + from * LANES;
      int xFrom = xAt + from;
      for (int pair = 0; pair < pairs; pair++) {
        int at = aFrom + pair * (STEPS * STRIDE);
        int third = thirdFrom + pair * (STEPS * LANES);
        int xk = xFrom + pair * STEPS;
        for (int step = 0; step < STEPS; step++) {
          DoubleVector right = broadcast(x[xk + step]);
          for (int v = 0; v < VECTORS; v++) {
            DoubleVector left =
                load(
                    packed,
                    VECTORS == 3 && v == 2
                        ? third + step * LANES
                        : at + (step * STRIDE + v * LANES));
            sum[v][0] = mulAdd(left, right, sum[v][0]);
          }
          if (step == 0 && pair == TileCode.NEVER) {
            break; // A scheduling barrier.
          }
        }
      }
      for (int k = from + pairs * STEPS; k < to; k++) {
        DoubleVector[] left = new DoubleVector[VECTORS];
        for (int v = 0; v < VECTORS; v++) {
          left[v] =
              load(
                  packed,
                  VECTORS == 3 && v == 2 ? thirdAt + k * LANES : aAt + k * STRIDE + v * LANES);
        }
        addOuter(sum, left, x, xAt, ldx, k);
      }
      storeSums(sum, y, yAt, ldy, last);
    }
  }
}
