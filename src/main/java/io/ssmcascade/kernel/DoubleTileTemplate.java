package io.ssmcascade.kernel;

import static io.ssmcascade.kernel.DoubleVectors.broadcast;
import static io.ssmcascade.kernel.DoubleVectors.load;
import static io.ssmcascade.kernel.DoubleVectors.loadAddend;
import static io.ssmcascade.kernel.DoubleVectors.mulAdd;
import static io.ssmcascade.kernel.DoubleVectors.store;
import static io.ssmcascade.kernel.DoubleVectors.zero;

import io.ssmcascade.machine.Tuning;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * A register tile. The build copies this class for each shape, unrolls the loops over VECTORS,
 * COLUMNS and STEPS, and turns the arrays of vectors into local variables.
 */
final class DoubleTileTemplate implements DoubleTile {
  // Shapes: 1x1 2x1 3x1 4x1 1x2 2x2 3x2 4x2 1x6 2x6 3x6 4x6 2x4 3x3 1x12Square
  // Shapes: 1x1Strided 2x1Strided 3x1Strided 4x1Strided 1x2Strided 2x2Strided 3x2Strided
  // Shapes: 4x2Strided 1x4Strided 2x4Strided 3x4Strided 4x4Strided 1x8Strided
  // Shapes: 1x1Strided2 1x4Strided2 1x8Strided2 2x1Strided2 2x4Strided2
  // Shapes: 1x1Strided4 1x4Strided4 1x8Strided4 2x1Strided4 2x4Strided4
  // Shapes: 1x1Strided8 1x4Strided8 1x8Strided8 2x1Strided8 2x4Strided8
  // Shapes: 2x8Square 1x12Square2 1x12Square4 1x12Square8
  // Shapes: 1x8Of16 1x8Low2Of16 1x8Low4Of16 1x8Low8Of16 1x8Of32 1x8Low2Of32 1x8Low4Of32
  // Shapes: 1x8Low8Of32 1x8Of64 1x8Low2Of64 1x8Low4Of64 1x8Low8Of64
  private static final int VECTORS = 4;
  private static final int COLUMNS = 6;
  private static final int STEPS = 2;
  private static final boolean STRIDED = false;

  /** For contiguous blocks under a square matrix of the tile's height. */
  private static final boolean SQUARE = false;

  /** For contiguous blocks under a matrix one vector high, its depth. */
  private static final int SIZE = 0;

  private static final int LANES = DoubleKernels.LANES;
  private static final boolean SPLIT = !STRIDED && Tuning.splitsPanel(VECTORS);

  /** From one column of a packed panel to the next. */
  private static final int STRIDE = (SPLIT ? VECTORS - 1 : VECTORS) * LANES;

  static final VectorSpecies<Double> SPECIES = DoubleVectors.species(LANES);
  static final Class<? extends DoubleVector> EXACT = DoubleVectors.exactClass(SPECIES);

  @Override
  public void multiply(
      int depth,
      int n,
      double[] a,
      int aAt,
      int lda,
      double[] x,
      int xAt,
      int ldx,
      double[] y,
      int yAt,
      int ldy,
      int last,
      boolean add) {
    // As constants these go into the addresses, which halves the instructions of a low tile.
    if (SQUARE || SIZE > 0) {
      depth = SQUARE ? VECTORS * LANES : SIZE;
      ldx = depth;
      ldy = VECTORS * LANES;
    }
    if (VECTORS == 1 || SQUARE) {
      last = (VECTORS - 1) * LANES;
    }
    int lastOfA = STRIDED ? last : SPLIT ? lda : (VECTORS - 1) * LANES;
    if (!STRIDED) {
      lda = STRIDE;
    }
    for (int column = 0;
        column < n;
        column += COLUMNS, xAt += COLUMNS * ldx, yAt += COLUMNS * ldy) {
      DoubleVector[][] sum = new DoubleVector[VECTORS][COLUMNS];
      if (add) {
        for (int j = 0; j < COLUMNS; j++) {
          for (int v = 0; v < VECTORS; v++) {
            sum[v][j] = loadAddend(y, yAt + j * ldy + (v == VECTORS - 1 ? last : v * LANES));
          }
        }
      } else {
        DoubleVector none = zero();
        for (int j = 0; j < COLUMNS; j++) {
          for (int v = 0; v < VECTORS; v++) {
            sum[v][j] = none;
          }
        }
      }
      int k = 0;
      // One column streams A from L2, which is a third faster two steps at a time.
      for (int at = aAt;
          COLUMNS == 1 && !STRIDED && k <= depth - STEPS;
          k += STEPS, at += STEPS * STRIDE) {
        for (int step = 0; step < STEPS; step++) {
          DoubleVector right = broadcast(x[xAt + k + step]);
          for (int v = 0; v < VECTORS; v++) {
            DoubleVector left =
                load(
                    a,
                    SPLIT && v == VECTORS - 1
                        ? aAt + lastOfA + k * LANES + step * LANES
                        : at + step * STRIDE + v * LANES);
            sum[v][0] = mulAdd(left, right, sum[v][0]);
          }
        }
      }
      for (; k < depth; k++) {
        DoubleVector[] left = new DoubleVector[VECTORS];
        for (int v = 0; v < VECTORS; v++) {
          left[v] =
              load(
                  a,
                  SPLIT && v == VECTORS - 1
                      ? aAt + lastOfA + k * LANES
                      : aAt + k * lda + (v == VECTORS - 1 ? lastOfA : v * LANES));
        }
        for (int j = 0; j < COLUMNS; j++) {
          DoubleVector right = broadcast(x[xAt + j * ldx + k]);
          for (int v = 0; v < VECTORS; v++) {
            sum[v][j] = mulAdd(left[v], right, sum[v][j]);
          }
        }
      }
      for (int j = 0; j < COLUMNS; j++) {
        for (int v = 0; v < VECTORS; v++) {
          store(sum[v][j], y, yAt + j * ldy + (v == VECTORS - 1 ? last : v * LANES));
        }
      }
    }
  }
}
