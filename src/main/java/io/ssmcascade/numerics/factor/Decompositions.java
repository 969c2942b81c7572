package io.ssmcascade.numerics.factor;

import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.numerics.Norms;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.decomposition.hessenberg.HessenbergSimilarDecomposition_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.jspecify.annotations.Nullable;

/** Dense decompositions, from EJML. */
public final class Decompositions {
  /** A = left · diag(values) · rightᵀ, with the values in descending order. */
  public static final class Svd {
    public final BandMatrix left;
    public final double[] values;
    public final BandMatrix right;

    private Svd(BandMatrix left, double[] values, BandMatrix right) {
      this.left = left;
      this.values = values;
      this.right = right;
    }

    /** Returns the least rank that drops at most {@code budget} in the Frobenius norm. */
    public int rank(double budget) {
      int rank = values.length;
      double dropped = 0;
      while (rank > 0 && Math.hypot(dropped, values[rank - 1]) <= budget) {
        dropped = Math.hypot(dropped, values[--rank]);
      }
      return rank;
    }

    /** Returns the Frobenius norm of what this rank drops. */
    public double dropped(int rank) {
      double dropped = 0;
      for (int i = values.length - 1; i >= rank; i--) {
        dropped = Math.hypot(dropped, values[i]);
      }
      return dropped;
    }
  }

  private Decompositions() {}

  /** Returns the thin SVD. A factor that is not asked for comes back with no columns. */
  public static Svd svd(BandMatrix a, boolean needLeft, boolean needRight) {
    int count = Math.min(a.rows(), a.columns());
    double max = Norms.max(a);
    if (max == 0) {
      BandMatrix.Formula identity = (i, j) -> i == j ? 1 : 0;
      return new Svd(
          BandMatrix.of(a.rows(), needLeft ? count : 0, identity),
          new double[count],
          BandMatrix.of(a.columns(), needRight ? count : 0, identity));
    }
    double scale = Math.scalb(1.0, Math.max(-1000, Math.getExponent(max)));
    DMatrixRMaj scaled = toEjml(a.scaled(1 / scale));
    if (!needLeft && a.rows() > a.columns()) {
      // R has the same values and right vectors, and is quicker to reduce.
      var qr = DecompositionFactory_DDRM.qr(a.rows(), a.columns());
      qr.decompose(scaled);
      scaled = qr.getR(null, true);
    }
    var svd = DecompositionFactory_DDRM.svd(scaled.numRows, a.columns(), needLeft, needRight, true);
    require(svd.decompose(scaled), "singular value");
    double[] raw = svd.getSingularValues();
    int[] order =
        IntStream.range(0, count)
            .boxed()
            .sorted(Comparator.comparingDouble(i -> -raw[i]))
            .mapToInt(i -> i)
            .toArray();
    return new Svd(
        needLeft ? columns(svd.getU(null, false), order) : new BandMatrix(a.rows(), 0),
        Arrays.stream(order).mapToDouble(i -> raw[i] * scale).toArray(),
        needRight ? columns(svd.getV(null, false), order) : new BandMatrix(a.columns(), 0));
  }

  public static double spectralNorm(BandMatrix a) {
    return Norms.max(svd(a, false, false).values);
  }

  /** Returns the orthogonal factor of a QR decomposition: thin, or square. */
  public static BandMatrix orthogonal(BandMatrix a, boolean thin) {
    // The pivot-free factorization reports a zero column, but its Q is orthogonal all the same.
    var qr = DecompositionFactory_DDRM.qr(a.rows(), a.columns());
    qr.decompose(toEjml(a));
    return fromEjml(qr.getQ(null, thin));
  }

  /** Returns R with RᵀR = A, or null if A is not positive definite. */
  public static @Nullable BandMatrix cholesky(BandMatrix a) {
    var cholesky = DecompositionFactory_DDRM.chol(a.rows(), false);
    return a.isFinite() && cholesky.decompose(toEjml(a)) ? fromEjml(cholesky.getT(null)) : null;
  }

  /** Returns the eigenvalues of a symmetric matrix, in ascending order. */
  public static double[] eigenvalues(BandMatrix symmetric) {
    var eigen = DecompositionFactory_DDRM.eig(symmetric.rows(), false, true);
    // The iteration stops relative to the diagonal, so a cluster at zero must be moved away.
    double shift = 2 * Norms.infinity(symmetric);
    require(
        eigen.decompose(toEjml(symmetric.plus(shift, BandMatrix.identity(symmetric.rows())))),
        "eigenvalue");
    return IntStream.range(0, symmetric.rows())
        .mapToDouble(i -> eigen.getEigenvalue(i).real - shift)
        .sorted()
        .toArray();
  }

  /** Returns an orthogonal Q for which QᵀAQ is upper Hessenberg. */
  public static BandMatrix hessenbergBasis(BandMatrix a) {
    var hessenberg = new HessenbergSimilarDecomposition_DDRM(a.rows());
    require(hessenberg.decompose(toEjml(a)), "Hessenberg");
    return fromEjml(hessenberg.getQ(null));
  }

  static DMatrixRMaj toEjml(BandMatrix a) {
    return DMatrixRMaj.wrap(
        a.rows(), a.columns(), a.transpose().block(0, 0, a.columns(), a.rows()).data());
  }

  static BandMatrix fromEjml(DMatrixRMaj a) {
    return BandMatrix.of(a.numRows, a.numCols, a::unsafe_get);
  }

  private static BandMatrix columns(DMatrixRMaj a, int[] order) {
    return BandMatrix.of(a.numRows, order.length, (i, j) -> a.unsafe_get(i, order[j]));
  }

  private static void require(boolean converged, String name) {
    if (!converged) {
      throw new ArithmeticException("the " + name + " decomposition did not converge");
    }
  }
}
