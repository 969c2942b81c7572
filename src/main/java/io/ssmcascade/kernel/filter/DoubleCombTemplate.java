package io.ssmcascade.kernel.filter;

import static io.ssmcascade.kernel.DoubleVectors.broadcast;
import static io.ssmcascade.kernel.DoubleVectors.load;
import static io.ssmcascade.kernel.DoubleVectors.mulAdd;
import static io.ssmcascade.kernel.DoubleVectors.store;
import static io.ssmcascade.kernel.DoubleVectors.times;

import io.ssmcascade.kernel.DoubleVectors;
import io.ssmcascade.kernel.TileCode;
import io.ssmcascade.machine.Shape;
import java.lang.invoke.MethodHandles;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/** The comb tile, whose lanes are successive places in a delay line. */
final class DoubleCombTemplate implements DoubleCombTiles.Tile {
  private static final Shape SHAPE = TileCode.of(MethodHandles.lookup());
  private static final int LANES = SHAPE.lanes();

  static final VectorSpecies<Double> SPECIES = DoubleVectors.species(LANES);
  static final Class<? extends DoubleVector> EXACT = DoubleVectors.exactClass(SPECIES);

  @Override
  public void run(
      double[] c, double[] w, int wAt, double[] u, int uAt, double[] y, int yAt, int count) {
    DoubleVector feedback = broadcast(c[0]);
    DoubleVector direct = broadcast(c[1]);
    DoubleVector echo = broadcast(c[2]);
    for (int i = 0; i < count; i += LANES) {
      DoubleVector old = load(w, wAt + i);
      DoubleVector in = load(u, uAt + i);
      store(mulAdd(echo, old, times(direct, in)), y, yAt + i);
      store(mulAdd(feedback, old, in), w, wAt + i);
    }
  }
}
