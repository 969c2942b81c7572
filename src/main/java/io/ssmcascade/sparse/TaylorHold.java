package io.ssmcascade.sparse;

import io.ssmcascade.numerics.Cancellation;
import io.ssmcascade.numerics.Norms;
import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * A hold for any pencil. It integrates w′ = M·w + E⁻¹v by Taylor's series over parts of the step,
 * so its work grows in proportion to the fastest rate.
 */
final class TaylorHold extends Hold {
  /** The most that a part's length times the fastest rate may be. Its terms then lose one digit. */
  private static final double SPAN = 4;

  /** What is left of a series is below rounding once its terms are this share of the sum. */
  private static final double NEGLIGIBLE = 0x1p-55;

  /** Only a series that overflows, or whose rate was far underestimated, gets this far. */
  private static final int MOST_TERMS = 300;

  /** Products from which the fastest rate is estimated, after as many that are not counted. */
  private static final int PROBES = 16;

  private final SparseLu mass;
  private final Sparse a;
  private final double radius;
  private final long parts;

  /** The terms that the fastest mode needs, however small a share of the state it is. */
  private final int fewestTerms;

  TaylorHold(Pencil pencil) {
    mass = pencil.factors();
    a = pencil.a().scaled(pencil.step());
    radius = estimatedRadius();
    parts = (long) Math.max(1, Math.ceil(radius / SPAN));
    int terms = 2;
    for (double size = 1; size > NEGLIGIBLE && terms < MOST_TERMS; terms++) {
      size *= radius / (double) parts / terms;
    }
    fewestTerms = terms;
  }

  /** Returns an estimate of M's spectral radius, by the power method. */
  double radius() {
    return radius;
  }

  private double estimatedRadius() {
    double[] x = new SplittableRandom(0).doubles(a.rows(), -1, 1).toArray();
    double[] next = new double[x.length];
    double logs = 0;
    for (int k = 0; k < 2 * PROBES; k++) {
      times(x, next);
      double growth = Norms.max(next);
      if (!(growth > 0 && Double.isFinite(growth))) {
        return growth == 0 ? 0 : Double.MAX_VALUE;
      }
      Arrays.setAll(x, i -> next[i] / growth);
      if (k >= PROBES) {
        logs += Math.log(growth);
      }
    }
    return Math.exp(logs / PROBES);
  }

  /** Writes M·x, and uses x as room. */
  private void times(double[] x, double[] product) {
    Arrays.fill(product, 0);
    a.multiplyAdd(x, product);
    mass.solve(product, x);
  }

  @Override
  public double work() {
    return (double) parts * fewestTerms * workOf(mass, a);
  }

  @Override
  public void respond(Input input, double[] v, double[][] room) {
    double[] force = room[0];
    double[] term = room[1];
    double[] product = room[2];
    System.arraycopy(v, 0, force, 0, v.length);
    mass.solve(force, term);
    Arrays.fill(v, 0);
    double span = 1 / (double) parts;
    for (long part = 0; part < parts; part++) {
      Cancellation.check();
      System.arraycopy(v, 0, term, 0, v.length);
      double level = input == Input.RAMP ? (double) part * span : 1;
      double rise = input == Input.RAMP ? span : 0;
      for (int n = 1; n <= MOST_TERMS; n++) {
        times(term, product);
        double drive = 0;
        if (n <= 2) {
          drive = n == 1 ? level : rise;
        }
        double factor = span / n;
        for (int i = 0; i < v.length; i++) {
          term[i] = factor * (product[i] + drive * force[i]);
          v[i] += term[i];
        }
        if (n >= fewestTerms && !(Norms.max(term) > NEGLIGIBLE * Norms.max(v))) {
          break;
        }
      }
    }
  }
}
