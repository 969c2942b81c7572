package io.ssmcascade.engine.convolution;

import io.ssmcascade.kernel.DoubleScratch;
import io.ssmcascade.stream.Outputs;

/** The convolution of one signal with one column of taps. */
interface DoubleConvolver {
  /** Returns one with the same taps, which is yet to be cleared. */
  DoubleConvolver another();

  long bytes();

  void clear();

  /** Goes on from where another with the same taps is. */
  void copyFrom(DoubleConvolver other);

  /** Takes n samples from the one of this number on, and sets their outputs or adds to them. */
  void take(
      long sample,
      double[] u,
      int uAt,
      double[] y,
      int yAt,
      int n,
      boolean adds,
      Outputs wanted,
      DoubleScratch scratch);
}
