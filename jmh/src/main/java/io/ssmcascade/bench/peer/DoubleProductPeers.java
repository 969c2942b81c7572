package io.ssmcascade.bench.peer;

import io.ssmcascade.bench.measure.Contender;
import io.ssmcascade.bench.micro.Refill;
import io.ssmcascade.operator.Matrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.bytedeco.javacpp.DoublePointer;
import org.bytedeco.javacpp.Pointer;

/** The peers of the kernels. Each has arrays of its own. */
public final class DoubleProductPeers {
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
    return Choices.fastest(choices);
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

  /** Returns a loop in C over the diagonals of a square band, on a multiple of four columns. */
  public static Contender band(Matrix matrix, double[] block) {
    return Choices.fastest(Driver.widths().map(width -> band(matrix, block, width)).toList());
  }

  private static Contender band(Matrix matrix, double[] block, String width) {
    int m = matrix.rows();
    int half = matrix.lower();
    // A line more than the rows, or all diagonals would fall in the same sets of the cache.
    int stride = m + 64 / Double.BYTES;
    var band =
        Driver.BAND.function(
            Double.TYPE, "band", "-DROWS=" + m, "-DHALF=" + half, "-DLDA=" + stride, width);
    Matrix diagonals =
        Matrix.of(
            stride,
            2 * half + 1,
            (i, d) ->
                i >= m || i + d < half || i + d - half >= m ? 0 : matrix.get(i, i + d - half));
    double[] padded = new double[block.length + 2 * m];
    System.arraycopy(block, 0, padded, m, block.length);
    long first = (long) m * Double.BYTES;
    return offHeap(
        DoubleNative.columns(diagonals),
        padded,
        block.length,
        (a, x, y) ->
            band.invokeVoid(
                new Object[] {block.length / m, a.address(), x.address() + first, y.address()}));
  }

  /** Returns the passes on gemm, with its best number of columns in a call. */
  public static Contender passes(List<Matrix> powers, double[] input) {
    Blas.openBlas();
    List<DoubleNative> packed =
        powers.stream().map(DoubleNative::columns).map(DoubleNative::new).toList();
    DoubleNative v = new DoubleNative(input.length);
    int m = powers.get(0).rows();
    // From 512 columns up, a wide matrix gains nothing.
    return Choices.fastest(
        IntStream.of(512, 2048, 8192, 32_768)
            .filter(columns -> columns == 512 || columns * m <= 1 << 16)
            .mapToObj(columns -> passes(packed, m, input, v, columns))
            .toList());
  }

  /** Works in place from right to left. */
  private static Contender passes(
      List<DoubleNative> packed, int m, double[] input, DoubleNative v, int columns) {
    DoubleNative copy = new DoubleNative(m * columns);
    Refill refill = new Refill(packed.size());
    Runnable job =
        () -> {
          if (refill.isDue()) {
            v.set(input);
          }
          for (int stage = 0; stage < packed.size(); stage++) {
            int shift = 1 << stage;
            for (int end = input.length / m; end > shift; end -= columns) {
              int n = Math.min(columns, end - shift);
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
    return Contender.of(refill::restart, job, v.answer()).noting(columns + " columns a call");
  }
}
