package io.ssmcascade.kernel.fourier;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The transform, a product and its inverse give the naive sum, with what wraps round negated. */
class DoubleTransformKernelTest {
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 4, 8, 16, 32, 256, 512})
  void aBlockIsConvolvedWithItsTaps(int multiple) {
    int size = multiple * DoubleSpectrum.SHORTEST;
    Random random = new Random(size);
    double[] u = integers(size, random);
    double[] taps = integers(size, random);
    DoubleTransform transform = DoubleSpectrum.transform(size);
    double[] w = new double[size + 3];
    double[] y = new double[size + 1];
    transform.enter(u, 0, DoubleSpectrum.LANES, w, 3);
    transform.convolve(w, 3, new DoubleSpectrum(transform, taps));
    transform.leave(w, 3, y, 1, DoubleSpectrum.LANES);

    assertConvolved(List.of(u), List.of(taps), y, 1);
  }

  /** The ring is a slot longer than the blocks need, and they start where it wraps round. */
  @ParameterizedTest
  @CsvSource({"1, 1, 1", "1, 9, 17", "2, 4, 3", "4, 5, 7", "8, 3, 5", "16, 2, 2", "64, 6, 3"})
  void eachBlockGetsItsSumOverThePartsOfTheTaps(int multiple, int parts, int blocks) {
    int size = multiple * DoubleSpectrum.SHORTEST;
    Random random = new Random(size + parts);
    List<double[]> u = Stream.generate(() -> integers(size, random)).limit(blocks).toList();
    List<double[]> taps = Stream.generate(() -> integers(size, random)).limit(parts).toList();
    DoubleBins bins = new DoubleBins(size);
    int slots = blocks + 1;
    double[] ring = new double[5 + slots * bins.stride()];
    Arrays.fill(ring, Double.NaN);
    double[] w = new double[3 + blocks * size];
    for (int b = 0; b < blocks; b++) {
      bins.transform().enter(u.get(b), 0, DoubleSpectrum.LANES, w, 3 + b * size);
    }
    bins.forward(w, 3, blocks, ring, 5, slots, slots - 1);
    double[] packed = bins.ofTaps(parts, k -> taps.get(k).clone());
    bins.sum(ring, 5, slots, slots - 1, 1, packed, parts, w, 3, blocks);
    bins.transform().inverse(w, 3, blocks);

    double[] y = new double[size];
    for (int b = 0; b < blocks; b++) {
      bins.transform().leave(w, 3 + b * size, y, 0, DoubleSpectrum.LANES);
      List<double[]> newestFirst = new ArrayList<>(u.subList(Math.max(0, b + 1 - parts), b + 1));
      Collections.reverse(newestFirst);
      assertConvolved(newestFirst, taps, y, 0);
    }
  }

  /** Small integers make the oracle's sums exact. */
  private static double[] integers(int size, Random random) {
    double[] values = new double[size];
    for (int i = 0; i < size; i++) {
      values[i] = random.nextInt(19) - 9;
    }
    return values;
  }

  private static void assertConvolved(List<double[]> u, List<double[]> taps, double[] y, int yAt) {
    int size = u.get(0).length;
    // Each of three transforms errs by a unit for each halving, relative to the outputs' typical
    // size of 30 times the root of their terms. The largest of many errors is under 4 times their
    // mean.
    double typical = 30 * Math.sqrt(size * u.size());
    double limit = 4 * 3 * Integer.numberOfTrailingZeros(size) * Math.ulp((double) 1) * typical;
    for (int l = 0; l < size; l += 1 + size / 97) {
      long sum = 0;
      for (int part = 0; part < u.size(); part++) {
        for (int k = 0; k < size; k++) {
          sum +=
              (k <= l ? 1 : -1)
                  * (long) taps.get(part)[k]
                  * (long) u.get(part)[(l - k) & (size - 1)];
        }
      }
      assertEquals(sum, y[yAt + l], limit, "output " + l);
    }
  }
}
