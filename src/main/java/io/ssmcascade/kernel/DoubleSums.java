package io.ssmcascade.kernel;

import static io.ssmcascade.kernel.DoubleVectors.broadcast;
import static io.ssmcascade.kernel.DoubleVectors.fused;
import static io.ssmcascade.kernel.DoubleVectors.loadAddend;
import static io.ssmcascade.kernel.DoubleVectors.mulAdd;
import static io.ssmcascade.kernel.DoubleVectors.store;
import static io.ssmcascade.kernel.DoubleVectors.zero;

import io.ssmcascade.machine.Platform;
import jdk.incubator.vector.DoubleVector;

/**
 * The steps that product tiles share. Each works on {@code sum[VECTORS][COLUMNS]}, the block of Y
 * that a tile keeps in registers. Vector v starts v·LANES rows below the first, except the last,
 * which starts {@code last} rows below it and so may overlap its neighbour.
 */
final class DoubleSums {
  // These only let this file compile. Once a method is pasted into a template, it uses that one's.
  private static final int VECTORS = 1;
  private static final int COLUMNS = 1;
  private static final int LANES = DoubleKernels.LANES;

  private DoubleSums() {}

  /** sum = 0. */
  @Inline
  static void clearSums(DoubleVector[][] sum) {
    DoubleVector none = zero();
    for (int j = 0; j < COLUMNS; j++) {
      for (int v = 0; v < VECTORS; v++) {
        sum[v][j] = none;
      }
    }
  }

  /** sum = Y. */
  @Inline
  static void loadSums(DoubleVector[][] sum, double[] y, int yAt, int ldy, int last) {
    for (int j = 0; j < COLUMNS; j++) {
      for (int v = 0; v < VECTORS; v++) {
        sum[v][j] = loadAddend(y, yAt + j * ldy + (v == VECTORS - 1 ? last : v * LANES));
      }
    }
  }

  /** Y = sum. */
  @Inline
  static void storeSums(DoubleVector[][] sum, double[] y, int yAt, int ldy, int last) {
    for (int j = 0; j < COLUMNS; j++) {
      for (int v = 0; v < VECTORS; v++) {
        store(sum[v][j], y, yAt + j * ldy + (v == VECTORS - 1 ? last : v * LANES));
      }
    }
  }

  /** sum += left · X[k, :], where left is one column of a panel. */
  @Inline
  static void addOuter(
      DoubleVector[][] sum, DoubleVector[] left, double[] x, int xAt, int ldx, int k) {
    for (int j = 0; j < COLUMNS; j++) {
      DoubleVector right = broadcast(x[xAt + j * ldx + k]);
      for (int v = 0; v < VECTORS; v++) {
        sum[v][j] = mulAdd(left[v], right, sum[v][j]);
      }
    }
  }

  /** As {@link #addOuter} in less bytecode, for tiles that only run with FMA. */
  @Inline
  static void addOuterFused(
      DoubleVector[][] sum, DoubleVector[] left, double[] x, int xAt, int ldx, int k) {
    for (int j = 0; j < COLUMNS; j++) {
      DoubleVector right = broadcast(x[xAt + j * ldx + k]);
      for (int v = 0; v < VECTORS; v++) {
        sum[v][j] = fused(left[v], right, sum[v][j]);
      }
    }
  }

  /**
   * Returns {@code at}, given a loop's counter after the loop and the limit that it now equals.
   *
   * <p>A tile loads Y before its loop and stores it after. If C2 knew that the addresses are the
   * same, it would keep them all in registers through the loop, and x86 with 16 vector registers
   * would spill. Depending on the counter makes it compute them again.
   */
  @Inline
  static int recomputed(int at, int counter, int limit) {
    return Platform.MANY_REGISTERS ? at : at + counter - limit;
  }
}
