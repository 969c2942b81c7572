package io.ssmcascade.kernel.bank;

import static io.ssmcascade.kernel.DoubleVectors.load;
import static io.ssmcascade.kernel.DoubleVectors.store;

import io.ssmcascade.kernel.DoubleVectors;
import io.ssmcascade.kernel.TileCode;
import io.ssmcascade.machine.Shape;
import java.lang.invoke.MethodHandles;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/** The copy tile: one vector of each row, between rows of any two strides. */
final class DoubleCopyTemplate implements DoubleCopyTiles.Tile {
  private static final Shape SHAPE = TileCode.of(MethodHandles.lookup());

  static final VectorSpecies<Double> SPECIES = DoubleVectors.species(SHAPE.lanes());
  static final Class<? extends DoubleVector> EXACT = DoubleVectors.exactClass(SPECIES);

  @Override
  public void copy(int n, double[] x, int xAt, int ldx, double[] y, int yAt, int ldy) {
    for (int k = 0; k < n; k++) {
      DoubleVector row = load(x, xAt + k * ldx);
      store(row, y, yAt + k * ldy);
    }
  }
}
