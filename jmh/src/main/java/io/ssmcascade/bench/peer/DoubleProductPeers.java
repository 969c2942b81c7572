package io.ssmcascade.bench.peer;

import io.ssmcascade.bench.measure.Contender;
import io.ssmcascade.operator.Matrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.bytedeco.javacpp.DoublePointer;
import org.bytedeco.javacpp.Pointer;

/** The peers of the kernels. Each has arrays of its own. */
public final class DoubleProductPeers {
  /** Columns in one gemm of a pass: at m = 100, anything from 256 to 8,192 is as fast. */
  private static final int PASS_COLUMNS = 512;

  private DoubleProductPeers() {}

  private interface Call {
    void run(DoubleNative a, DoubleNative x, DoubleNative y);
  }

  private static Contender offHeap(double[] entries, double[] x, int outputs, Call call) {
    DoubleNative a = new DoubleNative(entries);
    DoubleNative in = new DoubleNative(x);
    DoubleNative y = new DoubleNative(outputs);
    return Contender.of(() -> y.set(new double[outputs]), () -> call.run(a, in, y), y.answer());
  }

  /** Returns gemm, or gemv for one column. */
  public static Contender openBlas(Matrix matrix, double[] block) {
    Blas.openBlas();
    int m = matrix.rows();
    return offHeap(
        DoubleNative.columns(matrix),
        block,
        block.length,
        (a, x, y) -> Blas.gemm(m, block.length / m, a.pointer(), x.pointer(), y.pointer()));
  }

  /**
   * Returns libxsmm at its best width, on arrays that start 16 bytes into a line, as Java's may.
   */
  public static Contender xsmm(Matrix matrix, double[] block) {
    int m = matrix.rows();
    int skip = 16 / Double.BYTES;
    double[] shifted = new double[skip + block.length];
    System.arraycopy(block, 0, shifted, skip, block.length);
    DoubleNative a = new DoubleNative(DoubleNative.columns(matrix));
    DoubleNative x = new DoubleNative(shifted);
    DoubleNative y = new DoubleNative(shifted.length);
    var apply = Driver.XSMM.function(Double.TYPE, "xsmm_apply");
    List<Contender> choices = new ArrayList<>();
    for (int width : new int[] {16, 32, 64, 128}) {
      long kernel =
          Driver.XSMM.function(Double.TYPE, "xsmm_new").invokeLong(new Object[] {m, width});
      choices.add(
          Contender.of(
                  () -> y.set(new double[shifted.length]),
                  () ->
                      apply.invokeVoid(
                          new Object[] {
                            kernel,
                            m,
                            width,
                            block.length / m,
                            a.address(),
                            x.address() + 16,
                            y.address() + 16
                          }),
                  new Contender.Answer(
                      block.length, i -> y.answer().value().applyAsDouble(skip + i)))
              .noting(width + " columns a call"));
    }
    return DoubleOverlapSave.fastest(choices);
  }

  public static Contender gbmv(Matrix matrix, double[] column) {
    Blas.openBlas();
    int half = matrix.lower();
    return offHeap(
        DoubleNative.band(matrix),
        column,
        column.length,
        (a, x, y) -> Blas.gbmv(column.length, half, a.pointer(), x.pointer(), y.pointer()));
  }

  /** Returns our tile in C intrinsics, for a matrix four 512-bit vectors high. */
  public static Contender tile(Matrix matrix, double[] block) {
    var tile = Driver.TILE.function(Double.TYPE, "tile");
    int n = block.length / matrix.columns();
    return offHeap(
        DoubleNative.columns(matrix),
        block,
        matrix.rows() * n,
        (a, x, y) ->
            tile.invokeVoid(
                new Object[] {matrix.columns(), n, a.address(), x.address(), y.address()}));
  }

  public static Contender netlib(Matrix a, double[] x) {
    double[] y = new double[x.length];
    return Contender.of(
        () -> Arrays.fill(y, 0),
        Blas.netlib(a.rows(), x.length / a.rows(), DoubleNative.columns(a), x, y),
        DoubleNative.answer(y));
  }

  public static Contender ejml(Matrix a, double[] x) {
    double[] y = new double[x.length];
    return Contender.of(
        () -> Arrays.fill(y, 0),
        Blas.ejml(a.rows(), x.length / a.rows(), DoubleNative.columns(a), x, y),
        DoubleNative.answer(y));
  }

  /** Returns the passes on gemm, in place from right to left, after a copy of the input. */
  public static Contender passes(List<Matrix> powers, double[] input) {
    Blas.openBlas();
    int m = powers.get(0).rows();
    List<DoubleNative> packed =
        powers.stream().map(DoubleNative::columns).map(DoubleNative::new).toList();
    DoubleNative v = new DoubleNative(input.length);
    DoubleNative copy = new DoubleNative(m * PASS_COLUMNS);
    Runnable job =
        () -> {
          v.set(input);
          for (int stage = 0; stage < packed.size(); stage++) {
            int shift = 1 << stage;
            for (int end = input.length / m; end > shift; end -= PASS_COLUMNS) {
              int n = Math.min(PASS_COLUMNS, end - shift);
              DoublePointer source = v.pointer().getPointer((long) (end - n - shift) * m);
              if (shift < n) {
                Pointer.memcpy(copy.pointer(), source, (long) n * m * Double.BYTES);
                source = copy.pointer();
              }
              Blas.gemm(
                  m,
                  n,
                  packed.get(stage).pointer(),
                  source,
                  v.pointer().getPointer((long) (end - n) * m));
            }
          }
        };
    return Contender.of(job, v.answer());
  }
}
