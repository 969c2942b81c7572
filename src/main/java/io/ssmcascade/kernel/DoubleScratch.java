package io.ssmcascade.kernel;

import java.util.Arrays;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReferenceArray;

/**
 * A stack of temporary arrays for one thread. Sharing them between all plans keeps them in cache,
 * and leaves a stream with only the little that it must remember. They grow, and are never shrunk.
 *
 * <p>Virtual threads are many and short-lived, so each borrows its arrays only while it uses them.
 */
public final class DoubleScratch {
  private static final ThreadLocal<DoubleScratch> LOCAL =
      ThreadLocal.withInitial(DoubleScratch::new);

  /** A virtual thread seldom yields within a call, so about one stack a processor is in use. */
  private static final AtomicReferenceArray<double[][]> SPARE =
      new AtomicReferenceArray<>(2 * Runtime.getRuntime().availableProcessors());

  private static final double[][] NONE = {};

  /** Room for one vector, for use within a single kernel. */
  final double[] lanes = new double[DoubleKernels.LANES];

  /** For products with a matrix that is not packed. */
  final DoublePanel panel = new DoublePanel(0, 0, 0, 0, 0, lanes, 0);

  /** Whether the thread is virtual. Java 17 has no {@code isVirtual}, so the name tells. */
  private final boolean borrows =
      Thread.currentThread().getClass().getName().endsWith("VirtualThread");

  private double[][] arrays = NONE;
  private int taken;

  private DoubleScratch() {}

  /** Returns the calling thread's stack. */
  public static DoubleScratch get() {
    return LOCAL.get();
  }

  /** Lends an array of at least this length, with any content, until {@link #release}. */
  public double[] take(int length) {
    if (taken == arrays.length || arrays[taken].length < length) {
      grow(length);
    }
    return arrays[taken++];
  }

  private void grow(int length) {
    if (borrows) {
      for (int i = 0; i < SPARE.length() && arrays.length == 0; i++) {
        arrays = Objects.requireNonNullElse(SPARE.getAndSet(i, null), NONE);
      }
    }
    if (taken == arrays.length) {
      double[] added = new double[length];
      arrays = Arrays.copyOf(arrays, taken + 1);
      arrays[taken] = added;
    } else if (arrays[taken].length < length) {
      arrays[taken] = new double[length];
    }
  }

  /** Takes back the array that was lent last. */
  public void release() {
    if (--taken == 0 && borrows) {
      int slot = 0;
      while (slot < SPARE.length() && !SPARE.compareAndSet(slot, null, arrays)) {
        slot++;
      }
      arrays = NONE;
    }
  }
}
