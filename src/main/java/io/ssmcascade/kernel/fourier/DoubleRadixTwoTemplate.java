package io.ssmcascade.kernel.fourier;

import static io.ssmcascade.kernel.DoubleVectors.broadcast;
import static io.ssmcascade.kernel.DoubleVectors.load;
import static io.ssmcascade.kernel.DoubleVectors.minus;
import static io.ssmcascade.kernel.DoubleVectors.mulAdd;
import static io.ssmcascade.kernel.DoubleVectors.plus;
import static io.ssmcascade.kernel.DoubleVectors.store;

import io.ssmcascade.kernel.DoubleVectors;
import io.ssmcascade.kernel.TileCode;
import io.ssmcascade.machine.Shape;
import java.lang.invoke.MethodHandles;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The one pass of radix 2, forward or inverse, that an odd power of two needs. It works in place.
 */
final class DoubleRadixTwoTemplate implements DoublePassTiles.Tile {
  private static final Shape SHAPE = TileCode.of(MethodHandles.lookup());
  private static final int LANES = SHAPE.lanes();
  private static final int POINT = 2 * LANES;
  private static final boolean INVERSE = SHAPE.columns() < 0;

  static final VectorSpecies<Double> SPECIES = DoubleVectors.species(LANES);
  static final Class<? extends DoubleVector> EXACT = DoubleVectors.exactClass(SPECIES);

  @Override
  public void pass(
      double[] x,
      int xAt,
      int ld,
      double[] w,
      int at,
      int blocks,
      int part,
      double[] twiddles,
      int first) {
    int half = part * POINT;
    int table = first * DoublePassTiles.TWIDDLES;
    for (int b = 0; b < blocks; b++) {
      int t = table + b * DoublePassTiles.TWIDDLES;
      DoubleVector tan1 = broadcast(twiddles[t]);
      DoubleVector sin1 = broadcast(twiddles[t + 1]);
      int low = at + b * 2 * half;
      int high = low + half;
      for (int k = 0; k < part; k++) {
        int i = k * POINT;
        DoubleVector r0 = load(w, low + i);
        DoubleVector i0 = load(w, low + i + LANES);
        DoubleVector r1 = load(w, high + i);
        DoubleVector i1 = load(w, high + i + LANES);
        if (!INVERSE) {
          r1 = mulAdd(tan1, i1, r1);
          i1 = mulAdd(sin1, r1, i1);
          r1 = mulAdd(tan1, i1, r1);
        }
        store(plus(r0, r1), w, low + i);
        store(plus(i0, i1), w, low + i + LANES);
        r1 = minus(r0, r1);
        i1 = minus(i0, i1);
        if (INVERSE) {
          r1 = mulAdd(tan1, i1, r1);
          i1 = mulAdd(sin1, r1, i1);
          r1 = mulAdd(tan1, i1, r1);
        }
        store(r1, w, high + i);
        store(i1, w, high + i + LANES);
      }
    }
  }
}
