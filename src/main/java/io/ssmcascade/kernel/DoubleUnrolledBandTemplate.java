package io.ssmcascade.kernel;

import static io.ssmcascade.kernel.DoubleSums.loadSums;
import static io.ssmcascade.kernel.DoubleSums.storeSums;
import static io.ssmcascade.kernel.DoubleVectors.fused;
import static io.ssmcascade.kernel.DoubleVectors.load;

import io.ssmcascade.machine.Shape;
import java.lang.invoke.MethodHandles;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The band product Y += A·X with its diagonals written out. A loop over a few costs more to enter
 * than to run, and without it C2 moves the range checks out of the loop over rows. A wider band has
 * a loop over a few at a time.
 */
final class DoubleUnrolledBandTemplate implements DoubleBandTiles.Tile {
  private static final Shape SHAPE = TileCode.of(MethodHandles.lookup());
  private static final int VECTORS = TileCode.within(SHAPE.vectors(), 2);
  private static final int COLUMNS = TileCode.within(SHAPE.columns(), 4);
  private static final int STEPS = TileCode.within(DoubleBandTiles.STEPS, 4);
  private static final boolean LOOPS = SHAPE.chunk() > 0;

  private static final int DIAGONALS = TileCode.within(SHAPE.depth(), 9);
  private static final int LANES = SHAPE.lanes();
  private static final int HEIGHT = VECTORS * LANES;
  private static final int GROUP = SHAPE.stride();
  static final VectorSpecies<Double> SPECIES = DoubleVectors.species(LANES);
  static final Class<? extends DoubleVector> EXACT = DoubleVectors.exactClass(SPECIES);

  @Override
  public void multiply(
      double[] a,
      int diagonals,
      int from,
      int to,
      double[] x,
      int xAt,
      int ldx,
      double[] y,
      int yAt,
      int ldy) {
    if (!LOOPS) {
      diagonals = DIAGONALS;
    }
    for (int i = from; i < to; i += HEIGHT) {
      int at = (i & -GROUP) * diagonals + (i & (GROUP - 1));
      DoubleVector[][] sum = new DoubleVector[VECTORS][COLUMNS];
      loadSums(sum, y, yAt + i, ldy, HEIGHT - LANES);
      if (LOOPS) {
        // C2 cannot count these steps, so it leaves the loop whole. Its parts would be slow to
        // enter.
        for (int first = 0; first < diagonals - DIAGONALS; first = (first | (STEPS - 1)) + 1) {
          int stepAt = at + first * GROUP;
          int stepX = xAt + i + first;
          for (int d = 0; d < STEPS; d++) {
            addDiagonal(sum, a, stepAt, x, stepX, ldx, d);
          }
        }
      }
      int rest = diagonals - DIAGONALS;
      int restAt = at + rest * GROUP;
      int restX = xAt + i + rest;
      for (int d = 0; d < DIAGONALS; d++) {
        addDiagonal(sum, a, restAt, x, restX, ldx, d);
      }
      storeSums(sum, y, yAt + i, ldy, HEIGHT - LANES);
    }
  }

  @Inline
  private static void addDiagonal(
      DoubleVector[][] sum, double[] a, int at, double[] x, int xi, int ldx, int d) {
    for (int v = 0; v < VECTORS; v++) {
      DoubleVector left = load(a, at + (d * GROUP + v * LANES));
      for (int j = 0; j < COLUMNS; j++) {
        // No shape has more terms, and leaving them out keeps the method short enough to compile.
        if (j < 2 || d < 4) {
          DoubleVector right = load(x, xi + j * ldx + (d + v * LANES));
          sum[v][j] = fused(left, right, sum[v][j]);
        }
      }
    }
  }
}
