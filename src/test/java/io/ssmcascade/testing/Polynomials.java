package io.ssmcascade.testing;

import io.ssmcascade.model.ComplexFilters;
import io.ssmcascade.model.StateSpace;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * A filter b / a with real or complex coefficients, and the oracle for it: its taps by long
 * division in 34 digits, and the naive sum with those.
 *
 * @param parts 1 if it is real, or 2 if its values are interleaved complex ones; a starts with 1
 */
public record Polynomials(String name, int parts, double[] b, double[] a) {

  /** Draws a long filter of one kind, from 0 to 9. */
  public static Polynomials draw(int kind, Random random) {
    int n = 41 + random.nextInt(kind == 0 ? 80 : 1300);
    double[] taps = random.doubles(n + 1, -1, 1).toArray();
    double[] one = {1};
    return switch (kind) {
      case 0, 1 -> new Polynomials("FIR", 1, taps, one);
      case 2 -> new Polynomials("echo", 1, one, spikes(n, 0, 1, n, -0.7));
      case 3 ->
          new Polynomials(
              "all-pass comb",
              1,
              spikes(2 * n, 0, 0.5, n, 0.2, 2 * n, 1),
              spikes(2 * n, 0, 1, n, 0.2, 2 * n, 0.5));
      case 4 ->
          new Polynomials("plucked string", 1, one, spikes(n + 1, 0, 1, n, -0.3, n + 1, -0.3));
      case 5 ->
          new Polynomials("FIR and a slow resonance", 1, taps, new double[] {1, -1.99, 0.995});
      case 6 -> new Polynomials("FIR and a quick lag", 1, taps, new double[] {1, -0.5});
      case 7 ->
          new Polynomials(
              "complex FIR and a pole",
              2,
              random.doubles(2 * (n / 4 + 20), -1, 1).toArray(),
              new double[] {1, 0, -0.6, 0.79});
      case 9 -> new Polynomials("early reflections", 1, spikes(n, 3, 1, n / 3, -0.5, n, 0.3), one);
      default ->
          new Polynomials(
              "complex echo",
              2,
              new double[] {0, 1},
              spikes(2 * n + 1, 0, 1, 2 * n, 0.3, 2 * n + 1, -0.4));
    };
  }

  private static double[] spikes(int last, double... placesAndValues) {
    double[] values = new double[last + 1];
    for (int i = 0; i < placesAndValues.length; i += 2) {
      values[(int) placesAndValues[i]] = placesAndValues[i + 1];
    }
    return values;
  }

  public StateSpace system() {
    return parts == 1
        ? StateSpace.ofTransferFunction(b, a)
        : ComplexFilters.ofTransferFunction(b, a);
  }

  /** Returns the first taps. */
  public double[] taps(int lags) {
    BigDecimal[] h = new BigDecimal[lags * parts];
    int[] terms = IntStream.range(parts, a.length).filter(k -> a[k] != 0).toArray();
    for (int i = 0; i < h.length; i++) {
      h[i] = new BigDecimal(i < b.length ? b[i] : 0);
      for (int k : terms) {
        int from = (i / parts - k / parts) * parts + (i + k) % parts;
        if (i / parts >= k / parts) {
          double sign = k % parts == 1 && i % parts == 0 ? -1 : 1;
          h[i] =
              h[i].subtract(new BigDecimal(sign * a[k]).multiply(h[from]), MathContext.DECIMAL128);
        }
      }
    }
    return Arrays.stream(h).mapToDouble(BigDecimal::doubleValue).toArray();
  }

  /** Returns the naive sum of these taps with a signal. */
  public double[] convolve(double[] h, IntToDoubleFunction u, int values) {
    double[] y = new double[values];
    for (int k = 0; k < h.length; k++) {
      for (int i = k / parts * parts; h[k] != 0 && i < values; i++) {
        double sign = k % parts == 1 && i % parts == 0 ? -1 : 1;
        y[i] += sign * h[k] * u.applyAsDouble((i / parts - k / parts) * parts + (i + k) % parts);
      }
    }
    return y;
  }

  @Override
  public String toString() {
    return name + " of " + b.length / parts + " over " + a.length / parts;
  }
}
