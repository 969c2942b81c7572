package io.ssmcascade.testing;

import io.ssmcascade.model.Discretization;
import java.util.Random;

/** The systems that people really have, most of them in a bad basis or in uneven units. */
public enum Practice {
  COMPANION,
  BIQUADS,
  ANALOG,
  JORDAN,
  OBSERVER,
  SCALED;

  /** Draws one. Rounding its entries may have made it unstable. */
  public Model draw(Random random) {
    return switch (this) {
      case COMPANION -> Design.draw(random).companion();
      case BIQUADS -> Design.draw(random).series();
      case ANALOG ->
          Model.of(
              Design.analog(random.nextInt(2, 31), 1000 * Math.pow(10, random.nextDouble()))
                  .discretize(
                      random.nextBoolean() ? Discretization.ZOH : Discretization.BILINEAR,
                      1 / 48_000.0));
      case JORDAN -> jordan(random);
      case OBSERVER -> observer(random);
      case SCALED ->
          scaled(
              Model.around(
                  Family.NORMAL.matrix(random.nextInt(2, 40), 0.995, random), 1, 1, random),
              random);
    };
  }

  private static Model jordan(Random random) {
    int m = random.nextInt(2, 7);
    double pole = 1 - Math.pow(10, -random.nextDouble(0.5, 2.5));
    double[][] block = Plain.matrix(m, m, (i, j) -> i == j ? pole : j == i + 1 ? 1 : 0);
    return Model.around(Family.reflected(Family.reflected(block, random), random), 1, 1, random);
  }

  /** A chain of sums under state feedback, which reads the estimate of a Luenberger observer. */
  private static Model observer(Random random) {
    int n = random.nextInt(2, 5);
    double step = Math.pow(10, -random.nextDouble(1, 3));
    double[] control = {1};
    double[] estimate = {1};
    for (int k = 0; k < n; k++) {
      control = Design.convolve(control, new double[] {1, random.nextDouble(1, 3)});
      estimate = Design.convolve(estimate, new double[] {1, random.nextDouble(5, 9)});
    }
    double[][] a = new double[2 * n][2 * n];
    for (int i = 0; i < 2 * n; i++) {
      a[i][i] = 1;
      if (i % n < n - 1) {
        a[i][i + 1] = step;
      }
    }
    for (int k = 0; k < n; k++) {
      a[n - 1][n + k] -= step * control[n - k];
      a[2 * n - 1][n + k] -= step * control[n - k];
      a[n + k][0] += step * estimate[k + 1];
      a[n + k][n] -= step * estimate[k + 1];
    }
    return Model.around(a, 1, 1, random);
  }

  /** Returns the same system with each state in a unit from 1e-8 to 1e8. */
  public static Model scaled(Model model, Random random) {
    double[] units = random.doubles(model.m(), -8, 8).map(e -> Math.pow(10, e)).toArray();
    return new Model(
        Plain.matrix(model.m(), model.m(), (i, j) -> model.a()[i][j] * units[j] / units[i]),
        Plain.matrix(model.m(), model.p(), (i, j) -> model.b()[i][j] / units[i]),
        Plain.matrix(model.q(), model.m(), (i, j) -> model.c()[i][j] * units[j]),
        model.d(),
        model.outputFirst());
  }
}
