package io.ssmcascade.testing;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assertions.fail;

import io.ssmcascade.operator.Matrix;
import org.junit.jupiter.api.function.Executable;

/** Assertions on arrays and on errors. */
public final class Checks {
  private Checks() {}

  public static void assertClose(double[] expected, double[] actual, double allowed, Object about) {
    assertEquals(expected.length, actual.length);
    for (int i = 0; i < expected.length; i++) {
      if (!(Math.abs(expected[i] - actual[i]) <= allowed)) {
        fail(
            about
                + ": at "
                + i
                + " expected "
                + expected[i]
                + " within "
                + allowed
                + ", got "
                + actual[i]);
      }
    }
  }

  public static void assertClose(double[] expected, float[] actual, double allowed, Object about) {
    assertClose(expected, Plain.widen(actual), allowed, about);
  }

  public static void assertClose(double[][] expected, Matrix actual, double allowed) {
    assertEquals(expected.length, actual.rows());
    double[][] rows = actual.toRows();
    for (int i = 0; i < rows.length; i++) {
      assertClose(expected[i], rows[i], allowed, "row " + i);
    }
  }

  public static void assertAtMost(double limit, double actual, Object about) {
    assertTrue(actual <= limit, () -> about + ": expected at most " + limit + ", got " + actual);
  }

  /** Expects an IllegalArgumentException whose message has all these words. */
  public static void assertRefused(Executable call, String... words) {
    String message = assertThrows(IllegalArgumentException.class, call).getMessage();
    for (String word : words) {
      assertTrue(message.contains(word), () -> "no '" + word + "' in: " + message);
    }
  }
}
