package io.ssmcascade.kernel.bank;

import static io.ssmcascade.kernel.DoubleVectors.blend;
import static io.ssmcascade.kernel.DoubleVectors.load;
import static io.ssmcascade.kernel.DoubleVectors.rearrange;
import static io.ssmcascade.kernel.DoubleVectors.store;

import io.ssmcascade.kernel.DoubleVectors;
import io.ssmcascade.kernel.TileCode;
import io.ssmcascade.machine.Shape;
import java.lang.invoke.MethodHandles;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorShuffle;
import jdk.incubator.vector.VectorSpecies;

/** The square tile: it exchanges lanes one apart, and then two apart. */
final class DoubleSquareTemplate implements DoubleSquareTiles.Tile {
  private static final Shape SHAPE = TileCode.of(MethodHandles.lookup());

  static final VectorSpecies<Double> SPECIES = DoubleVectors.species(SHAPE.lanes());
  static final Class<? extends DoubleVector> EXACT = DoubleVectors.exactClass(SPECIES);

  private static final VectorShuffle<Integer> NEAR = DoubleVectors.swapping(SPECIES, 1);
  private static final VectorShuffle<Integer> FAR = DoubleVectors.swapping(SPECIES, 2);
  private static final VectorMask<Double> ODD = DoubleVectors.upper(SPECIES, 1);
  private static final VectorMask<Double> HIGH = DoubleVectors.upper(SPECIES, 2);

  @Override
  public void transpose(
      int count, double[] x, int xAt, int ldx, int xStep, double[] y, int yAt, int ldy, int yStep) {
    for (int k = 0; k < count; k++) {
      int from = xAt + k * xStep;
      int to = yAt + k * yStep;
      DoubleVector a = load(x, from);
      DoubleVector b = load(x, from + ldx);
      DoubleVector c = load(x, from + 2 * ldx);
      DoubleVector d = load(x, from + 3 * ldx);
      DoubleVector ab = rearrange(blend(b, a, ODD), NEAR);
      DoubleVector cd = rearrange(blend(d, c, ODD), NEAR);
      a = blend(a, ab, ODD);
      b = blend(ab, b, ODD);
      c = blend(c, cd, ODD);
      d = blend(cd, d, ODD);
      DoubleVector ac = rearrange(blend(c, a, HIGH), FAR);
      DoubleVector bd = rearrange(blend(d, b, HIGH), FAR);
      store(blend(a, ac, HIGH), y, to);
      store(blend(b, bd, HIGH), y, to + ldy);
      store(blend(ac, c, HIGH), y, to + 2 * ldy);
      store(blend(bd, d, HIGH), y, to + 3 * ldy);
    }
  }
}
