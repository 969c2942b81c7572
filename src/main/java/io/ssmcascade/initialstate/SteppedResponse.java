package io.ssmcascade.initialstate;

import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.numerics.Norms;

/** A free response by the plain recurrence, for systems whose powers are too large to form. */
public final class SteppedResponse implements FreeResponse {
  /** The state is looked at this often, or once in as many samples as it has values. */
  private static final int FEWEST_BETWEEN_LOOKS = 256;

  private final Stepper stepper;
  private final BandMatrix initial;
  private final long window;
  private final double negligible;
  private long taken;
  private boolean over;

  /** Takes a recurrence at its initial state, and the samples after which that is forgotten. */
  public SteppedResponse(Stepper stepper, long window) {
    this(stepper, stepper.state(), window);
  }

  private SteppedResponse(Stepper stepper, BandMatrix initial, long window) {
    this.stepper = stepper;
    this.initial = initial;
    this.window = window;
    negligible = Math.max(Double.MIN_NORMAL, 0x1p-128 * Norms.max(initial));
  }

  @Override
  public int reach(long sample) {
    while (taken <= sample && !over) {
      over =
          taken == window
              || (taken > 0
                  && taken % Math.max(FEWEST_BETWEEN_LOOKS, initial.rows()) == 0
                  && stepper.size() < negligible);
      if (!over) {
        stepper.step();
        taken++;
      }
    }
    return over ? 0 : 1;
  }

  @Override
  public double[] values() {
    return stepper.output;
  }

  @Override
  public int indexOf(long sample) {
    return 0;
  }

  @Override
  public BandMatrix state(long samples) {
    return samples == 0
        ? initial
        : reach(samples - 1) == 0 ? new BandMatrix(initial.rows(), 1) : stepper.state();
  }

  @Override
  public FreeResponse copy() {
    SteppedResponse copy = new SteppedResponse(stepper.copy(), initial, window);
    copy.taken = taken;
    copy.over = over;
    return copy;
  }
}
