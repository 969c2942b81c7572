package io.ssmcascade.kernel;

import java.util.ArrayList;
import java.util.List;

/**
 * A stack of temporary arrays for one thread. Sharing them between all plans keeps them in cache,
 * and leaves a stream with only the little that it must remember. They grow, and are never shrunk.
 */
public final class DoubleScratch {
  private static final ThreadLocal<DoubleScratch> LOCAL =
      ThreadLocal.withInitial(DoubleScratch::new);

  /** Room for one vector, for use within a single kernel. */
  final double[] lanes = new double[DoubleKernels.LANES];

  private final List<double[]> arrays = new ArrayList<>();
  private int taken;

  private DoubleScratch() {}

  /** Returns the calling thread's stack. */
  public static DoubleScratch get() {
    return LOCAL.get();
  }

  /** Lends an array of at least this length, with any content, until {@link #release}. */
  public double[] take(int length) {
    if (taken == arrays.size()) {
      arrays.add(new double[length]);
    } else if (arrays.get(taken).length < length) {
      arrays.set(taken, new double[length]);
    }
    return arrays.get(taken++);
  }

  /** Takes back the array that was lent last. */
  public void release() {
    taken--;
  }
}
