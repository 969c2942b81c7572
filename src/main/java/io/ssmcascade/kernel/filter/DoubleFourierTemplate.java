package io.ssmcascade.kernel.filter;

import static io.ssmcascade.kernel.DoubleVectors.broadcast;
import static io.ssmcascade.kernel.DoubleVectors.load;
import static io.ssmcascade.kernel.DoubleVectors.minus;
import static io.ssmcascade.kernel.DoubleVectors.mulAdd;
import static io.ssmcascade.kernel.DoubleVectors.plus;
import static io.ssmcascade.kernel.DoubleVectors.rearrange;
import static io.ssmcascade.kernel.DoubleVectors.store;
import static io.ssmcascade.kernel.DoubleVectors.times;

import io.ssmcascade.kernel.DoubleVectors;
import io.ssmcascade.kernel.TileCode;
import io.ssmcascade.machine.Shape;
import java.lang.invoke.MethodHandles;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorShuffle;
import jdk.incubator.vector.VectorSpecies;

/**
 * One pass of a Fourier transform, or of its inverse; {@link DoubleFourierTiles} has the formulas.
 */
final class DoubleFourierTemplate implements DoubleFourierTiles.Tile {
  private static final Shape SHAPE = TileCode.of(MethodHandles.lookup());
  private static final int LANES = SHAPE.lanes();
  private static final boolean INVERSE = SHAPE.depth() == 1;
  private static final boolean ACROSS = SHAPE.columns() == 4;
  private static final int STAGES = TileCode.within(Integer.numberOfTrailingZeros(LANES), 4);
  private static final int QUARTER = SHAPE.stride();
  private static final int GAP = DoubleFourierTiles.GAP;

  static final VectorSpecies<Double> SPECIES = DoubleVectors.species(LANES);
  static final Class<? extends DoubleVector> EXACT = DoubleVectors.exactClass(SPECIES);

  private static final VectorShuffle<Double> BY_ONE = DoubleVectors.swapping(SPECIES, 1);
  private static final VectorShuffle<Double> BY_TWO = DoubleVectors.swapping(SPECIES, 2);
  private static final VectorShuffle<Double> BY_FOUR = DoubleVectors.swapping(SPECIES, 4);
  private static final VectorShuffle<Double> BY_EIGHT = DoubleVectors.swapping(SPECIES, 8);

  @Override
  public void pass(double[] x, int at, int count, int size, double[] w) {
    if (!ACROSS) {
      withinVectors(x, at, count, size, w);
    } else if (INVERSE) {
      join(x, at, count, size, w);
    } else {
      split(x, at, count, size, w);
    }
  }

  private static void split(double[] x, int at, int count, int size, double[] w) {
    int q = QUARTER;
    int im = size + GAP;
    int logQuarter = Integer.numberOfTrailingZeros(q);
    int logEach = Integer.numberOfTrailingZeros(size) - 2;
    for (int k = 0, end = count << logEach; k != end; k += LANES) {
      int block = (k & (size / 4 - 1)) >> logQuarter;
      int i = at + (k >> logEach) * 2 * im + (block << (logQuarter + 2)) + (k & (q - 1));
      int j = i + im;
      int t = 6 * block;
      DoubleVector c = broadcast(w[t + 2]);
      DoubleVector s = broadcast(w[t + 3]);
      DoubleVector re = load(x, i + 2 * q);
      DoubleVector other = load(x, j + 2 * q);
      DoubleVector r2 = minus(times(c, re), times(s, other));
      DoubleVector i2 = mulAdd(s, re, times(c, other));
      re = load(x, i);
      other = load(x, j);
      DoubleVector evenRe = plus(re, r2);
      DoubleVector evenIm = plus(other, i2);
      DoubleVector restRe = minus(re, r2);
      DoubleVector restIm = minus(other, i2);
      c = broadcast(w[t]);
      s = broadcast(w[t + 1]);
      re = load(x, i + q);
      other = load(x, j + q);
      DoubleVector r1 = minus(times(c, re), times(s, other));
      DoubleVector i1 = mulAdd(s, re, times(c, other));
      c = broadcast(w[t + 4]);
      s = broadcast(w[t + 5]);
      re = load(x, i + 3 * q);
      other = load(x, j + 3 * q);
      DoubleVector r3 = minus(times(c, re), times(s, other));
      DoubleVector i3 = mulAdd(s, re, times(c, other));
      re = plus(r1, r3);
      other = plus(i1, i3);
      store(plus(evenRe, re), x, i);
      store(plus(evenIm, other), x, j);
      store(minus(evenRe, re), x, i + 2 * q);
      store(minus(evenIm, other), x, j + 2 * q);
      re = minus(r1, r3);
      other = minus(i1, i3);
      store(minus(restRe, other), x, i + q);
      store(plus(restIm, re), x, j + q);
      store(plus(restRe, other), x, i + 3 * q);
      store(minus(restIm, re), x, j + 3 * q);
    }
  }

