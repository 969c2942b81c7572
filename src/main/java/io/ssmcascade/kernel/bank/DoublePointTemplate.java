package io.ssmcascade.kernel.bank;

import static io.ssmcascade.kernel.DoubleVectors.load;
import static io.ssmcascade.kernel.DoubleVectors.minus;
import static io.ssmcascade.kernel.DoubleVectors.mulAdd;
import static io.ssmcascade.kernel.DoubleVectors.store;
import static io.ssmcascade.kernel.DoubleVectors.times;

import io.ssmcascade.kernel.DoubleVectors;
import io.ssmcascade.kernel.TileCode;
import io.ssmcascade.machine.Shape;
import java.lang.invoke.MethodHandles;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/** The point tile: a complex product in each lane. */
final class DoublePointTemplate implements DoublePointTiles.Tile {
  private static final Shape SHAPE = TileCode.of(MethodHandles.lookup());
  private static final int LANES = SHAPE.lanes();
  private static final boolean TURNED = SHAPE.depth() == 1;

  static final VectorSpecies<Double> SPECIES = DoubleVectors.species(LANES);
  static final Class<? extends DoubleVector> EXACT = DoubleVectors.exactClass(SPECIES);

  @Override
  public void multiply(double[] w, int at, double[] h, int hAt, int points) {
    for (int k = 0; k < points; k++) {
      int i = at + k * (2 * LANES);
      int j = hAt + k * (2 * LANES);
      DoubleVector a = load(w, i);
      DoubleVector b = load(w, i + LANES);
      DoubleVector c = load(h, j);
      DoubleVector d = load(h, j + LANES);
      DoubleVector ac = times(a, c);
      DoubleVector bd = times(b, d);
      DoubleVector cross = mulAdd(a, d, times(b, c));
      if (TURNED) {
        store(cross, w, i);
        store(minus(bd, ac), w, i + LANES);
      } else {
        store(minus(ac, bd), w, i);
        store(cross, w, i + LANES);
      }
    }
  }
}
