package io.ssmcascade.bound;

import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.numerics.Norms;
import io.ssmcascade.numerics.factor.Decompositions;
import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The sum of Ā^k·B·Bᵀ·(Ā^k)ᵀ over the lags k below 2^n, by doubling, with and without weights. */
public final class Gramian {
  /**
   * Lags from 2^n on weigh 2^n / KNEE, and at least 1. By Cauchy and Schwarz a sum of magnitudes
   * over W lags is then within √(KNEE · log W) of the weighted norm, where unweighted it is √W.
   */
  private static final int KNEE = 256;

  /** The share of a quadratic form's terms that covers its rounding errors. */
  private static final double SLACK = 1e-12;

  private final IntFunction<BandMatrix> powers;

  /** B is divided by this, so that squares stay in range. */
  private final double scale;

  private BandMatrix plain;
  private BandMatrix weighted;
  private int stages;

  /** The columns Ā^k·B so far, while they are few enough to double for less than the sum would. */
  private @Nullable BandMatrix root;

  public Gramian(BandMatrix b, IntFunction<BandMatrix> powers) {
    this.powers = powers;
    scale = Math.max(Norms.max(b), Double.MIN_NORMAL);
    BandMatrix unit = b.scaled(1 / scale);
    plain = unit.times(unit.transpose());
    weighted = plain;
    root = unit;
  }

  /** Returns a bound on the sum of 1 / weight over the lags below 2^stages. */
  public static double inverseWeights(int stages) {
    return KNEE * Math.max(1.0, stages - Integer.numberOfTrailingZeros(KNEE) + 1);
  }

  /** Covers at least the lags below 2^n. */
  public Gramian grow(int n) {
    for (; stages < n; stages++) {
      BandMatrix power = powers.apply(stages);
      BandMatrix later;
      if (root != null && 2 * root.columns() <= root.rows()) {
        BandMatrix further = power.times(root);
        later = further.times(further.transpose());
        root = root.beside(further);
      } else {
        later = power.times(power.times(plain).transpose());
        root = null;
      }
      double weight = Math.scalb(1.0, stages) / KNEE;
      plain = plain.plus(1, later);
      weighted = weight <= 1 ? plain : weighted.plus(weight, later);
    }
    return this;
  }

  /** Returns a bound on one state's root sum of squares. */
  public double state(int i) {
    return scale
        * Math.sqrt(
            Math.abs(plain.get(i, i)) + SLACK * Math.abs(plain.get(i, i)) + Double.MIN_NORMAL);
  }

  /** Returns lower and upper bounds on each row's root sum of squares of row·Ā^k·B. */
  public double[][] outputs(BandMatrix rows) {
    double size = Math.max(Norms.max(rows), Double.MIN_NORMAL);
    BandMatrix unit = rows.scaled(1 / size);
    BandMatrix product = unit.times(plain);
    double[] roots = new double[plain.rows()];
    Arrays.setAll(roots, i -> state(i) / scale);
    double[] terms = Norms.absTimes(unit, roots);
    double[][] bounds = new double[2][rows.rows()];
    for (int i = 0; i < rows.rows(); i++) {
      double form = 0;
      for (int j = 0; j < rows.columns(); j++) {
        form += product.get(i, j) * unit.get(i, j);
      }
      double slack = SLACK * terms[i] * terms[i] + Double.MIN_NORMAL;
      bounds[0][i] =
          form > slack && form < Double.POSITIVE_INFINITY
              ? Math.sqrt(form - slack) * size * scale
              : 0;
      bounds[1][i] =
          Double.isFinite(form)
              ? Math.sqrt(Math.abs(form) + slack) * size * scale
              : Double.POSITIVE_INFINITY;
    }
    return bounds;
  }

  /**
   * Returns F with FᵀF at least the weighted Gramian, or null if that overflows. A multiple of I is
   * added, so that what is small under F is also small in the states themselves.
   */
  public @Nullable BandMatrix factor() {
    int m = weighted.rows();
    double mean = IntStream.range(0, m).mapToDouble(i -> weighted.get(i, i)).sum() / m;
    BandMatrix root = Decompositions.cholesky(weighted.plus(mean, BandMatrix.identity(m)));
    return root == null ? null : root.scaled(scale);
  }
}
