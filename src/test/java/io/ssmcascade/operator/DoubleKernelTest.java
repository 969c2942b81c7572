package io.ssmcascade.operator;

import static io.ssmcascade.testing.Checks.assertClose;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.ssmcascade.VectorPath;
import io.ssmcascade.kernel.DoubleKernels;
import io.ssmcascade.testing.DoubleValues;
import io.ssmcascade.testing.Family;
import io.ssmcascade.testing.Model;
import io.ssmcascade.testing.NaiveSum;
import io.ssmcascade.testing.Plain;
import io.ssmcascade.testing.Sizes;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

/** Each kernel against the naive product. CI runs these at every vector width. */
class DoubleKernelTest {
  @Property(seed = "1", tries = 250)
  void denseProductsMatchTheNaiveSumAndSpareTheGuardCells(@ForAll long seed) {
    DoubleProduct.dense(new Random(seed)).check();
  }

  @Property(seed = "6", tries = 60)
  void matricesOfOneVectorSquareMatchTheNaiveSum(@ForAll long seed) {
    DoubleProduct.square(new Random(seed)).check();
  }

  @Property(seed = "7", tries = 60)
  void lowMatricesOfAFixedDepthMatchTheNaiveSum(@ForAll long seed) {
    DoubleProduct.low(new Random(seed)).check();
  }

  /**
   * From 5 MiB on, a product may prefetch. The arrays end with the blocks, and X's gaps are NaN.
   */
  @Test
  void productsTooLongForTheCacheMatchTheNaiveSum() {
    Random random = new Random(8);
    for (int[] size : new int[][] {{70, 57, -1}, {70, 57, 0}, {41, 98, 49}}) {
      int rows = size[0];
      int depth = size[1];
      int n = (5 << 20) / ((rows + depth) * Double.BYTES) + 1 + size[2];
      int ldx = depth + 3;
      int ldy = rows + 1;
      double[] a = DoubleValues.noise(rows * depth, random);
      double[] x =
          DoubleValues.of(n * ldx - 3, i -> i % ldx < depth ? random.nextGaussian() : Double.NaN);
      double[] packed = new double[n * ldy - 1];
      double[] inPlace = packed.clone();
      DoubleOperator.of(Matrix.of(rows, depth, (i, j) -> a[i + j * rows]), Form.DENSE, 0)
          .multiplyAdd(x, 0, ldx, packed, 0, ldy, n);
      DoubleProducts.multiplyAdd(rows, depth, a, 0, rows, x, 0, ldx, inPlace, 0, ldy, n);

      for (int at = 0; at < packed.length; at++) {
        double sum = 0;
        double magnitudes = 0;
        for (int k = 0; k < depth && at % ldy < rows; k++) {
          double left = a[at % ldy + k * rows];
          double term = left * x[at / ldy * ldx + k];
          sum += term;
          magnitudes += Math.abs(term);
        }
        // Ours and the oracle's are each within (depth + 2) half-units of the magnitudes.
        double allowed = (depth + 2) * DoubleValues.ULP * magnitudes;
        assertEquals(sum, packed[at], allowed);
        assertEquals(sum, inPlace[at], allowed);
      }
    }
  }

  @Property(seed = "2", tries = 200)
  void bandsInLapackStorageMatchTheNaiveSum(@ForAll long seed) {
    DoubleProduct.banded(new Random(seed)).check();
  }

  @Property(seed = "3", tries = 80)
  void realAndComplexDiagonalsMatchTheNaiveSum(@ForAll long seed) {
    DoubleProduct.diagonal(new Random(seed)).check();
  }

  @Property(seed = "3", tries = 40)
  void oneBlockAloneMatchesTheNaiveSum(@ForAll long seed) {
    Random random = new Random(seed);
    Matrix a = Matrix.of(2, 2, (i, j) -> random.nextGaussian());
    DoubleOperator operator = DoubleOperator.of(a);
    assertEquals(Form.DIAGONAL, operator.form());
    new DoubleProduct(a, operator, DoubleProduct.columnsFor(random), random).check();
  }

  @Property(seed = "4", tries = 60)
  void passesGiveTheWindowedSumInPlaceFusedOrOneByOne(@ForAll long seed) {
    Random random = new Random(seed);
    int m = Sizes.upTo(34, random);
    int length = Sizes.upTo(400, random);
    int stages = random.nextInt(1, 10);
    int ld = m + random.nextInt(3);
    var a =
        Family.values()[random.nextInt(Family.values().length)].matrix(
            m, random.nextDouble(0.9, 1.005), random);
    var identity = Plain.identity(m);
    NaiveSum oracle =
        new NaiveSum(
            new Model(a, identity, identity, Plain.matrix(m, m, (i, j) -> 0), false),
            Math.min(length, 1 << stages));
    double[] before = DoubleValues.noise(5 + ld * length + 5, random);
    DoublePowers powers = DoublePowers.of(Matrix.of(a), stages);
    double[] fused = before.clone();
    double[] single = before.clone();
    powers.passes(fused, 5, ld, length);
    for (int stage = 0; stage < stages; stage++) {
      powers.pass(stage, single, 5, ld, length);
    }

    assertArrayEquals(single, fused);
    var expected = oracle.apply(DoubleValues.of(m * length, i -> before[5 + i / m * ld + i % m]));
    assertClose(
        expected,
        DoubleValues.of(m * length, i -> fused[5 + i / m * ld + i % m]),
        oracle.rounding(DoubleValues.ULP),
        m);
    for (int i = 0; i < before.length; i++) {
      if (i < 5 || i >= 5 + ld * length || (i - 5) % ld >= m) {
        assertEquals(before[i], fused[i], "guard cell");
      }
    }
  }

