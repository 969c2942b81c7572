package io.ssmcascade.bench.peer;

import io.ssmcascade.bench.measure.Contender;
import io.ssmcascade.operator.Matrix;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import org.bytedeco.javacpp.DoublePointer;

/** An array outside the heap, aligned to a cache line, so that a native peer copies nothing. */
public final class DoubleNative {
  private final DoubleBuffer values;
  private final DoublePointer pointer;

  public DoubleNative(int length) {
    values =
        ByteBuffer.allocateDirect(length * Double.BYTES + 128)
            .alignedSlice(64)
            .order(ByteOrder.nativeOrder())
            .asDoubleBuffer()
            .limit(length);
    pointer = new DoublePointer(values);
  }

  public DoubleNative(double[] content) {
    this(content.length);
    set(content);
  }

  /** Returns a matrix's entries, column by column. */
  public static double[] columns(Matrix a) {
    double[] entries = new double[a.rows() * a.columns()];
    for (int i = 0; i < entries.length; i++) {
      entries[i] = (double) a.get(i % a.rows(), i / a.rows());
    }
    return entries;
  }

  /** Returns a square matrix of equal bandwidths in LAPACK band storage. */
  public static double[] band(Matrix a) {
    int half = a.lower();
    return columns(
        Matrix.of(
            2 * half + 1,
            a.columns(),
            (d, j) -> j + d < half || j + d - half >= a.rows() ? 0 : a.get(j + d - half, j)));
  }

  public void set(double[] content) {
    values.put(0, content);
  }

  DoublePointer pointer() {
    return pointer;
  }

  long address() {
    return pointer.address();
  }

  Contender.Answer answer() {
    return new Contender.Answer(values.limit(), values::get);
  }

  public static Contender.Answer answer(double[] y) {
    return new Contender.Answer(y.length, i -> y[i]);
  }
}
