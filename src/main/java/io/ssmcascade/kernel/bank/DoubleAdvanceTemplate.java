package io.ssmcascade.kernel.bank;

import static io.ssmcascade.kernel.DoubleVectors.load;
import static io.ssmcascade.kernel.DoubleVectors.mulAdd;
import static io.ssmcascade.kernel.DoubleVectors.store;

import io.ssmcascade.kernel.DoubleVectors;
import io.ssmcascade.kernel.TileCode;
import io.ssmcascade.machine.Shape;
import java.lang.invoke.MethodHandles;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/** The advance tile: a few modes stay in registers while the samples pass. */
final class DoubleAdvanceTemplate implements DoubleAdvanceTiles.Tile {
  private static final Shape SHAPE = TileCode.of(MethodHandles.lookup());
  private static final int COLUMNS = TileCode.within(SHAPE.columns(), 6);
  private static final int LANES = SHAPE.lanes();

  static final VectorSpecies<Double> SPECIES = DoubleVectors.species(LANES);
  static final Class<? extends DoubleVector> EXACT = DoubleVectors.exactClass(SPECIES);

  @Override
  public void advance(double[] c, int mode, double[] x, double[] u, int n) {
    DoubleVector[] a = new DoubleVector[COLUMNS];
    DoubleVector[] g = new DoubleVector[COLUMNS];
    DoubleVector[] first = new DoubleVector[COLUMNS];
    DoubleVector[] second = new DoubleVector[COLUMNS];
    for (int j = 0; j < COLUMNS; j++) {
      a[j] = load(c, 4 * (mode + j) * LANES);
      g[j] = load(c, (4 * (mode + j) + 1) * LANES);
      first[j] = load(x, 2 * (mode + j) * LANES);
      second[j] = load(x, (2 * (mode + j) + 1) * LANES);
    }
    for (int k = 0; k < n; k++) {
      if (k == TileCode.NEVER) {
        return; // A scheduling barrier.
      }
      DoubleVector in = load(u, k * LANES);
      for (int j = 0; j < COLUMNS; j++) {
        DoubleVector driven = mulAdd(g[j], second[j], in);
        second[j] = mulAdd(a[j], second[j], first[j]);
        first[j] = mulAdd(a[j], first[j], driven);
      }
    }
    for (int j = 0; j < COLUMNS; j++) {
      store(first[j], x, 2 * (mode + j) * LANES);
      store(second[j], x, (2 * (mode + j) + 1) * LANES);
    }
  }
}
