package io.ssmcascade.operator;

import io.ssmcascade.numerics.wavelet.TwoScale;
import java.util.List;

/** The transforms behind the two wavelet forms. */
final class Wavelets {
  static final int DEFAULT_ORDER = 6;

  /** Above this order the filters' roots cost them their orthogonality to rounding. */
  static final int MAX_ORDER = 10;

  private Wavelets() {}

  static List<TwoScale> levels(Form form, int size, int order) {
    return form == Form.WAVELET ? TwoScale.daubechies(size, order) : TwoScale.alpert(size, order);
  }
}
