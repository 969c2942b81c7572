package io.ssmcascade.engine;

import io.ssmcascade.engine.stepping.SteppedTaps;
import io.ssmcascade.model.StateSpace;
import io.ssmcascade.numerics.Heap;
import io.ssmcascade.packing.DoubleRounding;
import io.ssmcascade.plan.Footprint;
import io.ssmcascade.plan.ImpulseResponse;
import io.ssmcascade.realization.Dynamics;

/** An impulse response, by steps or by powers, whichever is quicker. */
public final class DoubleImpulseResponse {
  private DoubleImpulseResponse() {}

  /** Returns the first lags, or refuses them if the heap cannot hold the work. */
  public static double[] of(StateSpace system, int length) {
    int size = ImpulseResponse.size(system, length);
    long bytes = (long) size * Double.BYTES;
    return Heap.within(
        Footprint.ofTaps(length, bytes),
        () -> {
          double[] h = new double[size];
          Dynamics.Taps sink = (index, value) -> DoubleRounding.round(value, h, index);
          if (SteppedTaps.computeIfLarge(system, length, sink)) {
            return h;
          }
          return Heap.within(
              Footprint.ofResponse(system, length, bytes),
              () -> {
                ImpulseResponse.compute(system, length, sink);
                return h;
              });
        });
  }
}
