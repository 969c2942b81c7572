package io.ssmcascade.kernel.bank;

import static io.ssmcascade.kernel.DoubleVectors.load;
import static io.ssmcascade.kernel.DoubleVectors.mulAdd;
import static io.ssmcascade.kernel.DoubleVectors.plus;
import static io.ssmcascade.kernel.DoubleVectors.store;
import static io.ssmcascade.kernel.DoubleVectors.times;

import io.ssmcascade.kernel.DoubleVectors;
import io.ssmcascade.kernel.TileCode;
import io.ssmcascade.machine.Shape;
import java.lang.invoke.MethodHandles;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/** The step tile: a sample stays in a register while all the modes pass. */
final class DoubleStepTemplate implements DoubleStepTiles.Tile {
  private static final Shape SHAPE = TileCode.of(MethodHandles.lookup());
  private static final int LANES = SHAPE.lanes();

  static final VectorSpecies<Double> SPECIES = DoubleVectors.species(LANES);
  static final Class<? extends DoubleVector> EXACT = DoubleVectors.exactClass(SPECIES);

  @Override
  public void step(
      double[] c,
      int modes,
      double[] x,
      double[] u,
      int uAt,
      double[] y,
      int yAt,
      double[] kept,
      int keptAt) {
    DoubleVector in = load(u, uAt);
    store(in, kept, keptAt);
    DoubleVector sum = times(load(c, c.length - LANES), in);
    for (int j = 0; j < modes; j++) {
      int at = j * (4 * LANES);
      int row = j * (2 * LANES);
      DoubleVector first = load(x, row);
      DoubleVector second = load(x, row + LANES);
      DoubleVector a = load(c, at);
      DoubleVector g = load(c, at + LANES);
      DoubleVector c1 = load(c, at + 2 * LANES);
      DoubleVector seen = times(load(c, at + 3 * LANES), second);
      seen = mulAdd(c1, first, seen);
      sum = plus(sum, seen);
      DoubleVector driven = mulAdd(g, second, in);
      driven = mulAdd(a, first, driven);
      second = mulAdd(a, second, first);
      store(driven, x, row);
      store(second, x, row + LANES);
    }
    store(sum, y, yAt);
  }
}
