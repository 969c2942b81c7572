package io.ssmcascade.engine.sparse;

import io.ssmcascade.initialstate.Stepper;
import io.ssmcascade.numerics.BandMatrix;
import java.util.SplittableRandom;
import java.util.function.Function;

/**
 * A recurrence, as planning probes it.
 *
 * @param starts gives the recurrence from a state
 * @param entries what one sample reads
 * @param sight the most that a state of size 1 gives an output
 * @param length the most samples in a signal
 */
record SteppedModel(
    Function<BandMatrix, Stepper> starts, int states, long entries, double sight, long length) {
  /** Any probe may read this many entries, which takes about 10 ms. */
  private static final long BRIEF = 1 << 23;

  /** A step takes as long as reading this many more. */
  private static final int CALL = 16;

  /** No probe gives up before this many samples. */
  static final int FEWEST_SAMPLES = 64;

  Stepper atRest() {
    return starts.apply(new BandMatrix(states, 1));
  }

  /** A random state has some of every mode, even of one that inputs reach only faintly. */
  Stepper atRandom() {
    SplittableRandom random = new SplittableRandom(0);
    return starts.apply(BandMatrix.of(states, 1, (i, j) -> random.nextDouble(-1, 1)));
  }

  /** Returns the samples that a probe may take in any case. */
  long briefSamples() {
    return Math.max(FEWEST_SAMPLES, BRIEF / (entries + CALL));
  }
}
