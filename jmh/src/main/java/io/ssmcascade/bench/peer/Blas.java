package io.ssmcascade.bench.peer;

import com.sun.jna.NativeLibrary;
import dev.ludovic.netlib.blas.BLAS;
import dev.ludovic.netlib.blas.JavaBLAS;
import io.ssmcascade.bench.measure.MissingPeer;
import org.bytedeco.javacpp.DoublePointer;
import org.bytedeco.javacpp.FloatPointer;
import org.bytedeco.javacpp.Loader;
import org.bytedeco.openblas.global.openblas_nolapack;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.FMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.CommonOps_FDRM;

/** Y += A·X in OpenBLAS, netlib and EJML, whose names for float and double differ. */
public final class Blas {
  private static final int COLUMN_MAJOR = 102;
  private static final int PLAIN = 111;

  private Blas() {}

  /** Loads OpenBLAS, and returns its version and the kernel that it picked. */
  public static String openBlas() {
    try {
      // The full build is a second copy of this library, and two copies mix up their buffers.
      Loader.load(openblas_nolapack.class);
      NativeLibrary library =
          NativeLibrary.getInstance(Loader.getLoadedLibraries().get("openblas_nolapack@.0"));
      return library.getFunction("openblas_get_config").invokeString(new Object[0], false);
    } catch (LinkageError | NullPointerException e) {
      throw new MissingPeer(
          "set native.platform in jmh/pom.xml to this machine's JavaCPP classifier");
    }
  }

  static void gemm(int m, int n, DoublePointer a, DoublePointer x, DoublePointer y) {
    if (n == 1) {
      openblas_nolapack.cblas_dgemv(COLUMN_MAJOR, PLAIN, m, m, 1, a, m, x, 1, 1, y, 1);
    } else {
      openblas_nolapack.cblas_dgemm(COLUMN_MAJOR, PLAIN, PLAIN, m, n, m, 1, a, m, x, m, 1, y, m);
    }
  }

  static void gemm(int m, int n, FloatPointer a, FloatPointer x, FloatPointer y) {
    if (n == 1) {
      openblas_nolapack.cblas_sgemv(COLUMN_MAJOR, PLAIN, m, m, 1, a, m, x, 1, 1, y, 1);
    } else {
      openblas_nolapack.cblas_sgemm(COLUMN_MAJOR, PLAIN, PLAIN, m, n, m, 1, a, m, x, m, 1, y, m);
    }
  }

  static void gbmv(int m, int half, DoublePointer a, DoublePointer x, DoublePointer y) {
    openblas_nolapack.cblas_dgbmv(
        COLUMN_MAJOR, PLAIN, m, m, half, half, 1, a, 2 * half + 1, x, 1, 1, y, 1);
  }

  static void gbmv(int m, int half, FloatPointer a, FloatPointer x, FloatPointer y) {
    openblas_nolapack.cblas_sgbmv(
        COLUMN_MAJOR, PLAIN, m, m, half, half, 1, a, 2 * half + 1, x, 1, 1, y, 1);
  }

  private static BLAS vectorBlas() {
    BLAS blas = JavaBLAS.getInstance();
    if (!blas.getClass().getSimpleName().equals("VectorBLAS")) {
      throw new MissingPeer("use a JDK on which netlib loads the Vector API");
    }
    return blas;
  }

  static Runnable netlib(int m, int n, double[] a, double[] x, double[] y) {
    BLAS blas = vectorBlas();
    return n == 1
        ? () -> blas.dgemv("N", m, m, 1, a, m, x, 1, 1, y, 1)
        : () -> blas.dgemm("N", "N", m, n, m, 1, a, m, x, m, 1, y, m);
  }

  static Runnable netlib(int m, int n, float[] a, float[] x, float[] y) {
    BLAS blas = vectorBlas();
    return n == 1
        ? () -> blas.sgemv("N", m, m, 1, a, m, x, 1, 1, y, 1)
        : () -> blas.sgemm("N", "N", m, n, m, 1, a, m, x, m, 1, y, m);
  }

  /** EJML is row-major, so it computes the transpose, Yᵀ += Xᵀ·Aᵀ. */
  static Runnable ejml(int m, int n, double[] a, double[] x, double[] y) {
    DMatrixRMaj left = DMatrixRMaj.wrap(n, m, x);
    DMatrixRMaj right = DMatrixRMaj.wrap(m, m, a);
    DMatrixRMaj sum = DMatrixRMaj.wrap(n, m, y);
    return () -> CommonOps_DDRM.multAdd(left, right, sum);
  }

  static Runnable ejml(int m, int n, float[] a, float[] x, float[] y) {
    FMatrixRMaj left = FMatrixRMaj.wrap(n, m, x);
    FMatrixRMaj right = FMatrixRMaj.wrap(m, m, a);
    FMatrixRMaj sum = FMatrixRMaj.wrap(n, m, y);
    return () -> CommonOps_FDRM.multAdd(left, right, sum);
  }
}
