package io.ssmcascade.kernel;

import static io.ssmcascade.kernel.DoubleSums.addOuterFused;
import static io.ssmcascade.kernel.DoubleSums.clearSums;
import static io.ssmcascade.kernel.DoubleSums.storeSums;
import static io.ssmcascade.kernel.DoubleVectors.load;
import static io.ssmcascade.kernel.DoubleVectors.loadAddend;
import static io.ssmcascade.kernel.DoubleVectors.store;

import io.ssmcascade.machine.Shape;
import java.lang.invoke.MethodHandles;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The dense product for a square matrix that is lower than its vector, on contiguous blocks. Each
 * column's store runs on into the next column, whose own store then mends it. So every column of Y
 * is loaded before the one on its left is stored.
 */
final class DoublePaddedDenseTemplate implements DoublePaddedDenseTiles.Tile {
  private static final Shape SHAPE = TileCode.of(MethodHandles.lookup());
  private static final int VECTORS = TileCode.within(SHAPE.vectors(), 1);
  private static final int COLUMNS = TileCode.within(SHAPE.columns(), 8);
  private static final int LANES = SHAPE.lanes();
  private static final int ORDER = SHAPE.depth();
  static final VectorSpecies<Double> SPECIES = DoubleVectors.species(LANES);
  static final Class<? extends DoubleVector> EXACT = DoubleVectors.exactClass(SPECIES);

  @Override
  public void multiply(double[] a, int n, double[] x, int xAt, double[] y, int yAt, boolean add) {
    DoubleVector ahead = load(y, yAt);
    int steps = ORDER; // The build would unroll a loop up to a constant.
    for (int column = 0;
        column < n;
        column += COLUMNS, xAt += COLUMNS * ORDER, yAt += COLUMNS * ORDER) {
      DoubleVector[][] sum = new DoubleVector[VECTORS][COLUMNS];
      DoubleVector[] left = new DoubleVector[VECTORS];
      if (add) {
        for (int j = 0; j < COLUMNS; j++) {
          sum[0][j] = j == 0 ? ahead : loadAddend(y, yAt + j * ORDER);
        }
      } else {
        clearSums(sum);
      }
      ahead = load(y, yAt + COLUMNS * ORDER);
      for (int k = 0; k < steps; k++) {
        left[0] = load(a, k * LANES);
        addOuterFused(sum, left, x, xAt, ORDER, k);
      }
      storeSums(sum, y, yAt, ORDER, 0);
    }
    store(ahead, y, yAt);
  }
}
