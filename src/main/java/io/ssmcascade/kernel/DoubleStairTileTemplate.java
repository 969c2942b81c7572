package io.ssmcascade.kernel;

import static io.ssmcascade.kernel.DoubleVectors.broadcast;
import static io.ssmcascade.kernel.DoubleVectors.load;
import static io.ssmcascade.kernel.DoubleVectors.mulAdd;
import static io.ssmcascade.kernel.DoubleVectors.store;
import static io.ssmcascade.kernel.DoubleVectors.zero;

import io.ssmcascade.machine.Platform;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * A register tile for the outputs of chunks of one channel: the carry's response, and then a
 * convolution with the chunk's own samples. Y is stored once. The convolution's matrix is a
 * triangle, taken as a staircase: each step leaves out one more vector of rows.
 */
final class DoubleStairTileTemplate implements DoubleStairTiles.Tile {
  // Shapes: 1x1 2x1 4x1 1x2 2x2 4x2 1x4 2x4 4x3 2x6Of2 4x3Of4 4x3Of8 2x4Of2 2x4Of4 2x4Of8 2x4Of16
  private static final int VECTORS = 4;
  private static final int COLUMNS = 3;

  /** The vectors in a chunk, where they are a constant. That saves a tenth of the instructions. */
  private static final int SIZE = 0;

  private static final int LANES = DoubleKernels.LANES;

  /** As one constant, or C2 does not see a scaled index, and checks the range at every step. */
  private static final int HEIGHT = VECTORS * LANES;

  /**
   * The samples in one step. C2 unrolls a short step whole and does its broadcasts first, which
   * drives the sums out of 16 registers. There the tiles are at most two vectors high, and take all
   * the samples in their first step.
   */
  private static final int STEP = Platform.MANY_REGISTERS || VECTORS > 2 ? LANES : HEIGHT;

  static final VectorSpecies<Double> SPECIES = DoubleVectors.species(LANES);
  static final Class<? extends DoubleVector> EXACT = DoubleVectors.exactClass(SPECIES);

  @Override
  public void multiply(
      int n,
      int size,
      int row,
      int order,
      double[] e,
      double[] taps,
      double[] w,
      int wAt,
      double[] x,
      int xAt,
      double[] y,
      int yAt) {
    if (SIZE > 0) {
      size = SIZE * LANES;
    }
    if (SIZE == VECTORS) {
      row = 0;
    }
    int eAt = row * order;
    for (int column = 0;
        column < n;
        column += COLUMNS, wAt += COLUMNS * order, xAt += COLUMNS * size, yAt += COLUMNS * size) {
      DoubleVector[][] sum = new DoubleVector[VECTORS][COLUMNS];
      DoubleVector none = zero();
      for (int j = 0; j < COLUMNS; j++) {
        for (int v = 0; v < VECTORS; v++) {
          sum[v][j] = none;
        }
      }
      for (int k = 0; k < order; k++) {
        DoubleVector[] left = new DoubleVector[VECTORS];
        for (int v = 0; v < VECTORS; v++) {
          left[v] = load(e, eAt + k * HEIGHT + v * LANES);
        }
        for (int j = 0; j < COLUMNS; j++) {
          DoubleVector right = broadcast(w[wAt + j * order + k]);
          for (int v = 0; v < VECTORS; v++) {
            sum[v][j] = mulAdd(left[v], right, sum[v][j]);
          }
        }
      }
      for (int top = 0; top < VECTORS; top++) {
        // The first step also takes the samples before the panel's rows.
        int skipped = top == 0 ? 0 : row;
        for (int k = top * STEP;
            top * STEP < HEIGHT && k < (top == 0 ? row : top * STEP) + STEP;
            k++) {
          DoubleVector[] left = new DoubleVector[VECTORS];
          for (int v = 0; v < VECTORS; v++) {
            left[v] =
                v < top
                    ? none
                    : load(taps, (top == 0 ? row : 0) + DoubleStairTiles.ZEROS - k + v * LANES);
          }
          for (int j = 0; j < COLUMNS; j++) {
            DoubleVector right = broadcast(x[xAt + skipped + j * size + k]);
            for (int v = 0; v < VECTORS; v++) {
              if (v >= top) {
                sum[v][j] = mulAdd(left[v], right, sum[v][j]);
              }
            }
          }
        }
      }
      for (int j = 0; j < COLUMNS; j++) {
        for (int v = 0; v < VECTORS; v++) {
          store(sum[v][j], y, yAt + j * size + v * LANES);
        }
      }
    }
  }
}
