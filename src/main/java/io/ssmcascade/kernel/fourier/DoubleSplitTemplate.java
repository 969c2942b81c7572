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
      int first) {
    if (IN_PLACE) {
      x = w;
    }
    ld = LD > 0 ? LD : ld;
    int q = PART > 0 ? PART : part;
    int quarter = q * POINT;
    int apart = IN_PLACE ? quarter : q * ld;
    int imaginary = IN_PLACE ? LANES : 4 * apart;
    // The count of steps stays a variable, since C2 would unroll a known one and spill.
    int steps = PART == 1 ? 1 : part;
    int table = first * DoublePassTiles.TWIDDLES;
    for (int b = 0; b < blocks; b++) {
      int t = table + b * DoublePassTiles.TWIDDLES;
      DoubleVector tan1 = broadcast(twiddles[t]);
      DoubleVector sin1 = broadcast(twiddles[t + 1]);
      DoubleVector tan2 = broadcast(twiddles[t + 2]);
      DoubleVector sin2 = broadcast(twiddles[t + 3]);
      DoubleVector tan3 = broadcast(twiddles[t + 4]);
      DoubleVector sin3 = broadcast(twiddles[t + 5]);
      // C2 drops a range check only if the index is one value from outside the loop, plus the step.
      int w0 = at + b * (4 * quarter);
      int w1 = w0 + quarter;
      int w2 = w0 + 2 * quarter;
      int w3 = w0 + 3 * quarter;
      int re0 = IN_PLACE ? w0 : xAt + b * (4 * apart);
      int re1 = re0 + apart;
      int re2 = re0 + 2 * apart;
      int re3 = re0 + 3 * apart;
      int im0 = re0 + imaginary;
      int im1 = re1 + imaginary;
      int im2 = re2 + imaginary;
      int im3 = re3 + imaginary;
      for (int k = 0; k < steps; k++) {
        int i = k * POINT;
        int j = k * ld;
        DoubleVector r2 = load(x, re2 + j);
        DoubleVector i2 = HALF ? zero() : load(x, im2 + j);
        r2 = mulAdd(tan2, i2, r2);
        i2 = mulAdd(sin2, r2, i2);
        r2 = mulAdd(tan2, i2, r2);
        DoubleVector r0 = load(x, re0 + j);
        DoubleVector i0 = HALF ? zero() : load(x, im0 + j);
        DoubleVector evenRe = plus(r0, r2);
        DoubleVector restRe = minus(r0, r2);
        DoubleVector evenIm = plus(i0, i2);
        DoubleVector restIm = minus(i0, i2);

        DoubleVector r1 = load(x, re1 + j);
        DoubleVector i1 = HALF ? zero() : load(x, im1 + j);
        r1 = mulAdd(tan1, i1, r1);
        i1 = mulAdd(sin1, r1, i1);
        r1 = mulAdd(tan1, i1, r1);
        DoubleVector r3 = load(x, re3 + j);
        DoubleVector i3 = HALF ? zero() : load(x, im3 + j);
        r3 = mulAdd(tan3, i3, r3);
        i3 = mulAdd(sin3, r3, i3);
        r3 = mulAdd(tan3, i3, r3);

        DoubleVector oddRe = plus(r1, r3);
        DoubleVector turnRe = minus(r1, r3);
        DoubleVector oddIm = plus(i1, i3);
        DoubleVector turnIm = minus(i1, i3);
        store(plus(evenRe, oddRe), w, w0 + i);
        store(plus(evenIm, oddIm), w, w0 + i + LANES);
        store(minus(evenRe, oddRe), w, w1 + i);
        store(minus(evenIm, oddIm), w, w1 + i + LANES);
        store(minus(restRe, turnIm), w, w2 + i);
        store(plus(restIm, turnRe), w, w2 + i + LANES);
        store(plus(restRe, turnIm), w, w3 + i);
        store(minus(restIm, turnRe), w, w3 + i + LANES);
      }
    }
  }
}
