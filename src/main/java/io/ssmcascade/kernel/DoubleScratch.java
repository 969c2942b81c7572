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

  /**
   * The room that an array needs beyond its values, if they are to start at {@link #alignedStart}.
   */
  public static final int SLACK = DoubleKernels.LANES;

  /**
   * The collector may move an array, so its alignment is found again after so many values of work.
   * Finding it then takes under a thousandth of the time.
   */
  private static final int VALUES_BETWEEN_LOOKS = 1 << 22;

  /** The alignments of the first few arrays are kept. */
  private static final int ALIGNED = 16;

  /** Room for one vector, for use within a single kernel. */
  final double[] lanes = new double[DoubleKernels.LANES];

  /** For products with a matrix that is not packed. */
  final DoublePanel panel = new DoublePanel(0, 0, 0, 0, 0, lanes, 0);

  /** Whether the thread is virtual. Java 17 has no {@code isVirtual}, so the name tells. */
  private final boolean borrows =
      Thread.currentThread().getClass().getName().endsWith("VirtualThread");

  private double[][] arrays = NONE;
  private int taken;

  private final int[] starts = new int[ALIGNED];

  /** For each array, the values of work until its start is found again. */
  private final long[] untilLook = new long[ALIGNED];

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

  /**
   * Returns the index at which vectors are most likely aligned in the array that was just taken. It
   * is below {@link #SLACK}, and it changes only the speed. The array's content may change.
   *
   * @param values how many the caller is about to pass through the array
   */
  public int alignedStart(long values) {
    int last = taken - 1;
    if (last >= ALIGNED) {
      return 0;
    }
    untilLook[last] -= values;
    if (untilLook[last] <= 0
        && DoubleAlignment.isReady()
        && arrays[last].length >= DoubleAlignment.FEWEST) {
      untilLook[last] = VALUES_BETWEEN_LOOKS;
      starts[last] = DoubleAlignment.of(arrays[last]);
    }
    return starts[last];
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
