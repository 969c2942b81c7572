package io.ssmcascade.kernel;

import static io.ssmcascade.kernel.DoubleSpecies.EXACT;
import static io.ssmcascade.kernel.DoubleSpecies.LANES;
import static io.ssmcascade.kernel.DoubleSpecies.SPECIES;

import jdk.incubator.vector.DoubleVector;

/**
 * A register tile. The build copies this class for each shape, unrolls the loops over VECTORS,
 * COLUMNS and STEPS, and turns the arrays of vectors into local variables, which C2 keeps in
 * registers.
 *
 * <p>It calls no helper: in a method this large C2 stops inlining, and would box the vectors.
 */
final class DoubleTileTemplate implements DoubleTile {
  private static final int VECTORS = 4;
  private static final int COLUMNS = 6;
  private static final int STEPS = 2;

  /** The widest tile serves only contiguous blocks of a matrix that is one vector square. */
  private static final boolean SQUARE = COLUMNS == 12;

  @Override
  public int width() {
    return COLUMNS;
  }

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
    if (SQUARE) {
      // As constants these go into the addresses, which halves the instructions of so low a tile.
      depth = LANES;
      ldx = LANES;
      ldy = LANES;
      last = 0;
    }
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
      int k = 0;
      // One column streams A from L2, which is a third faster two steps at a time.
      for (int at = aAt;
          COLUMNS == 1 && k <= depth - STEPS;
          k += STEPS, at += STEPS * VECTORS * LANES) {
        for (int step = 0; step < STEPS; step++) {
          DoubleVector right = EXACT.cast(DoubleVector.broadcast(SPECIES, x[xAt + k + step]));
          for (int v = 0; v < VECTORS; v++) {
            DoubleVector left =
                EXACT.cast(DoubleVector.fromArray(SPECIES, a, at + (step * VECTORS + v) * LANES));
            sum[v][0] =
                Platform.FMA
                    ? left.fma(right, EXACT.cast(sum[v][0]))
                    : EXACT.cast(left.mul(right)).add(EXACT.cast(sum[v][0]));
          }
        }
      }
      for (; k < depth; k++) {
        DoubleVector[] left = new DoubleVector[VECTORS];
        for (int v = 0; v < VECTORS; v++) {
          left[v] =
              EXACT.cast(
                  DoubleVector.fromArray(SPECIES, a, aAt + k * (VECTORS * LANES) + v * LANES));
        }
        for (int j = 0; j < COLUMNS; j++) {
          DoubleVector right = EXACT.cast(DoubleVector.broadcast(SPECIES, x[xAt + j * ldx + k]));
          for (int v = 0; v < VECTORS; v++) {
            sum[v][j] =
                Platform.FMA
                    ? left[v].fma(right, EXACT.cast(sum[v][j]))
                    : EXACT.cast(left[v].mul(right)).add(EXACT.cast(sum[v][j]));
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
