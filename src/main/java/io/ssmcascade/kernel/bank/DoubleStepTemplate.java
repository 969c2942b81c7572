package io.ssmcascade.kernel.bank;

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

/**
 * The step tile: a sample of one sequence or of two stays in a register while all the modes pass.
 * Loads bound it, and two sequences share those of the coefficients.
 */
final class DoubleStepTemplate implements DoubleStepTiles.Tile {
  private static final Shape SHAPE = TileCode.of(MethodHandles.lookup());
  private static final int COLUMNS = TileCode.within(SHAPE.columns(), 2);
  private static final int LANES = SHAPE.lanes();

  static final VectorSpecies<Double> SPECIES = DoubleVectors.species(LANES);
  static final Class<? extends DoubleVector> EXACT = DoubleVectors.exactClass(SPECIES);

  @Override
  public void step(
      double[] c,
      int modes,
      double[] x,
      int keptAt,
      double[] other,
      int otherKeptAt,
      double[] u,
      double[] y,
      int at,
      int apart) {
    DoubleVector[] in = new DoubleVector[COLUMNS];
    DoubleVector[] sum = new DoubleVector[COLUMNS];
    DoubleVector[] rest = new DoubleVector[COLUMNS];
    for (int j = 0; j < COLUMNS; j++) {
      rest[j] = zero();
      in[j] = load(u, at + j * apart);
      store(in[j], j == 0 ? x : other, j == 0 ? keptAt : otherKeptAt);
      sum[j] = times(load(c, c.length - LANES), in[j]);
    }
    int read = modes * (2 * LANES);
    for (int row = 0; row < read; row += 2 * LANES) {
      DoubleVector a = load(c, row);
      DoubleVector g = load(c, row + LANES);
      DoubleVector c1 = load(c, read + row);
      DoubleVector c2 = load(c, read + row + LANES);
      for (int j = 0; j < COLUMNS; j++) {
        double[] states = j == 0 ? x : other;
        DoubleVector first = load(states, row);
        DoubleVector second = load(states, row + LANES);
        sum[j] = mulAdd(c1, first, sum[j]);
        rest[j] = mulAdd(c2, second, rest[j]);
        DoubleVector driven = mulAdd(g, second, in[j]);
        driven = mulAdd(a, first, driven);
        second = mulAdd(a, second, first);
        store(driven, states, row);
        store(second, states, row + LANES);
      }
    }
    for (int j = 0; j < COLUMNS; j++) {
      store(plus(sum[j], rest[j]), y, at + j * apart);
    }
  }
}
