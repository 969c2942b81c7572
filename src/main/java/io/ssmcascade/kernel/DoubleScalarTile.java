package io.ssmcascade.kernel;

import java.util.Arrays;

/** The scalar twin of the dense and Toeplitz tiles. It adds the same terms in the same order. */
final class DoubleScalarTile {
  private DoubleScalarTile() {}

  /** Y = [Y +] A·X for a column-major A of any size. */
  static void multiply(
      int rows,
      int depth,
      int n,
      double[] a,
      int aAt,
      int lda,
      double[] x,
      int xAt,
      int ldx,
      double[] y,
      int yAt,
      int ldy,
      boolean add) {
    if (!add) {
      for (int j = 0; j < n; j++) {
        Arrays.fill(y, yAt + j * ldy, yAt + j * ldy + rows, 0);
      }
    }
    int j = 0;
    int whole = rows - rows % 4;
    for (; j + 3 <= n; j += 3) {
      for (int i = 0; i < whole; i += 4) {
        fourByThree(depth, a, aAt + i, lda, x, xAt + j * ldx, ldx, y, yAt + j * ldy + i, ldy);
      }
    }
    for (; j < n; j++) {
      for (int i = 0; i < whole; i += 4) {
        fourByOne(3, depth, a, aAt + i, lda, x, xAt + j * ldx, y, yAt + j * ldy + i);
      }
    }
    if (whole < rows) {
      for (j = 0; j < n; j++) {
        fourByOne(
            rows - whole - 1,
            depth,
            a,
            aAt + whole,
            lda,
            x,
            xAt + j * ldx,
            y,
            yAt + j * ldy + whole);
      }
    }
  }

  private static void fourByThree(
      int depth,
      double[] a,
      int aAt,
      int lda,
      double[] x,
      int xAt,
      int ldx,
      double[] y,
      int yAt,
      int ldy) {
    var s00 = y[yAt];
    var s10 = y[yAt + 1];
    var s20 = y[yAt + 2];
    var s30 = y[yAt + 3];
    var s01 = y[yAt + ldy];
    var s11 = y[yAt + ldy + 1];
    var s21 = y[yAt + ldy + 2];
    var s31 = y[yAt + ldy + 3];
    var s02 = y[yAt + 2 * ldy];
    var s12 = y[yAt + 2 * ldy + 1];
    var s22 = y[yAt + 2 * ldy + 2];
    var s32 = y[yAt + 2 * ldy + 3];
    for (int k = 0, at = aAt; k < depth; k++, at += lda) {
      var x0 = x[xAt + k];
      var x1 = x[xAt + ldx + k];
      var x2 = x[xAt + 2 * ldx + k];
      var left = a[at];
      s00 = Scalar.mulAdd(left, x0, s00);
      s01 = Scalar.mulAdd(left, x1, s01);
      s02 = Scalar.mulAdd(left, x2, s02);
      left = a[at + 1];
      s10 = Scalar.mulAdd(left, x0, s10);
      s11 = Scalar.mulAdd(left, x1, s11);
      s12 = Scalar.mulAdd(left, x2, s12);
      left = a[at + 2];
      s20 = Scalar.mulAdd(left, x0, s20);
      s21 = Scalar.mulAdd(left, x1, s21);
      s22 = Scalar.mulAdd(left, x2, s22);
      left = a[at + 3];
      s30 = Scalar.mulAdd(left, x0, s30);
      s31 = Scalar.mulAdd(left, x1, s31);
      s32 = Scalar.mulAdd(left, x2, s32);
    }
    y[yAt] = s00;
    y[yAt + 1] = s10;
    y[yAt + 2] = s20;
    y[yAt + 3] = s30;
    y[yAt + ldy] = s01;
    y[yAt + ldy + 1] = s11;
    y[yAt + ldy + 2] = s21;
    y[yAt + ldy + 3] = s31;
    y[yAt + 2 * ldy] = s02;
    y[yAt + 2 * ldy + 1] = s12;
    y[yAt + 2 * ldy + 2] = s22;
    y[yAt + 2 * ldy + 3] = s32;
  }

  /** Rows past {@code last} repeat that one, and store the same value again. */
  private static void fourByOne(
      int last, int depth, double[] a, int aAt, int lda, double[] x, int xAt, double[] y, int yAt) {
    int second = Math.min(1, last);
    int third = Math.min(2, last);
    var s0 = y[yAt];
    var s1 = y[yAt + second];
    var s2 = y[yAt + third];
    var s3 = y[yAt + last];
    for (int k = 0, at = aAt; k < depth; k++, at += lda) {
      var right = x[xAt + k];
      s0 = Scalar.mulAdd(a[at], right, s0);
      s1 = Scalar.mulAdd(a[at + second], right, s1);
      s2 = Scalar.mulAdd(a[at + third], right, s2);
      s3 = Scalar.mulAdd(a[at + last], right, s3);
    }
    y[yAt] = s0;
    y[yAt + second] = s1;
    y[yAt + third] = s2;
    y[yAt + last] = s3;
  }
}
