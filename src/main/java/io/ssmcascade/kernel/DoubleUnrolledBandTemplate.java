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
 * a loop over four at a time.
 */
final class DoubleUnrolledBandTemplate implements DoubleBandTiles.Tile {
  private static final Shape SHAPE = TileCode.of(MethodHandles.lookup());
  private static final int VECTORS = TileCode.within(SHAPE.vectors(), 2);
  private static final int COLUMNS = TileCode.within(SHAPE.columns(), 4);
  private static final int STEPS = TileCode.within(DoubleBandTiles.STEPS, 4);
  private static final boolean LOOPS = SHAPE.chunk() > 0;

  /** C1 cannot compile more than seven diagonals after the loop, so more take its body once. */
  private static final int ONCE = SHAPE.depth() > 7 ? STEPS : 0;

  private static final int DIAGONALS = TileCode.within(SHAPE.depth() - ONCE, 7);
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
      diagonals = ONCE + DIAGONALS;
    }
    for (int i = from; i < to; i += HEIGHT) {
      int at = (i & -GROUP) * diagonals + (i & (GROUP - 1));
      DoubleVector[][] sum = new DoubleVector[VECTORS][COLUMNS];
      loadSums(sum, y, yAt + i, ldy, HEIGHT - LANES);
      if (LOOPS || ONCE > 0) {
        // C2 cannot count these steps, so it leaves the loop whole. Its parts would be slow to
        // enter.
        for (int first = 0; first < diagonals - DIAGONALS; first = (first | (STEPS - 1)) + 1) {
          for (int d = 0; d < STEPS; d++) {
            addDiagonal(sum, a, at + first * GROUP, x, xAt + i + first, ldx, d);
          }
          if (!LOOPS) {
            break;
          }
        }
      }
      int rest = diagonals - DIAGONALS;
      for (int d = 0; d < DIAGONALS; d++) {
        addDiagonal(sum, a, at + rest * GROUP, x, xAt + i + rest, ldx, d);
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
        DoubleVector right = load(x, xi + j * ldx + (d + v * LANES));
        sum[v][j] = fused(left, right, sum[v][j]);
      }
    }
  }
}
