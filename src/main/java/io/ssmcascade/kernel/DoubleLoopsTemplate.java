package io.ssmcascade.kernel;

import static io.ssmcascade.kernel.DoubleVectors.broadcast;
import static io.ssmcascade.kernel.DoubleVectors.load;
import static io.ssmcascade.kernel.DoubleVectors.minus;
import static io.ssmcascade.kernel.DoubleVectors.mulAdd;
import static io.ssmcascade.kernel.DoubleVectors.plus;
import static io.ssmcascade.kernel.DoubleVectors.rearrange;
import static io.ssmcascade.kernel.DoubleVectors.store;
import static io.ssmcascade.kernel.DoubleVectors.times;
import static io.ssmcascade.kernel.DoubleVectors.zero;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorShuffle;
import jdk.incubator.vector.VectorSpecies;

/** The vector loops that are not tiles. {@link DoubleKernels} has their scalar twins. */
final class DoubleLoopsTemplate {
  private static final int LANES = DoubleKernels.LANES;
  static final VectorSpecies<Double> SPECIES = DoubleVectors.species(LANES);
  static final Class<? extends DoubleVector> EXACT = DoubleVectors.exactClass(SPECIES);
  private static final VectorShuffle<Double> BACKWARDS = DoubleVectors.swapping(SPECIES, LANES - 1);

  private DoubleLoopsTemplate() {}

  /** Writes a dot product's sum in each lane. The depth is a multiple of two vectors. */
  static void laneSums(int depth, double[] a, int aAt, double[] x, int xAt, double[] lanes) {
    DoubleVector even = zero();
    DoubleVector odd = even;
    for (int k = 0; k < depth; k += 2 * LANES) {
      DoubleVector a0 = load(a, aAt + k);
      DoubleVector a1 = load(a, aAt + k + LANES);
      DoubleVector x0 = load(x, xAt + k);
      DoubleVector x1 = load(x, xAt + k + LANES);
      even = mulAdd(a0, x0, even);
      odd = mulAdd(a1, x1, odd);
    }
    store(plus(even, odd), lanes, 0);
  }

  /**
   * As {@link DoubleKernels#reverse}, in whole vectors, for the values that end at {@code xEnd}.
   */
  @SuppressWarnings("cast") // The float copy needs it.
  static void reverse(int count, double[] x, int xEnd, double[] y, int yAt, double offset) {
    DoubleVector added = broadcast((double) offset);
    for (int i = 0; i < count; i += LANES) {
      DoubleVector values = load(x, xEnd - LANES - i);
      store(plus(rearrange(values, BACKWARDS), added), y, yAt + i);
    }
  }

  /** As {@link DoubleKernels#addSample}, for a size in whole vectors. */
  static void addSample(double[] taps, double[] samples, int at, double[] y, int size) {
    DoubleVector sample = broadcast(samples[at]);
    for (int i = at & -LANES; i != size; i += LANES) {
      DoubleVector tap = load(taps, LANES + i - at);
      DoubleVector sum = load(y, i);
      store(mulAdd(tap, sample, sum), y, i);
    }
  }

  /** As {@link DoubleKernels#add}, for a count in whole vectors. */
  static void add(int count, double[] x, int xAt, double[] factor, double[] y, int yAt) {
    DoubleVector by = broadcast(factor[0]);
    for (int i = 0; i < count; i += LANES) {
      DoubleVector value = load(x, xAt + i);
      store(mulAdd(by, value, load(y, yAt + i)), y, yAt + i);
    }
  }

  /** As {@link DoubleKernels#addExactly}, for a count in whole vectors. */
  @SuppressWarnings("cast") // The float copy needs it.
  static void addExactly(
      int count,
      double[] xHigh,
      double[] xLow,
      int xAt,
      double high,
      double low,
      double[] yHigh,
      double[] yLow,
      int yAt) {
    DoubleVector b = broadcast((double) high);
    DoubleVector bLow = broadcast((double) low);
    DoubleVector negated = broadcast((double) -high);
    for (int i = 0; i < count; i += LANES) {
      DoubleVector a = load(xHigh, xAt + i);
      DoubleVector before = load(yHigh, yAt + i);
      DoubleVector product = times(a, b);
      DoubleVector sum = plus(before, product);
      DoubleVector part = minus(sum, before);
      DoubleVector lost = plus(minus(before, minus(sum, part)), minus(product, part));
      DoubleVector cross = plus(times(a, bLow), times(load(xLow, xAt + i), b));
      DoubleVector rest =
          plus(minus(cross, mulAdd(a, negated, product)), plus(lost, load(yLow, yAt + i)));
      DoubleVector rounded = plus(sum, rest);
      part = minus(rounded, sum);
      store(rounded, yHigh, yAt + i);
      store(plus(minus(sum, minus(rounded, part)), minus(rest, part)), yLow, yAt + i);
    }
  }

  /**
   * Fills a multiple of four vectors with x's first, so many times. The load is in the loop because
   * stores alone allocate nothing, and so would look compiled before they are.
   */
  static void fill(double[] x, double[] y, int at, int count, int laps) {
    for (int lap = 0; lap < laps; lap++) {
      for (int i = at; i != at + count; i += 4 * LANES) {
        DoubleVector value = load(x, 0);
        store(value, y, i);
        store(value, y, i + LANES);
        store(value, y, i + 2 * LANES);
        store(value, y, i + 3 * LANES);
      }
    }
  }

  /** v − v is 0 for a finite v and NaN otherwise, so the order of this sum does not matter. */
  static boolean allFinite(double[] x, int at, int count) {
    DoubleVector sum = zero();
    for (int i = 0; i < count; i += 2 * LANES) {
      DoubleVector v0 = load(x, at + i);
      DoubleVector v1 = load(x, at + i + LANES);
      sum = plus(plus(minus(v0, v0), minus(v1, v1)), sum);
    }
    return EXACT.cast(sum).reduceLanes(VectorOperators.ADD) == 0;
  }
}
