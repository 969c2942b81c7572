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
 * A chunk's outputs Y = E·W + H·X, for one panel of rows. E is packed. H is a lower triangular
 * Toeplitz matrix, whose column k is its taps moved down by k rows.
 */
final class DoubleToeplitzTemplate implements DoubleToeplitzTiles.Tile {
  private static final Shape SHAPE = TileCode.of(MethodHandles.lookup());
  private static final int VECTORS = TileCode.within(SHAPE.vectors(), 4);
  private static final int COLUMNS = TileCode.within(SHAPE.columns(), 8);

  /** The build unrolls no more columns than this allows. */
  static final int SUMS = TileCode.within(VECTORS * COLUMNS, 16);

  private static final int LANES = SHAPE.lanes();
  private static final int HEIGHT = VECTORS * LANES;
  private static final int CHUNK = SHAPE.chunk();
  private static final int STAIR_WIDTH = DoubleToeplitzTiles.stairWidth(SHAPE);
  static final VectorSpecies<Double> SPECIES = DoubleVectors.species(LANES);
  static final Class<? extends DoubleVector> EXACT = DoubleVectors.exactClass(SPECIES);

  @Override
  public void multiply(
      DoublePanel a,
      int from,
      int to,
      int n,
      double[] w,
      int wAt,
      double[] x,
      int xAt,
      double[] y,
      int yAt,
      boolean add) {
    // Whatever the shape fixes, or does not use, becomes a constant: see TileCode.
    if (COLUMNS > 1) {
      from = 0;
      to = CHUNK == HEIGHT ? CHUNK : to;
      add = false;
    }
    int top = CHUNK == HEIGHT ? 0 : a.row;
    int order = add ? 0 : a.depth;
    double[] taps = a.matrix;
    double[] e = a.packed;
    int eAt = a.base;
    int tapsAt = a.at + top;
    yAt += top;

    for (int column = 0;
        column < n;
        column += COLUMNS, wAt += COLUMNS * order, xAt += COLUMNS * CHUNK, yAt += COLUMNS * CHUNK) {
      DoubleVector[][] sum = new DoubleVector[VECTORS][COLUMNS];
      if (COLUMNS == 1 && add) {
        loadSums(sum, y, yAt, CHUNK, HEIGHT - LANES);
      } else {
        clearSums(sum);
      }
      for (int k = 0; k < order; k++) {
        DoubleVector[] left = new DoubleVector[VECTORS];
        for (int v = 0; v < VECTORS; v++) {
          left[v] = load(e, eAt + k * HEIGHT + v * LANES);
        }
        addOuter(sum, left, w, wAt, order, k);
      }
      for (int k = from; k < to - (VECTORS - 1) * STAIR_WIDTH; k++) {
        DoubleVector[] left = new DoubleVector[VECTORS];
        for (int v = 0; v < VECTORS; v++) {
          left[v] = load(taps, tapsAt - k + v * LANES);
        }
        addOuter(sum, left, x, xAt, CHUNK, k);
      }
      // H's last columns are a staircase, in which each stair has one more vector of zeros on top.
      for (int stair = 0; stair < VECTORS; stair++) {
        if (stair > 0 && STAIR_WIDTH > 0) {
          for (int i = 0; i < STAIR_WIDTH; i++) {
            DoubleVector[] left = new DoubleVector[VECTORS];
            for (int v = 0; v < VECTORS; v++) {
              if (v >= stair) {
                left[v] = load(taps, tapsAt - top - i + (v - stair) * LANES);
              }
            }
            for (int j = 0; j < COLUMNS; j++) {
              DoubleVector right =
                  broadcast(x[xAt + j * CHUNK + to - (VECTORS - stair) * STAIR_WIDTH + i]);
              for (int v = 0; v < VECTORS; v++) {
                if (v >= stair) {
                  sum[v][j] = mulAdd(left[v], right, sum[v][j]);
                }
              }
            }
          }
        }
      }
      storeSums(sum, y, yAt, CHUNK, HEIGHT - LANES);
    }
  }
}
