package io.ssmcascade.kernel;

import static io.ssmcascade.kernel.DoubleSpecies.EXACT;
import static io.ssmcascade.kernel.DoubleSpecies.LANES;
import static io.ssmcascade.kernel.DoubleSpecies.SPECIES;

import jdk.incubator.vector.DoubleVector;

/**
 * A register tile. The build copies this class for each shape, unrolls the loops over VECTORS and
 * COLUMNS, and turns the arrays of vectors into local variables, which C2 keeps in registers.
 *
 * <p>It calls no helper: in a method this large C2 stops inlining, and would box the vectors.
 */
final class DoubleTileTemplate implements DoubleTile {
  private static final int VECTORS = 4;
  private static final int COLUMNS = 6;

  @Override
  public void multiply(
      int depth,
      int n,
      double[] a,
      int aAt,
      double[] x,
      int xAt,
      int ldx,
      double[] y,
      int yAt,
      int ldy,
      int last,
      boolean add) {
    for (int column = 0;
        column < n;
        column += COLUMNS, xAt += COLUMNS * ldx, yAt += COLUMNS * ldy) {
      DoubleVector[][] sum = new DoubleVector[VECTORS][COLUMNS];
      if (add) {
        for (int j = 0; j < COLUMNS; j++) {
          for (int v = 0; v < VECTORS; v++) {
            sum[v][j] =
                DoubleVector.fromArray(
                    SPECIES, y, yAt + j * ldy + (v == VECTORS - 1 ? last : v * LANES));
          }
        }
      } else {
        DoubleVector zero = DoubleVector.zero(SPECIES);
        for (int j = 0; j < COLUMNS; j++) {
          for (int v = 0; v < VECTORS; v++) {
            sum[v][j] = zero;
          }
        }
      }
      for (int k = 0; k < depth; k++) {
        DoubleVector[] left = new DoubleVector[VECTORS];
        for (int v = 0; v < VECTORS; v++) {
          left[v] = DoubleVector.fromArray(SPECIES, a, aAt + k * (VECTORS * LANES) + v * LANES);
        }
        for (int j = 0; j < COLUMNS; j++) {
          DoubleVector right = DoubleVector.broadcast(SPECIES, x[xAt + j * ldx + k]);
          for (int v = 0; v < VECTORS; v++) {
            sum[v][j] =
                Platform.FMA ? left[v].fma(right, sum[v][j]) : left[v].mul(right).add(sum[v][j]);
          }
        }
      }
      for (int j = 0; j < COLUMNS; j++) {
        for (int v = 0; v < VECTORS; v++) {
          EXACT.cast(sum[v][j]).intoArray(y, yAt + j * ldy + (v == VECTORS - 1 ? last : v * LANES));
        }
      }
    }
  }
}
