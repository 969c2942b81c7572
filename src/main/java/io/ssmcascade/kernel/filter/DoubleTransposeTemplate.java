package io.ssmcascade.kernel.filter;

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

/** Transposes blocks of 4 × 4 in registers, by exchanging lanes one apart and then two apart. */
final class DoubleTransposeTemplate implements DoubleTransposeTiles.Tile {
  private static final Shape SHAPE = TileCode.of(MethodHandles.lookup());
  private static final int WIDTH = SHAPE.stride();
  private static final boolean INWARDS = SHAPE.depth() == 0;

  static final VectorSpecies<Double> SPECIES = DoubleVectors.species(SHAPE.lanes());
  static final Class<? extends DoubleVector> EXACT = DoubleVectors.exactClass(SPECIES);

  private static final VectorShuffle<Double> NEAR = DoubleVectors.swapping(SPECIES, 1);
  private static final VectorShuffle<Double> FAR = DoubleVectors.swapping(SPECIES, 2);
  private static final VectorMask<Double> ODD = DoubleVectors.upper(SPECIES, 1);
  private static final VectorMask<Double> HIGH = DoubleVectors.upper(SPECIES, 2);

  @Override
  public void turn(int size, double[] x, int xAt, int ldx, double[] y, int yAt, int ldy) {
    ldx = WIDTH > 0 && !INWARDS ? WIDTH : ldx;
    ldy = WIDTH > 0 && INWARDS ? WIDTH : ldy;
    for (int k = 0; k < size; k += 4) {
      int from = xAt + (INWARDS ? k : k * ldx);
      int to = yAt + (INWARDS ? k * ldy : k);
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
