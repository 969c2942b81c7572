package io.ssmcascade.kernel;

/**
 * Brings a product's blocks into cache by reading them in order, since Java has no prefetch
 * instruction. A tile reads several short columns of X at once and only a few rows of Y, which the
 * processor's prefetcher cannot follow.
 */
public final class DoublePrefetch {
  private static final int LINE = 64 / Double.BYTES;

  private DoublePrefetch() {}

  /**
   * Reads n columns of X and of Y, a cache line apart, and nothing outside them. Each has a row.
   */
  @SuppressWarnings("IntLiteralCast") // The float copy needs it.
  public static void columns(
      int n, int xRows, double[] x, int xAt, int ldx, int yRows, double[] y, int yAt, int ldy) {
    var sum = (double) 0;
    for (int j = 0; j < n; j++, xAt += ldx, yAt += ldy) {
      for (int i = 0; i < Math.max(xRows, yRows); i += LINE) {
        sum += x[xAt + Math.min(i, xRows - 1)] + y[yAt + Math.min(i, yRows - 1)];
      }
    }
    // Without a use of the values, the compiler would drop the loads.
    DoubleScratch.get().lanes[0] = sum;
  }
}
