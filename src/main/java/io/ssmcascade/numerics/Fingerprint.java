package io.ssmcascade.numerics;

import java.util.stream.IntStream;

/**
 * A few weighted sums that tell one matrix from another, and that rounding in its entries hardly
 * moves. Checkpoints store them, so the weights are fixed for good.
 */
public final class Fingerprint {
  private static final int SUMS = 3;

  /** The sum of magnitudes, and then the weighted sums. */
  private final double[] sums = new double[1 + SUMS];

  /** Returns the fingerprint of a matrix. */
  public static double[] of(BandMatrix a) {
    Fingerprint print = new Fingerprint();
    for (int j = 0; j < a.columns(); j++) {
      for (int i = a.first(j); i < a.end(j); i++) {
        print.add(i, j, a.get(i, j));
      }
    }
    return print.sums();
  }

  /** Takes one entry. */
  public void add(int row, int column, double value) {
    long hash = row + ((long) column << Integer.SIZE);
    sums[0] += Math.abs(value);
    for (int k = 1; value != 0 && k <= SUMS; k++) {
      // Knuth's multiplier, with the high bits folded back.
      hash = (hash ^ hash >>> 29) * 6364136223846793005L + 1;
      hash = (hash ^ hash >>> 31) * 6364136223846793005L + 1;
      sums[k] += value * ((double) hash * 0x1p-63);
    }
  }

  /** Returns the fingerprint of the entries so far. */
  public double[] sums() {
    return sums.clone();
  }

  /** Returns whether two lists of fingerprints agree, each to a share of its matrix's size. */
  public static boolean agree(double[] first, double[] second, double share) {
    return first.length == second.length
        && IntStream.range(0, first.length)
            .allMatch(i -> Math.abs(first[i] - second[i]) <= share * second[i - i % (1 + SUMS)]);
  }
}
