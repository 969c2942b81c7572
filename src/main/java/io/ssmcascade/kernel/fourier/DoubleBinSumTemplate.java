package io.ssmcascade.kernel.fourier;

import static io.ssmcascade.kernel.DoubleVectors.load;
import static io.ssmcascade.kernel.DoubleVectors.minus;
import static io.ssmcascade.kernel.DoubleVectors.mulAdd;
import static io.ssmcascade.kernel.DoubleVectors.store;
import static io.ssmcascade.kernel.DoubleVectors.zero;

import io.ssmcascade.kernel.DoubleVectors;
import io.ssmcascade.kernel.TileCode;
import io.ssmcascade.machine.Shape;
import java.lang.invoke.MethodHandles;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * A sum of complex products in each lane. The terms are written out, so the only loop is over
 * points.
 */
final class DoubleBinSumTemplate implements DoubleBinSumTiles.Tile {
  private static final Shape SHAPE = TileCode.of(MethodHandles.lookup());
  private static final int LANES = SHAPE.lanes();
  private static final int TERMS = TileCode.within(SHAPE.columns(), 4);
  private static final int POINT = 2 * LANES;

  static final VectorSpecies<Double> SPECIES = DoubleVectors.species(LANES);
  static final Class<? extends DoubleVector> EXACT = DoubleVectors.exactClass(SPECIES);

  @Override
  public void sum(
      double[] x,
      int x0,
      int x1,
      int x2,
      int x3,
      double[] h,
      int hAt,
      double[] y,
      int yAt,
      int from,
      int to,
      boolean adds) {
    DoubleVector none = zero();
    for (int i = from; i < to; i += POINT) {
      int taps = hAt + DoubleBinSumTiles.MOST_TERMS * i;
      DoubleVector reRe = adds ? load(y, yAt + i) : none;
      DoubleVector cross = adds ? load(y, yAt + i + LANES) : none;
      DoubleVector imIm = none;
      for (int k = 0; k < TERMS; k++) {
        int at = (k == 0 ? x0 : k == 1 ? x1 : k == 2 ? x2 : x3) + i;
        DoubleVector re = load(x, at);
        DoubleVector im = load(x, at + LANES);
        DoubleVector tapRe = load(h, taps + k * POINT);
        DoubleVector tapIm = load(h, taps + (k * POINT + LANES));
        reRe = mulAdd(re, tapRe, reRe);
        cross = mulAdd(re, tapIm, cross);
        imIm = mulAdd(im, tapIm, imIm);
        cross = mulAdd(im, tapRe, cross);
      }
      store(minus(reRe, imIm), y, yAt + i);
      store(cross, y, yAt + i + LANES);
    }
  }
}