  @Property(seed = "5", tries = 100)
  void theSearchForNonFiniteValuesStopsAtTheFirst(@ForAll long seed) {
    Random random = new Random(seed);
    int count = Sizes.upTo(3000, random);
    int first = Math.min(count, Sizes.upTo(3000, random) - 1);
    double[] x =
        DoubleValues.of(count + 9, i -> i < 4 || i == count + 4 ? Double.NaN : Double.MAX_VALUE);
    x[4 + first] = random.nextBoolean() ? Double.NaN : Double.NEGATIVE_INFINITY;
    assertEquals(first, DoubleKernels.finitePrefix(x, 4, count));
  }

  @Test
  void productsAreFusedExactlyWhereThePathSaysSo() {
    // (1 + e)(1 − e) − 1 is −e² if fused, and 0 if the product is rounded first.
    var e = Math.ulp((double) 1);
    int m = 72;
    Matrix tridiagonal = Matrix.banded(m, m, 1, 1, (i, j) -> 1 + e);
    Matrix real = Matrix.banded(m, m, 0, 0, (i, j) -> 1 + e);
    var parts = Plain.widen(DoubleValues.of(m / 2, i -> 1 + e));
    Matrix complex = Matrix.complexDiagonal(parts, parts);
    for (DoubleOperator a :
        List.of(
            DoubleOperator.of(tridiagonal, Form.DENSE, 0),
            DoubleOperator.of(tridiagonal, Form.BANDED, 0),
            DoubleOperator.of(real, Form.BANDED, 0),
            DoubleOperator.of(complex, Form.DIAGONAL, 0))) {
      Matrix entries = Matrix.of(a);
      double[] y = DoubleValues.of(m, i -> -Math.signum(entries.get(i, 32)));
      double[] expected = DoubleValues.of(m, i -> VectorPath.usesFma() ? y[i] * e * e : 0);
      a.multiplyAdd(DoubleValues.of(m, j -> j == 32 ? 1 - e : 0), y);
      assertClose(Plain.widen(expected), y, 0, a);
    }
  }

  @Test
  void subnormalEntriesAreFlushedOnlyBesideFarLargerOnes() {
    var tiny = Double.MIN_NORMAL / 2;
    for (Form form : List.of(Form.DENSE, Form.BANDED, Form.DIAGONAL)) {
      for (var first : new double[] {1, Double.MIN_NORMAL}) {
        Matrix a =
            Matrix.banded(3, 3, 0, 0, (i, j) -> i == 0 ? first : i == 1 ? tiny : Double.MIN_NORMAL);
        double[] y = new double[3];
        DoubleOperator.of(a, form, 0).multiplyAdd(new double[] {1, 1, 1}, y);
        assertArrayEquals(
            new double[] {first, first == 1 ? 0 : tiny, Double.MIN_NORMAL}, y, form::name);
      }
    }
  }

  @Test
  void thePathIsTheOneThatTheFlagsAskFor() {
    String asked = System.getProperty("cascade.vectorBits");
    assumeTrue(asked != null, "no width is forced");
    assumeTrue(
        !VectorPath.describe().contains("not one of their widths"), "this processor lacks it");
    assertEquals(Integer.parseInt(asked), VectorPath.bits());
  }

  @Property(seed = "7", tries = 300)
  void oneOffAndOverwritingProductsMatchTheNaiveSum(@ForAll long seed) {
    Random random = new Random(seed);
    int height = Sizes.upTo(130, random) - 1;
    int depth = Sizes.upTo(random.nextInt(4) == 0 ? 300 : 40, random) - 1;
    int count = Sizes.upTo(random.nextInt(8) == 0 ? 200 : 20, random);
    boolean transposed = random.nextBoolean();
    int rows = transposed ? depth : height;
    int columns = transposed ? height : depth;
    int lda = rows + random.nextInt(1, 4);
    double[] a =
        DoubleValues.of(
            2 + lda * columns,
            i -> i < 2 || (i - 2) % lda >= rows ? Double.NaN : random.nextGaussian() % 1);
    double[] x = DoubleValues.noise(1 + depth * count, random);
    int ldy = height + 2;
    int kind = random.nextInt(3);
    double[] y = DoubleValues.of(ldy * count, i -> i % ldy >= height || kind == 0 ? 1 : Double.NaN);
    Matrix stored = Matrix.dense(rows, columns, a, 2, lda);
    Matrix applied = transposed ? stored.transpose() : stored;
    if (kind == 2) {
      DoubleOperator.of(applied).multiplyInto(x, 1, depth, y, 0, ldy, count);
    } else if (kind == 1 && transposed) {
      DoubleProducts.multiplyTransposed(rows, columns, a, 2, lda, x, 1, depth, y, 0, ldy, count);
    } else if (kind == 1) {
      DoubleProducts.multiply(rows, columns, a, 2, lda, x, 1, depth, y, 0, ldy, count);
    } else if (transposed) {
      DoubleProducts.multiplyAddTransposed(rows, columns, a, 2, lda, x, 1, depth, y, 0, ldy, count);
    } else {
      DoubleProducts.multiplyAdd(rows, columns, a, 2, lda, x, 1, depth, y, 0, ldy, count);
    }
    for (int at = 0; at < y.length; at++) {
      int i = at % ldy;
      double sum = i >= height || kind == 0 ? 1 : 0;
      double size = 1;
      for (int k = 0; i < height && k < depth; k++) {
        double term =
            (transposed ? stored.get(k, i) : stored.get(i, k)) * x[1 + at / ldy * depth + k];
        sum += term;
        size += Math.abs(term);
      }
      assertEquals(sum, y[at], (depth + 2) * DoubleValues.ULP * size);
    }
  }
}
