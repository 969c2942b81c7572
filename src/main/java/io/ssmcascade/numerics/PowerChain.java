package io.ssmcascade.numerics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The accurate powers A^(2^n), squared on demand and kept. */
public final class PowerChain {
  /**
   * The outer diagonals of a large banded power are dropped below this share of its norm, 22 digits
   * under its rounding. Otherwise a diffusion's band would grow until its entries underflow.
   */
  private static final double NEGLIGIBLE = 0x1p-128;

  private static final int LARGE = 512;

  private final List<BandMatrix> powers = new ArrayList<>();
  private @Nullable DdMatrix extended;
  private final List<Double> largest = new ArrayList<>();
  private long bytes;

  /** Squares in double. */
  public PowerChain(BandMatrix a) {
    powers.add(a);
  }

  /** Squares in double-double, and rounds each power once. */
  public PowerChain(DdMatrix a) {
    this(a.high());
    extended = a;
  }

  /** Returns whether this chain squares in double-double. */
  public boolean isExtended() {
    return extended != null;
  }

  /**
   * Returns how far the terms of the first squarings exceed their sums, or 1 if those are smaller.
   * Terms are weighed by a vector that evens out the states, so that their units do not count.
   */
  public double cancellation(int squarings) {
    double worst = 1;
    for (int n = 0; n < squarings && get(n + 1).isFinite(); n++) {
      BandMatrix power = get(n);
      double[] sizes = Norms.rowLengths(power);
      Arrays.setAll(sizes, i -> sizes[i] + 1);
      double[] once = Norms.rmsTimes(power, sizes);
      Arrays.setAll(sizes, i -> sizes[i] + once[i]);
      double[] terms = Norms.rmsTimes(power, Norms.rmsTimes(power, sizes));
      double[] sums = Norms.rmsTimes(get(n + 1), sizes);
      for (int i = 0; i < sizes.length; i++) {
        double ratio = terms[i] / Math.max(sums[i], sizes[i]);
        worst = Double.isFinite(ratio) ? Math.max(worst, ratio) : worst;
      }
    }
    return worst;
  }

  /** Returns A^(2^n), which is not finite if it overflows. */
  public BandMatrix get(int n) {
    while (powers.size() <= n) {
      BandMatrix last = powers.get(powers.size() - 1);
      powers.add(last.isFinite() ? square(last) : last);
    }
    return powers.get(n);
  }

  /** Returns the largest magnitude in A^(2^n), or NaN if it has one. */
  public double largest(int n) {
    while (largest.size() <= n) {
      largest.add(Norms.max(get(largest.size())));
    }
    return largest.get(n);
  }

  /** Returns A^(2^n), and refuses one that overflows the precision. */
  public BandMatrix fitting(int n, Precision precision) {
    if (!(largest(n) <= precision.largest())) {
      throw new IllegalArgumentException(
          "the power A^(2^"
              + n
              + ") overflows "
              + precision
              + ": the system grows too fast for more than "
              + n
              + " stages (a window of "
              + (1L << n)
              + " samples)");
    }
    return get(n);
  }

  /** Returns whether power n, at most the next one, is within the limit on memory. */
  public boolean hasRoomFor(int n) {
    return n < powers.size() || bytes + squareBytes(powers.get(n - 1)) <= Limits.planBytes();
  }

  private static long squareBytes(BandMatrix a) {
    return Math.min(a.rows(), 2L * (a.lower() + a.upper()) + 1) * a.rows() * Double.BYTES;
  }

  private BandMatrix square(BandMatrix last) {
    bytes += squareBytes(last);
    if (bytes > Limits.planBytes()) {
      throw Limits.noRoom(
          "squaring a matrix of " + last.rows() + " rows " + powers.size() + " times", bytes);
    }
    if (extended == null) {
      return narrowed(last.times(last));
    }
    DdMatrix square = extended.times(extended);
    BandMatrix high = narrowed(square.high());
    extended = new DdMatrix(high, square.low().band(high.lower(), high.upper()));
    return high;
  }

  private static BandMatrix narrowed(BandMatrix power) {
    boolean trim = power.isBanded() && power.rows() > LARGE && power.isFinite();
    return trim
        ? Trimmed.of(power, NEGLIGIBLE * Norms.max(power)).band().tightOffDiagonal()
        : power.tight();
  }

  /** Returns the chain of another matrix, squared in the same precision. */
  public PowerChain alike(BandMatrix other) {
    return isExtended() ? new PowerChain(DdMatrix.of(other)) : new PowerChain(other);
  }

  /** Returns how many powers have been found. */
  public int known() {
    return powers.size();
  }
}
