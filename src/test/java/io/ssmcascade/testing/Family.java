package io.ssmcascade.testing;

import java.util.Arrays;
import java.util.Random;

/** Kinds of random state matrix, each with a known spectral radius. */
public enum Family {
  /** Rotations in a dense orthogonal basis. */
  NORMAL,
  /** Lower triangular, and far from normal. */
  TRIANGULAR,
  /** A band of unequal widths, not negative, whose rows sum to the radius. */
  BANDED,
  DIAGONAL,
  /** Rotations along the diagonal. */
  COMPLEX,
  /** Triangular, with smooth entries whose blocks have low rank. */
  SMOOTH;

  public double[][] matrix(int m, double radius, Random random) {
    return switch (this) {
      case NORMAL -> reflected(reflected(rotations(m, radius, random), random), random);
      case TRIANGULAR ->
          Plain.matrix(
              m,
              m,
              (i, j) ->
                  i == j
                      ? eigenvalue(i, 0.7, radius, random)
                      : i > j ? random.nextGaussian() / (m + 1) : 0);
      case BANDED -> band(m, radius, random);
      case DIAGONAL -> Plain.matrix(m, m, (i, j) -> i == j ? eigenvalue(i, 1, radius, random) : 0);
      case COMPLEX -> rotations(m, radius, random);
      case SMOOTH ->
          Plain.matrix(
              m,
              m,
              (i, j) ->
                  i == j ? radius * (1 - 0.5 * i / m) : i > j ? -0.5 / (m + 4.0 * (i - j)) : 0);
    };
  }

  private static double eigenvalue(int i, double spread, double radius, Random random) {
    return i == 0 ? radius : radius * random.nextDouble(-spread, spread);
  }

  private static double[][] rotations(int m, double radius, Random random) {
    double[][] a = new double[m][m];
    for (int i = 0; i < m; i += 2) {
      double size = i == 0 ? radius : radius * random.nextDouble(0.8, 1);
      double angle = i + 1 < m ? random.nextDouble(3) : 0;
      a[i][i] = size * Math.cos(angle);
      if (i + 1 < m) {
        a[i + 1][i + 1] = a[i][i];
        a[i + 1][i] = size * Math.sin(angle);
        a[i][i + 1] = -a[i + 1][i];
      }
    }
    return a;
  }

  static double[][] reflected(double[][] a, Random random) {
    int m = a.length;
    double[] v = random.doubles(m, -1, 1).toArray();
    double square = Math.pow(Plain.norm(v), 2);
    double[][] mirror = Plain.matrix(m, m, (i, j) -> (i == j ? 1 : 0) - 2 * v[i] * v[j] / square);
    return Plain.times(Plain.times(mirror, a), mirror);
  }

  private static double[][] band(int m, double radius, Random random) {
    int lower = random.nextInt(4);
    int upper = random.nextInt(3);
    double[][] a =
        Plain.matrix(
            m,
            m,
            (i, j) -> i - j > lower || j - i > upper ? 0 : (i == j ? 3 : 0) + random.nextDouble());
    for (double[] row : a) {
      double sum = Arrays.stream(row).sum();
      Arrays.setAll(row, j -> row[j] * radius / sum);
    }
    return a;
  }
}
