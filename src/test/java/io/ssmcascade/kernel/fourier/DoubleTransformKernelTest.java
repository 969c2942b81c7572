package io.ssmcascade.kernel.fourier;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The transform, a product and its inverse give the naive sum, with what wraps round negated. */
class DoubleTransformKernelTest {
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 4, 8, 16, 32, 256, 512})
  void aBlockIsConvolvedWithItsTaps(int multiple) {
    int size = multiple * DoubleSpectrum.SHORTEST;
    Random random = new Random(size);
    double[] u = new double[size];
    double[] taps = new double[size];
    for (int i = 0; i < size; i++) {
      // Small integers make the oracle's sums exact.
      u[i] = random.nextInt(19) - 9;
      taps[i] = random.nextInt(19) - 9;
    }
    DoubleTransform transform = DoubleSpectrum.transform(size);
    double[] w = new double[size + 3];
    double[] y = new double[size + 1];
    transform.enter(u, 0, DoubleSpectrum.LANES, w, 3);
    transform.convolve(w, 3, new DoubleSpectrum(transform, taps));
    transform.leave(w, 3, y, 1, DoubleSpectrum.LANES);

    // Each of three transforms errs by a unit for each halving, relative to the outputs' typical
    // size of 30·√size. The largest of many errors is under 4 times their mean.
    double limit =
        4 * 3 * Integer.numberOfTrailingZeros(size) * Math.ulp((double) 1) * 30 * Math.sqrt(size);
    for (int l = 0; l < size; l += 1 + size / 97) {
      long sum = 0;
      for (int k = 0; k < size; k++) {
        sum += (k <= l ? 1 : -1) * (long) taps[k] * (long) u[(l - k) & (size - 1)];
      }
      assertEquals(sum, y[1 + l], limit, "output " + l);
    }
  }
}
