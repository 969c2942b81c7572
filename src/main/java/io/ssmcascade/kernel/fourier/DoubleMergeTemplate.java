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

/** An inverse pass of radix 4, which undoes {@link DoubleSplitTemplate} but for a factor of 4. */
final class DoubleMergeTemplate implements DoublePassTiles.Tile {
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
    int imaginary = IN_PLACE ? LANES : HALF ? 0 : 4 * apart;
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
        DoubleVector r0 = load(w, w0 + i);
        DoubleVector i0 = load(w, w0 + i + LANES);
        DoubleVector r1 = load(w, w1 + i);
        DoubleVector i1 = load(w, w1 + i + LANES);
        DoubleVector evenRe = plus(r0, r1);
        DoubleVector oddRe = minus(r0, r1);
        DoubleVector evenIm = plus(i0, i1);
        DoubleVector oddIm = minus(i0, i1);
        DoubleVector r2 = load(w, w2 + i);
        DoubleVector i2 = load(w, w2 + i + LANES);
        DoubleVector r3 = load(w, w3 + i);
        DoubleVector i3 = load(w, w3 + i + LANES);
        DoubleVector restRe = plus(r2, r3);
        DoubleVector turnIm = minus(r3, r2);
        DoubleVector restIm = plus(i2, i3);
        DoubleVector turnRe = minus(i2, i3);

        r0 = plus(evenRe, restRe);
        i0 = plus(evenIm, restIm);
        r2 = minus(evenRe, restRe);
        i2 = minus(evenIm, restIm);
        if (!HALF) {
          store(r0, x, re0 + j);
        }
        store(i0, x, im0 + j);
        r2 = mulAdd(tan2, i2, r2);
        i2 = mulAdd(sin2, r2, i2);
        r2 = mulAdd(tan2, i2, r2);
        if (!HALF) {
          store(r2, x, re2 + j);
        }
        store(i2, x, im2 + j);

        r1 = plus(oddRe, turnRe);
        i1 = plus(oddIm, turnIm);
        r3 = minus(oddRe, turnRe);
        i3 = minus(oddIm, turnIm);
        r1 = mulAdd(tan1, i1, r1);
        i1 = mulAdd(sin1, r1, i1);
        r1 = mulAdd(tan1, i1, r1);
        if (!HALF) {
          store(r1, x, re1 + j);
        }
        store(i1, x, im1 + j);
        r3 = mulAdd(tan3, i3, r3);
        i3 = mulAdd(sin3, r3, i3);
        r3 = mulAdd(tan3, i3, r3);
        if (!HALF) {
          store(r3, x, re3 + j);
        }
        store(i3, x, im3 + j);
      }
    }
  }
}
