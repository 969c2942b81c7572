package io.ssmcascade.numerics.wavelet;

import java.util.List;

/** The transforms behind the two wavelet forms. */
public final class Wavelets {
  public static final int DEFAULT_ORDER = 6;

  /** Above this order the filters' roots cost them their orthogonality to rounding. */
  public static final int MAX_ORDER = 10;

  private Wavelets() {}

  public static List<TwoScale> levels(boolean daubechies, int size, int order) {
    return daubechies ? TwoScale.daubechies(size, order) : TwoScale.alpert(size, order);
  }
}
