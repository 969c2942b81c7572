package io.ssmcascade.kernel.filter;

import static io.ssmcascade.kernel.DoubleVectors.broadcast;
import static io.ssmcascade.kernel.DoubleVectors.load;
import static io.ssmcascade.kernel.DoubleVectors.mulAdd;
import static io.ssmcascade.kernel.DoubleVectors.plus;
import static io.ssmcascade.kernel.DoubleVectors.store;
import static io.ssmcascade.kernel.DoubleVectors.times;
import static io.ssmcascade.kernel.DoubleVectors.zero;

import io.ssmcascade.kernel.DoubleVectors;
import io.ssmcascade.kernel.TileCode;
import io.ssmcascade.machine.Shape;
import java.lang.invoke.MethodHandles;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/** The mode tile, whose lanes are the 2 × 2 blocks of a diagonal system. */
final class DoubleModeTemplate implements DoubleModeTiles.Tile {
  private static final Shape SHAPE = TileCode.of(MethodHandles.lookup());
  private static final int LANES = SHAPE.lanes();

  static final VectorSpecies<Double> SPECIES = DoubleVectors.species(LANES);
  static final Class<? extends DoubleVector> EXACT = DoubleVectors.exactClass(SPECIES);

  @Override
  public void step(double[] c, double[] x, int groups, double[] port) {
    DoubleVector in = broadcast(port[0]);
    DoubleVector firstSum = zero();
    DoubleVector lastSum = zero();
    for (int g = 0; g < groups; g++) {
      int at = g * (DoubleModeTiles.ROWS * LANES);
      DoubleVector first = load(x, g * (2 * LANES));
      DoubleVector last = load(x, g * (2 * LANES) + LANES);
      DoubleVector upper = times(in, load(c, at + 4 * LANES));
      DoubleVector lower = times(in, load(c, at + 5 * LANES));
      upper = mulAdd(first, load(c, at), upper);
      lower = mulAdd(first, load(c, at + 2 * LANES), lower);
      store(mulAdd(last, load(c, at + LANES), upper), x, g * (2 * LANES));
      store(mulAdd(last, load(c, at + 3 * LANES), lower), x, g * (2 * LANES) + LANES);
      firstSum = mulAdd(first, load(c, at + 6 * LANES), firstSum);
      lastSum = mulAdd(last, load(c, at + 7 * LANES), lastSum);
    }
    store(plus(firstSum, lastSum), port, 0);
  }
}