  private static void join(double[] x, int at, int count, int size, double[] w) {
    int q = QUARTER;
    int im = size + GAP;
    int logQuarter = Integer.numberOfTrailingZeros(q);
    int logEach = Integer.numberOfTrailingZeros(size) - 2;
    for (int k = 0, end = count << logEach; k != end; k += LANES) {
      int block = (k & (size / 4 - 1)) >> logQuarter;
      int i = at + (k >> logEach) * 2 * im + (block << (logQuarter + 2)) + (k & (q - 1));
      int j = i + im;
      int t = 6 * block;
      DoubleVector first = load(x, i);
      DoubleVector second = load(x, i + 2 * q);
      DoubleVector evenRe = plus(first, second);
      DoubleVector restRe = minus(first, second);
      first = load(x, j);
      second = load(x, j + 2 * q);
      DoubleVector evenIm = plus(first, second);
      DoubleVector restIm = minus(first, second);
      first = load(x, i + q);
      second = load(x, i + 3 * q);
      DoubleVector oddRe = plus(first, second);
      DoubleVector turnRe = minus(first, second);
      first = load(x, j + q);
      second = load(x, j + 3 * q);
      DoubleVector oddIm = plus(first, second);
      DoubleVector turnIm = minus(first, second);
      store(plus(evenRe, oddRe), x, i);
      store(plus(evenIm, oddIm), x, j);
      DoubleVector c = broadcast(w[t + 2]);
      DoubleVector s = broadcast(w[t + 3]);
      first = minus(evenRe, oddRe);
      second = minus(evenIm, oddIm);
      store(mulAdd(s, second, times(c, first)), x, i + 2 * q);
      store(minus(times(c, second), times(s, first)), x, j + 2 * q);
      c = broadcast(w[t]);
      s = broadcast(w[t + 1]);
      first = plus(restRe, turnIm);
      second = minus(restIm, turnRe);
      store(mulAdd(s, second, times(c, first)), x, i + q);
      store(minus(times(c, second), times(s, first)), x, j + q);
      c = broadcast(w[t + 4]);
      s = broadcast(w[t + 5]);
      first = minus(restRe, turnIm);
      second = plus(restIm, turnRe);
      store(mulAdd(s, second, times(c, first)), x, i + 3 * q);
      store(minus(times(c, second), times(s, first)), x, j + 3 * q);
    }
  }

  private static void withinVectors(double[] x, int at, int count, int size, double[] w) {
    int im = size + GAP;
    for (int each = 0; each < count; each++, at += 2 * im) {
      for (int i = 0; i < size; i += LANES) {
        DoubleVector re = load(x, at + i);
        DoubleVector other = load(x, at + im + i);
        for (int n = 0; n < STAGES; n++) {
          int log = INVERSE ? n : STAGES - 1 - n;
          VectorShuffle<Double> swap =
              log == 0 ? BY_ONE : log == 1 ? BY_TWO : log == 2 ? BY_FOUR : BY_EIGHT;
          DoubleVector sign = load(w, log * LANES);
          DoubleVector c = load(w, (STAGES + 2 * log) * LANES + i * (2 * STAGES));
          DoubleVector s = load(w, (STAGES + 2 * log + 1) * LANES + i * (2 * STAGES));
          if (INVERSE) {
            DoubleVector first = mulAdd(sign, re, rearrange(re, swap));
            DoubleVector second = mulAdd(sign, other, rearrange(other, swap));
            re = mulAdd(s, second, times(c, first));
            other = minus(times(c, second), times(s, first));
          } else {
            DoubleVector first = minus(times(c, re), times(s, other));
            DoubleVector second = mulAdd(s, re, times(c, other));
            re = mulAdd(sign, first, rearrange(first, swap));
            other = mulAdd(sign, second, rearrange(second, swap));
          }
        }
        store(re, x, at + i);
        store(other, x, at + im + i);
      }
    }
  }
}
