package io.ssmcascade.engine.cascade;

import io.ssmcascade.kernel.DoubleScratch;
import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.stream.Outputs;

/** What a tier of chunks talks to above it: another tier, or the scan of states at the top. */
interface DoubleLevel {
  /**
   * Takes n > 0 columns from the start of {@code in}, which it may overwrite. Column j of {@code
   * out} then holds the response to the columns before j, for j from 1 to n, or for n alone in a
   * lead-in. Column 0 is left as it is, or written again with what the previous call gave for it.
   */
  void advance(double[] in, int n, double[] out, Outputs wanted, DoubleScratch scratch);

  /** Returns the state after all that was taken, of one of so many interleaved channels. */
  BandMatrix state(int channel, int channels, boolean withExpired);
}
