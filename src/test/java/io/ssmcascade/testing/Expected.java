package io.ssmcascade.testing;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.fail;

import java.util.Arrays;

/**
 * The right values of interleaved signals, and how far a result may be from them.
 *
 * @param allowed the error allowed in each signal
 */
public record Expected(double[] values, double... allowed) {
  /** Allows the errors of several passes, or those of a larger input. */
  public Expected allowing(double times) {
    return new Expected(values, Arrays.stream(allowed).map(error -> times * error).toArray());
  }

  /** Allows no more than this in any signal. */
  public Expected atMost(double limit) {
    return new Expected(values, Arrays.stream(allowed).map(e -> Math.min(limit, e)).toArray());
  }

  /** Keeps the samples 0, factor, 2·factor and so on. */
  public Expected decimated(int factor) {
    int q = allowed.length;
    double[] kept = new double[(values.length / q + factor - 1) / factor * q];
    Arrays.setAll(kept, n -> values[n / q * factor * q + n % q]);
    return new Expected(kept, allowed);
  }

  public void check(String call, float[] actual) {
    check(call, Plain.widen(actual));
  }

  public void check(String call, double[] actual) {
    check(call, actual, 0, values.length);
  }

  public void check(String call, float[] actual, int from, int to) {
    check(call, Plain.widen(actual), from, to);
  }

  /** Checks the values in a range of indices. */
  public void check(String call, double[] actual, int from, int to) {
    assertEquals(values.length, actual.length, call);
    for (int n = from; n < to; n++) {
      double limit = allowed[n % allowed.length];
      if (!(Math.abs(values[n] - actual[n]) <= limit)) {
        fail(
            "%s: at %d expected %s within %s, got %s"
                .formatted(call, n, values[n], limit, actual[n]));
      }
    }
  }
}
