package io.ssmcascade.sparse;

import static io.ssmcascade.testing.Checks.assertAtMost;

import io.ssmcascade.matrix.Matrices;
import io.ssmcascade.operator.Matrix;
import io.ssmcascade.testing.Grids;
import io.ssmcascade.testing.Plain;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The factors stay sparse and solve their equations. The counts that they are held to are those of
 * SuperLU, as SciPy's {@code splu} gives them for the same matrices.
 */
class SparseLuTest {
  private static void assertFactors(Grids.Entries a, int masses, double step, long mostEntries) {
    int m = a.size();
    Matrix e = Matrix.banded(m, m, 0, 0, (i, j) -> i < masses ? 1 : 0);
    Pencil pencil = new Pencil(Matrices.sparse(e), Matrices.sparse(a.matrix()), 1, step, false);
    SparseLu lu = pencil.factors();
    assertAtMost((double) mostEntries, (double) lu.count(), "entries");

    double[] b = new Random(1).doubles(m, -1, 1).toArray();
    double[] x = b.clone();
    lu.solve(x, new double[m]);
    double[] rates = a.times(x);
    double[] left = new double[m];
    Arrays.setAll(left, i -> (i < masses ? x[i] : 0) - step * rates[i]);
    // A backward error of m roundings, which leaves room for little growth.
    double terms = pencil.left().spectralBound() * Plain.max(x);
    assertAtMost(m * Math.ulp(terms), Plain.distance(b, left), "residual");
  }

  @ParameterizedTest
  @CsvSource({"20, 1e-5, 73518", "20, 0.1, 75724", "40, 1e-3, 479255"})
  void aSaddlePointFillsInNoMoreThanTwiceAsMuch(int side, double step, long superLu) {
    assertFactors(Grids.stokes(side), Grids.velocities(side), step, 2 * superLu);
  }

  @Test
  void aPlateKeepsItsSymmetricOrder() {
    assertFactors(Grids.plate(64, 1), 64 * 64, 1e-3, 220_624);
  }
}
