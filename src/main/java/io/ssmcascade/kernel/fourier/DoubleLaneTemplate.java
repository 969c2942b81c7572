package io.ssmcascade.kernel.fourier;

import static io.ssmcascade.kernel.DoubleVectors.blend;
import static io.ssmcascade.kernel.DoubleVectors.load;
import static io.ssmcascade.kernel.DoubleVectors.minus;
import static io.ssmcascade.kernel.DoubleVectors.mulAdd;
import static io.ssmcascade.kernel.DoubleVectors.plus;
import static io.ssmcascade.kernel.DoubleVectors.rearrange;
import static io.ssmcascade.kernel.DoubleVectors.store;

import io.ssmcascade.kernel.DoubleVectors;
import io.ssmcascade.kernel.Inline;
import io.ssmcascade.kernel.TileCode;
import io.ssmcascade.machine.Shape;
import java.lang.invoke.MethodHandles;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorShuffle;
import jdk.incubator.vector.VectorSpecies;

/**
 * The stages of radix 2 within a vector. Two points first exchange lanes, so that one has the lower
 * half of each polynomial and the other the upper half. The butterfly is then between whole
 * vectors.
 */
final class DoubleLaneTemplate implements DoubleLaneTiles.Tile {
  private static final Shape SHAPE = TileCode.of(MethodHandles.lookup());
  private static final int LANES = SHAPE.lanes();
  private static final int STAGES = TileCode.within(Integer.numberOfTrailingZeros(LANES), 3);
  private static final int POINTS = TileCode.within(2, 2);
  private static final int PAIR = 4 * LANES;
  private static final boolean INVERSE = SHAPE.columns() < 0;

  static final VectorSpecies<Double> SPECIES = DoubleVectors.species(LANES);
  static final Class<? extends DoubleVector> EXACT = DoubleVectors.exactClass(SPECIES);

  private static final VectorShuffle<Double> SWAP0 = DoubleVectors.swapping(SPECIES, apart(0));
  private static final VectorShuffle<Double> SWAP1 = DoubleVectors.swapping(SPECIES, apart(1));
  private static final VectorShuffle<Double> SWAP2 = DoubleVectors.swapping(SPECIES, apart(2));
  private static final VectorMask<Double> UPPER0 = DoubleVectors.upper(SPECIES, apart(0));
  private static final VectorMask<Double> UPPER1 = DoubleVectors.upper(SPECIES, apart(1));
  private static final VectorMask<Double> UPPER2 = DoubleVectors.upper(SPECIES, apart(2));

  private static int apart(int step) {
    return INVERSE ? 1 << step : LANES >> (step + 1);
  }

  @Override
  public void pass(double[] x, int xAt, double[] y, int yAt, double[] twiddles, int tAt, int size) {
    for (int i = 0; i < size; i += PAIR) {
      int from = xAt + i;
      int to = yAt + i;
      int table = tAt + i * DoubleLaneTiles.TWIDDLES;
      DoubleVector[] re = new DoubleVector[POINTS];
      DoubleVector[] im = new DoubleVector[POINTS];
      for (int v = 0; v < POINTS; v++) {
        re[v] = load(x, from + 2 * v * LANES);
        im[v] = load(x, from + (2 * v + 1) * LANES);
      }
      for (int s = 0; s < STAGES; s++) {
        int t = table + (INVERSE ? STAGES - 1 - s : s) * (2 * LANES);
        DoubleVector tan = load(twiddles, t);
        DoubleVector sin = load(twiddles, t + LANES);
        if (!INVERSE) {
          exchange(re, s);
          exchange(im, s);
          rotate(re, im, tan, sin);
        }
        butterfly(re);
        butterfly(im);
        if (INVERSE) {
          // With the parts swapped, the same shears turn the other way.
          rotate(im, re, tan, sin);
          exchange(re, s);
          exchange(im, s);
        }
      }
      for (int v = 0; v < POINTS; v++) {
        store(re[v], y, to + 2 * v * LANES);
        store(im[v], y, to + (2 * v + 1) * LANES);
      }
    }
  }

  /** Swaps the upper lanes of the first vector with the lower lanes of the second. */
  @Inline
  private static void exchange(DoubleVector[] pair, int step) {
    VectorMask<Double> upper = step == 0 ? UPPER0 : step == 1 ? UPPER1 : UPPER2;
    DoubleVector moved =
        rearrange(blend(pair[1], pair[0], upper), step == 0 ? SWAP0 : step == 1 ? SWAP1 : SWAP2);
    pair[0] = blend(pair[0], moved, upper);
    pair[1] = blend(moved, pair[1], upper);
  }

  /** Rotates the second point by three shears. */
  @Inline
  private static void rotate(
      DoubleVector[] a, DoubleVector[] b, DoubleVector tan, DoubleVector sin) {
    a[1] = mulAdd(tan, b[1], a[1]);
    b[1] = mulAdd(sin, a[1], b[1]);
    a[1] = mulAdd(tan, b[1], a[1]);
  }

  @Inline
  private static void butterfly(DoubleVector[] pair) {
    DoubleVector sum = plus(pair[0], pair[1]);
    pair[1] = minus(pair[0], pair[1]);
    pair[0] = sum;
  }
}
