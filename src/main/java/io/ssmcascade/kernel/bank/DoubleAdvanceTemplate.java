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

/** The advance tile: a mode and its powers stay in registers while the samples pass. */
final class DoubleAdvanceTemplate implements DoubleAdvanceTiles.Tile {
  private static final Shape SHAPE = TileCode.of(MethodHandles.lookup());
  private static final int LANES = SHAPE.lanes();

  static final VectorSpecies<Double> SPECIES = DoubleVectors.species(LANES);
  static final Class<? extends DoubleVector> EXACT = DoubleVectors.exactClass(SPECIES);

  @Override
  public void advance(double[] powers, int mode, double[] x, double[] u, int uAt, int n) {
    int at = mode * (8 * LANES);
    DoubleVector p1 = load(powers, at);
    DoubleVector r2 = load(powers, at + LANES);
    DoubleVector p2 = load(powers, at + 2 * LANES);
    DoubleVector r3 = load(powers, at + 3 * LANES);
    DoubleVector p3 = load(powers, at + 4 * LANES);
    DoubleVector r4 = load(powers, at + 5 * LANES);
    DoubleVector p4 = load(powers, at + 6 * LANES);
    DoubleVector q4 = load(powers, at + 7 * LANES);
    DoubleVector first = load(x, 2 * mode * LANES);
    DoubleVector second = load(x, (2 * mode + 1) * LANES);
    for (int from = uAt; from < uAt + n * LANES; from += 4 * LANES) {
      DoubleVector u2 = load(u, from + 2 * LANES);
      DoubleVector upper = mulAdd(p1, u2, load(u, from + 3 * LANES));
      DoubleVector u1 = load(u, from + LANES);
      DoubleVector lower = mulAdd(r2, u1, u2);
      upper = mulAdd(p2, u1, upper);
      DoubleVector u0 = load(u, from);
      lower = mulAdd(r3, u0, lower);
      upper = mulAdd(p3, u0, upper);
      lower = mulAdd(p4, second, lower);
      upper = mulAdd(q4, second, upper);
      second = EXACT.cast(mulAdd(r4, first, lower));
      first = EXACT.cast(mulAdd(p4, first, upper));
    }
    store(first, x, 2 * mode * LANES);
    store(second, x, (2 * mode + 1) * LANES);
  }
}
