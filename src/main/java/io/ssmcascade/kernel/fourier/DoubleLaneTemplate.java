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
  private static final int PAIR = 4 * LANES;
  private static final boolean INVERSE = SHAPE.columns() < 0;

  static final VectorSpecies<Double> SPECIES = DoubleVectors.species(LANES);
  static final Class<? extends DoubleVector> EXACT = DoubleVectors.exactClass(SPECIES);

  private static final VectorShuffle<Integer> SWAP0 = DoubleVectors.swapping(SPECIES, apart(0));
  private static final VectorShuffle<Integer> SWAP1 = DoubleVectors.swapping(SPECIES, apart(1));
  private static final VectorShuffle<Integer> SWAP2 = DoubleVectors.swapping(SPECIES, apart(2));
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
      DoubleVector r0 = load(x, from);
      DoubleVector i0 = load(x, from + LANES);
      DoubleVector r1 = load(x, from + 2 * LANES);
      DoubleVector i1 = load(x, from + 3 * LANES);
      for (int s = 0; s < STAGES; s++) {
        int t = table + (INVERSE ? STAGES - 1 - s : s) * (2 * LANES);
        DoubleVector tan = load(twiddles, t);
        DoubleVector sin = load(twiddles, t + LANES);
        if (!INVERSE) {
          exchange(r0, r1, s);
          exchange(i0, i1, s);
          rotate(r1, i1, tan, sin);
        }
        butterfly(r0, r1);
        butterfly(i0, i1);
        if (INVERSE) {
          // With the parts swapped, the same shears turn the other way.
          rotate(i1, r1, tan, sin);
          exchange(r0, r1, s);
          exchange(i0, i1, s);
        }
      }
      store(r0, y, to);
      store(i0, y, to + LANES);
      store(r1, y, to + 2 * LANES);
      store(i1, y, to + 3 * LANES);
    }
  }

  /** Swaps the upper lanes of a with the lower lanes of b. */
  @Inline
  private static void exchange(DoubleVector a, DoubleVector b, int step) {
    VectorMask<Double> upper = step == 0 ? UPPER0 : step == 1 ? UPPER1 : UPPER2;
    DoubleVector moved =
        rearrange(blend(b, a, upper), step == 0 ? SWAP0 : step == 1 ? SWAP1 : SWAP2);
    a = blend(a, moved, upper);
    b = blend(moved, b, upper);
  }

  @Inline
  private static void rotate(DoubleVector re, DoubleVector im, DoubleVector tan, DoubleVector sin) {
    re = mulAdd(tan, im, re);
    im = mulAdd(sin, re, im);
    re = mulAdd(tan, im, re);
  }

  @Inline
  private static void butterfly(DoubleVector a, DoubleVector b) {
    DoubleVector sum = plus(a, b);
    b = minus(a, b);
    a = sum;
  }
}
