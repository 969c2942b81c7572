package io.ssmcascade.kernel;

import static io.ssmcascade.kernel.DoubleSums.recomputed;
import static io.ssmcascade.kernel.DoubleSums.storeSums;
import static io.ssmcascade.kernel.DoubleVectors.load;
import static io.ssmcascade.kernel.DoubleVectors.loadAddend;
import static io.ssmcascade.kernel.DoubleVectors.mulAdd;

import io.ssmcascade.machine.Shape;
import java.lang.invoke.MethodHandles;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The band product Y += A·X, for a matrix that is stored by diagonals. Y stays in registers while
 * all the diagonals pass, and each load of A serves all the tile's columns.
 */
final class DoubleBandTemplate implements DoubleBandTiles.Tile {
  private static final Shape SHAPE = TileCode.of(MethodHandles.lookup());
  private static final int VECTORS = TileCode.within(SHAPE.vectors(), 8);
  private static final int COLUMNS = TileCode.within(SHAPE.columns(), 4);
  private static final int LANES = SHAPE.lanes();
  private static final int GROUP = SHAPE.stride();
  private static final int DEPTH = SHAPE.depth();
  private static final int HEIGHT = VECTORS * LANES;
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
    if (DEPTH > 0) {
      diagonals = DEPTH;
    }
    for (int i = from; i < to; i += HEIGHT) {
      int at = HEIGHT == GROUP ? i * diagonals : (i & -GROUP) * diagonals + (i & (GROUP - 1));
      DoubleVector[][] sum = new DoubleVector[VECTORS][COLUMNS];
      for (int j = 0; j < COLUMNS; j++) {
        for (int v = 0; v < VECTORS; v++) {
          sum[v][j] = loadAddend(y, yAt + j * ldy + i + v * LANES);
        }
      }
      int d = 0;
      for (; d < diagonals; d++) {
        for (int v = 0; v < VECTORS; v++) {
          DoubleVector left = load(a, at + d * GROUP + v * LANES);
          for (int j = 0; j < COLUMNS; j++) {
            DoubleVector right = load(x, xAt + j * ldx + i + d + v * LANES);
            sum[v][j] = mulAdd(left, right, sum[v][j]);
          }
        }
      }
      int out = DEPTH > 0 ? yAt + i : recomputed(yAt + i, d, diagonals);
      storeSums(sum, y, out, ldy, HEIGHT - LANES);
    }
  }
}
