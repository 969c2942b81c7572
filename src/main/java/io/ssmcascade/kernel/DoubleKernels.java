package io.ssmcascade.kernel;

/** The inner loops. This class is the scalar path, and {@link DoubleVectorKernels} overrides it. */
public class DoubleKernels {
  static final int LANES = Platform.lanes(Double.BYTES);

  private static final class Active {
    static final DoubleKernels KERNELS =
        Platform.BITS == 0 ? new DoubleKernels() : DoubleVectorKernels.create();
  }

  DoubleKernels() {}

  /** Returns the kernels that this JVM runs. */
  public static DoubleKernels active() {
    return Active.KERNELS;
  }

  /** As {@link DoubleTile#multiply}, for a panel {@code vectors} high and any number of columns. */
  void panel(
      int vectors,
      int depth,
      int n,
      double[] a,
      int aAt,
      double[] x,
      int xAt,
      int ldx,
      double[] y,
      int yAt,
      int ldy,
      int last,
      boolean add) {
    for (int j = 0; j < n; j++) {
      for (int v = 0; v < vectors; v++) {
        int row = v == vectors - 1 ? last : v * LANES;
        int done = v * LANES - row;
        fourRows(
            depth,
            a,
            aAt + v * LANES,
            vectors * LANES,
            x,
            xAt + j * ldx,
            y,
            yAt + j * ldy + row,
            done,
            add);
      }
    }
  }

  /** Four independent chains. The first {@code done} rows belong to the previous call. */
  private static void fourRows(
      int depth,
      double[] a,
      int aAt,
      int lda,
      double[] x,
      int xAt,
      double[] y,
      int yAt,
      int done,
      boolean add) {
    var s0 = add ? y[yAt] : 0;
    var s1 = add ? y[yAt + 1] : 0;
    var s2 = add ? y[yAt + 2] : 0;
    var s3 = add ? y[yAt + 3] : 0;
    for (int k = 0, at = aAt; k < depth; k++, at += lda) {
      var right = x[xAt + k];
      s0 = Scalar.multiplyAdd(a[at], right, s0);
      s1 = Scalar.multiplyAdd(a[at + 1], right, s1);
      s2 = Scalar.multiplyAdd(a[at + 2], right, s2);
      s3 = Scalar.multiplyAdd(a[at + 3], right, s3);
    }
    y[yAt] = done > 0 ? y[yAt] : s0;
    y[yAt + 1] = done > 1 ? y[yAt + 1] : s1;
    y[yAt + 2] = done > 2 ? y[yAt + 2] : s2;
    y[yAt + 3] = s3;
  }

  /** Adds to each of {@code n} entries of Y the dot product of one row of A and a column of X. */
  void dots(
      int depth,
      int n,
      double[] a,
      int aAt,
      double[] x,
      int xAt,
      int ldx,
      double[] y,
      int yAt,
      int ldy) {
    for (int j = 0; j < n; j++) {
      var sum = y[yAt + j * ldy];
      for (int k = 0; k < depth; k++) {
        sum = Scalar.multiplyAdd(a[aAt + k], x[xAt + j * ldx + k], sum);
      }
      y[yAt + j * ldy] = sum;
    }
  }

  /** y += A·x for an m × m band stored by diagonals: entry (i, i + d − lower) is a[d·m + i]. */
  public void band(
      int m, int lower, int upper, double[] a, double[] x, int xAt, double[] y, int yAt) {
    bandRows(0, m, m, lower, upper, a, x, xAt, y, yAt);
  }

  static void bandRows(
      int from,
      int to,
      int m,
      int lower,
      int upper,
      double[] a,
      double[] x,
      int xAt,
      double[] y,
      int yAt) {
    for (int i = from; i < to; i++) {
      var sum = y[yAt + i];
      for (int k = Math.max(0, i - lower); k <= Math.min(m - 1, i + upper); k++) {
        sum = Scalar.multiplyAdd(a[(k - i + lower) * m + i], x[xAt + k], sum);
      }
      y[yAt + i] = sum;
    }
  }

  /** y += A·x for 2 × 2 blocks: entry (i, i) is a[i], and entry (i, i xor 1) is a[m + i]. */
  public void pairs(int m, double[] a, double[] x, int xAt, double[] y, int yAt) {
    pairRows(0, m, a, x, xAt, y, yAt);
  }

  static void pairRows(int from, int m, double[] a, double[] x, int xAt, double[] y, int yAt) {
    for (int i = from; i < m; i++) {
      var sum = Scalar.multiplyAdd(a[i], x[xAt + i], y[yAt + i]);
      y[yAt + i] = (i ^ 1) < m ? Scalar.multiplyAdd(a[m + i], x[xAt + (i ^ 1)], sum) : sum;
    }
  }

  /** Returns how many of the {@code count} values from {@code at} precede a NaN or an infinity. */
  public int finitePrefix(double[] x, int at, int count) {
    int i = 0;
    while (i < count && Double.isFinite(x[at + i])) {
      i++;
    }
    return i;
  }
}
