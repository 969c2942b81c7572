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
    int imaginary = IN_PLACE ? LANES : HALF ? 0 : 4 * apart;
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
        DoubleVector r0 = load(w, i);
        DoubleVector i0 = load(w, i + LANES);
        DoubleVector r1 = load(w, i + quarter);
        DoubleVector i1 = load(w, i + quarter + LANES);
        DoubleVector evenRe = plus(r0, r1);
        DoubleVector oddRe = minus(r0, r1);
        DoubleVector evenIm = plus(i0, i1);
        DoubleVector oddIm = minus(i0, i1);
        DoubleVector r2 = load(w, i + 2 * quarter);
        DoubleVector i2 = load(w, i + 2 * quarter + LANES);
        DoubleVector r3 = load(w, i + 3 * quarter);
        DoubleVector i3 = load(w, i + 3 * quarter + LANES);
        DoubleVector restRe = plus(r2, r3);
        DoubleVector turnIm = minus(r3, r2);
        DoubleVector restIm = plus(i2, i3);
        DoubleVector turnRe = minus(i2, i3);

        r0 = plus(evenRe, restRe);
        i0 = plus(evenIm, restIm);
        r2 = minus(evenRe, restRe);
        i2 = minus(evenIm, restIm);
        if (!HALF) {
          store(r0, x, j);
        }
        store(i0, x, j + imaginary);
        r2 = mulAdd(tan2, i2, r2);
        i2 = mulAdd(sin2, r2, i2);
        r2 = mulAdd(tan2, i2, r2);
        if (!HALF) {
          store(r2, x, j + 2 * apart);
        }
        store(i2, x, j + 2 * apart + imaginary);

        r1 = plus(oddRe, turnRe);
        i1 = plus(oddIm, turnIm);
        r3 = minus(oddRe, turnRe);
        i3 = minus(oddIm, turnIm);
        r1 = mulAdd(tan1, i1, r1);
        i1 = mulAdd(sin1, r1, i1);
        r1 = mulAdd(tan1, i1, r1);
        if (!HALF) {
          store(r1, x, j + apart);
        }
        store(i1, x, j + apart + imaginary);
        r3 = mulAdd(tan3, i3, r3);
        i3 = mulAdd(sin3, r3, i3);
        r3 = mulAdd(tan3, i3, r3);
        if (!HALF) {
          store(r3, x, j + 3 * apart);
        }
        store(i3, x, j + 3 * apart + imaginary);
      }
    }
  }
}
