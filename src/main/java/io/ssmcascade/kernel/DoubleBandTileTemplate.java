package io.ssmcascade.kernel;

import static io.ssmcascade.kernel.DoubleVectors.load;
import static io.ssmcascade.kernel.DoubleVectors.loadAddend;
import static io.ssmcascade.kernel.DoubleVectors.mulAdd;
import static io.ssmcascade.kernel.DoubleVectors.store;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * A register tile for a band that is stored by diagonals. Y stays in registers while all the
 * diagonals pass, and each load of A serves all the tile's columns.
 */
final class DoubleBandTileTemplate implements DoubleBandTiles.Tile {
  // Shapes: 2x4 1x4 8x1 4x1 1x1
  private static final int VECTORS = 2;
  private static final int COLUMNS = 4;
  private static final int LANES = DoubleKernels.LANES;
  static final VectorSpecies<Double> SPECIES = DoubleVectors.species(LANES);
  static final Class<? extends DoubleVector> EXACT = DoubleVectors.exactClass(SPECIES);

  @Override
  public void multiply(
      int count,
      int diagonals,
      double[] a,
      int row,
      double[] x,
      int xAt,
      int ldx,
      double[] y,
      int yAt,
      int ldy) {
    for (int i = 0; i < count; i += VECTORS * LANES) {
      int at = DoubleBandTiles.start(row + i, diagonals);
      DoubleVector[][] sum = new DoubleVector[VECTORS][COLUMNS];
      for (int j = 0; j < COLUMNS; j++) {
        for (int v = 0; v < VECTORS; v++) {
          sum[v][j] = loadAddend(y, yAt + j * ldy + i + v * LANES);
        }
      }
      for (int d = 0; d < diagonals; d++) {
        for (int v = 0; v < VECTORS; v++) {
          DoubleVector left = load(a, at + d * DoubleBandTiles.GROUP + v * LANES);
          for (int j = 0; j < COLUMNS; j++) {
            DoubleVector right = load(x, xAt + j * ldx + i + v * LANES + d);
            sum[v][j] = mulAdd(left, right, sum[v][j]);
          }
        }
      }
      for (int j = 0; j < COLUMNS; j++) {
        for (int v = 0; v < VECTORS; v++) {
          store(sum[v][j], y, yAt + j * ldy + i + v * LANES);
        }
      }
    }
  }
}
