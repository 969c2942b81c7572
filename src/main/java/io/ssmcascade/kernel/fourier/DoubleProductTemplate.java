package io.ssmcascade.kernel.fourier;

import static io.ssmcascade.kernel.DoubleVectors.broadcast;
import static io.ssmcascade.kernel.DoubleVectors.load;
import static io.ssmcascade.kernel.DoubleVectors.minus;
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

/**
 * The product of two points modulo z^LANES − ρ. It is a small complex Toeplitz product: each
 * coefficient of x is broadcast, and meets the taps shifted by its degree.
 */
final class DoubleProductTemplate implements DoubleProductTiles.Tile {
  private static final Shape SHAPE = TileCode.of(MethodHandles.lookup());
  private static final int LANES = TileCode.within(SHAPE.lanes(), 8);

  static final VectorSpecies<Double> SPECIES = DoubleVectors.species(LANES);
  static final Class<? extends DoubleVector> EXACT = DoubleVectors.exactClass(SPECIES);

  @Override
  public void multiply(double[] w, int at, double[] h, int hAt, int points) {
    for (int i = 0; i < points * 2 * LANES; i += 2 * LANES) {
      int point = at + i;
      int taps = hAt + 2 * i;
      DoubleVector re = broadcast(w[point]);
      DoubleVector im = broadcast(w[point + LANES]);
      DoubleVector tapRe = load(h, taps + LANES);
      DoubleVector tapIm = load(h, taps + 3 * LANES);
      // Four sums make enough chains, and need no negation.
      DoubleVector reRe = times(re, tapRe);
      DoubleVector reIm = times(re, tapIm);
      DoubleVector imRe = times(im, tapRe);
      DoubleVector imIm = times(im, tapIm);
      for (int j = 0; j < LANES; j++) {
        if (j > 0) {
          re = broadcast(w[point + j]);
          im = broadcast(w[point + LANES + j]);
          tapRe = load(h, taps + LANES - j);
          tapIm = load(h, taps + 3 * LANES - j);
          reRe = mulAdd(re, tapRe, reRe);
          reIm = mulAdd(re, tapIm, reIm);
          imRe = mulAdd(im, tapRe, imRe);
          imIm = mulAdd(im, tapIm, imIm);
        }
      }
      store(minus(reRe, imIm), w, point);
      store(plus(reIm, imRe), w, point + LANES);
    }
  }
}
