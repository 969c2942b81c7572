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
 * than to run, and without it C2 moves the range checks out of the loop over rows.
 */
final class DoubleUnrolledBandTemplate implements DoubleBandTiles.Tile {
  private static final Shape SHAPE = TileCode.of(MethodHandles.lookup());
  private static final int VECTORS = TileCode.within(SHAPE.vectors(), 2);
  private static final int COLUMNS = TileCode.within(SHAPE.columns(), 4);
  private static final int DIAGONALS = TileCode.within(SHAPE.depth(), 4);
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
    // With each column's start in a variable, C2 moves its range checks out of the loop.
    int[] xs = new int[COLUMNS];
    for (int j = 0; j < COLUMNS; j++) {
      xs[j] = xAt + j * ldx;
    }
    for (int i = from; i < to; i += HEIGHT) {
      int at = (i & -GROUP) * DIAGONALS + (i & (GROUP - 1));
      DoubleVector[][] sum = new DoubleVector[VECTORS][COLUMNS];
      loadSums(sum, y, yAt + i, ldy, HEIGHT - LANES);
      for (int d = 0; d < DIAGONALS; d++) {
        for (int v = 0; v < VECTORS; v++) {
          DoubleVector left = load(a, at + (d * GROUP + v * LANES));
          for (int j = 0; j < COLUMNS; j++) {
            DoubleVector right = load(x, xs[j] + i + (d + v * LANES));
            sum[v][j] = fused(left, right, sum[v][j]);
          }
        }
      }
      storeSums(sum, y, yAt + i, ldy, HEIGHT - LANES);
    }
  }
}
