package io.ssmcascade.bound;

import static io.ssmcascade.testing.Checks.assertAtMost;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;

import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.realization.Dynamics;
import io.ssmcascade.testing.Family;
import io.ssmcascade.testing.Model;
import io.ssmcascade.testing.Plain;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

/** The Gramians against their sums, lag by lag. */
class GramianTest {
  /** The margin that a Gramian adds to its squares for rounding. */
  private static final double MARGIN = 1e-12;

  private static double weight(int lag) {
    return Math.max(1, Integer.highestOneBit(lag) / 256);
  }

  private static double[][] sum(Model model, int stages, boolean weighted) {
    double[][] sum = new double[model.m()][model.m()];
    double[][] x = model.b();
    for (int k = 0; k < 1 << stages; k++, x = Plain.times(model.a(), x)) {
      for (int i = 0; i < x.length; i++) {
        double[] products = Plain.times(x, x[i]);
        for (int j = 0; j < x.length; j++) {
          sum[i][j] += (weighted ? weight(k) : 1) * products[j];
        }
      }
    }
    return sum;
  }

  private static Gramian gramian(Model model, double scale, int stages) {
    Dynamics system = Dynamics.of(model.system());
    return new Gramian(system.b().scaled(scale), system::power).grow(stages);
  }

  @Property(seed = "60", tries = 40)
  void normsAndTheFactorMatchTheSumsAtAnyScale(@ForAll Family family, @ForAll long seed) {
    Random random = new Random(seed);
    int m = random.nextInt(1, 7);
    int stages = random.nextInt(12);
    Model model = Model.around(family.matrix(m, 0.999, random), 2, 3, random);
    double scale = Math.scalb(1.0, random.nextInt(-900, 900));
    Gramian gramian = gramian(model, scale, stages);
    double[][] plain = sum(model, stages, false);
    double[][] weighted = sum(model, stages, true);
    double mean = IntStream.range(0, m).mapToDouble(i -> weighted[i][i]).sum() / m;
    // Lag k carries k sums of m terms, in both factors, here as in the product.
    double allowed = (2 * MARGIN + 4.0 * m * (4 + (1 << stages)) * Math.ulp(1.0)) * m * mean;

    BandMatrix factor = gramian.factor().scaled(1 / scale);
    BandMatrix square = factor.transpose().times(factor);
    for (int i = 0; i < m; i++) {
      assertEquals(plain[i][i], Math.pow(gramian.state(i) / scale, 2), allowed);
      for (int j = 0; j < m; j++) {
        assertEquals(weighted[i][j] + (i == j ? mean : 0), square.get(i, j), allowed);
      }
    }

    double[][] bounds = gramian.outputs(BandMatrix.of(3, m, (i, j) -> model.c()[i][j] / scale));
    for (int i = 0; i < 3; i++) {
      double[] c = model.c()[i];
      double form = Plain.times(new double[][] {c}, Plain.times(plain, c))[0];
      for (double[] bound : bounds) {
        assertEquals(form, bound[i] * bound[i], allowed * Math.pow(Plain.norm(c), 2));
      }
    }
  }

  @Property(seed = "61", tries = 60)
  void boundsHoldWhereAnOutputCancels(@ForAll long seed) {
    // Two equal modes, read as their difference, which the rounding of the squares can hide.
    Random random = new Random(seed);
    double gap = Math.scalb(1.0, -random.nextInt(10, 45));
    Model model = Model.of("0.999 0; 0 0.999", "1; " + (1 + gap), "1 -1");
    double[][] bounds =
        gramian(model, 1, 10).outputs(BandMatrix.of(1, 2, (i, j) -> model.c()[i][j]));
    double norm = gap * Math.sqrt((1 - Math.pow(0.999, 2048)) / (1 - 0.999 * 0.999));
    assertAtMost(norm, bounds[0][0], "lower bound");
    assertAtMost(bounds[1][0], norm, "upper bound");
  }

  @Test
  void aSumThatOverflowsBoundsNothing() {
    Gramian gramian = gramian(Model.of("2", "1", "1"), 1, 10);
    double[][] bounds = gramian.outputs(BandMatrix.identity(1));
    assertEquals(0, bounds[0][0]);
    assertEquals(Double.POSITIVE_INFINITY, bounds[1][0]);
    assertNull(gramian.factor());
  }

  @Test
  void inverseWeightsAddUpToTheirBound() {
    for (int stages = 0; stages < 14; stages++) {
      double sum = IntStream.range(0, 1 << stages).mapToDouble(k -> 1 / weight(k)).sum();
      assertEquals(Math.max(256, sum), Gramian.inverseWeights(stages));
    }
  }
}
