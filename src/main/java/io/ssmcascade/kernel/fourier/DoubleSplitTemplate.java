package io.ssmcascade.kernel.fourier;

import static io.ssmcascade.kernel.DoubleVectors.broadcast;
import static io.ssmcascade.kernel.DoubleVectors.load;
import static io.ssmcascade.kernel.DoubleVectors.minus;
import static io.ssmcascade.kernel.DoubleVectors.mulAdd;
import static io.ssmcascade.kernel.DoubleVectors.plus;
import static io.ssmcascade.kernel.DoubleVectors.store;
import static io.ssmcascade.kernel.DoubleVectors.zero;

import io.ssmcascade.kernel.DoubleVectors;
import io.ssmcascade.kernel.TileCode;
import io.ssmcascade.machine.Shape;
import java.lang.invoke.MethodHandles;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * A forward pass of radix 4. It rotates the last three quarters of a block, each by three shears,
 * and then takes the four-point transform across the quarters.
 */
final class DoubleSplitTemplate implements DoublePassTiles.Tile {
  private static final Shape SHAPE = TileCode.of(MethodHandles.lookup());
  private static final int LANES = SHAPE.lanes();
  private static final int POINT = 2 * LANES;
  private static final int PART = SHAPE.stride();
  private static final int LD = SHAPE.chunk();
  private static final boolean IN_PLACE = SHAPE.depth() == DoublePassTiles.IN_PLACE;
  private static final boolean HALF = SHAPE.depth() == DoublePassTiles.HALF;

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
      int first,
      int mask) {
    if (IN_PLACE) {
      x = w;
      xAt = at;
    }
    ld = LD > 0 ? LD : ld;
    int q = PART > 0 ? PART : part;
    int quarter = q * POINT;
    int apart = q * ld;
    int imaginary = IN_PLACE ? LANES : 4 * apart;
    // The count of steps stays a variable, since C2 would unroll a known one and spill.
    int steps = PART == 1 ? 1 : part;
    for (int b = 0; b < blocks; b++) {
      int t = DoublePassTiles.TWIDDLES * ((first + b) & mask);
      DoubleVector tan1 = broadcast(twiddles[t]);
      DoubleVector sin1 = broadcast(twiddles[t + 1]);
      DoubleVector tan2 = broadcast(twiddles[t + 2]);
      DoubleVector sin2 = broadcast(twiddles[t + 3]);
      DoubleVector tan3 = broadcast(twiddles[t + 4]);
      DoubleVector sin3 = broadcast(twiddles[t + 5]);
      int block = at + b * 4 * quarter;
      int signal = xAt + b * 4 * apart;
      for (int k = 0; k < steps; k++) {
        int i = block + k * POINT;
        int j = IN_PLACE ? i : signal + k * ld;
        DoubleVector r2 = load(x, j + 2 * apart);
        DoubleVector i2 = HALF ? zero() : load(x, j + 2 * apart + imaginary);
        r2 = mulAdd(tan2, i2, r2);
        i2 = mulAdd(sin2, r2, i2);
        r2 = mulAdd(tan2, i2, r2);
        DoubleVector r0 = load(x, j);
        DoubleVector i0 = HALF ? zero() : load(x, j + imaginary);
        DoubleVector evenRe = plus(r0, r2);
        DoubleVector restRe = minus(r0, r2);
        DoubleVector evenIm = plus(i0, i2);
        DoubleVector restIm = minus(i0, i2);

        DoubleVector r1 = load(x, j + apart);
        DoubleVector i1 = HALF ? zero() : load(x, j + apart + imaginary);
        r1 = mulAdd(tan1, i1, r1);
        i1 = mulAdd(sin1, r1, i1);
        r1 = mulAdd(tan1, i1, r1);
        DoubleVector r3 = load(x, j + 3 * apart);
        DoubleVector i3 = HALF ? zero() : load(x, j + 3 * apart + imaginary);
        r3 = mulAdd(tan3, i3, r3);
        i3 = mulAdd(sin3, r3, i3);
        r3 = mulAdd(tan3, i3, r3);

        DoubleVector oddRe = plus(r1, r3);
        DoubleVector turnRe = minus(r1, r3);
        DoubleVector oddIm = plus(i1, i3);
        DoubleVector turnIm = minus(i1, i3);
        store(plus(evenRe, oddRe), w, i);
        store(plus(evenIm, oddIm), w, i + LANES);
        store(minus(evenRe, oddRe), w, i + quarter);
        store(minus(evenIm, oddIm), w, i + quarter + LANES);
        store(minus(restRe, turnIm), w, i + 2 * quarter);
        store(plus(restIm, turnRe), w, i + 2 * quarter + LANES);
        store(plus(restRe, turnIm), w, i + 3 * quarter);
        store(minus(restIm, turnRe), w, i + 3 * quarter + LANES);
      }
    }
  }
}
