package io.ssmcascade.plan;

import io.ssmcascade.bound.Analysis;
import io.ssmcascade.model.StateSpace;
import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.numerics.Check;
import io.ssmcascade.realization.Dynamics;

/** The impulse response, by doubling in a good basis. */
public final class ImpulseResponse {

  private ImpulseResponse() {}

  /** Returns the number of entries, which must fit an array. */
  public static int size(StateSpace system, int length) {
    Check.present("system", system);
    long each = (long) system.inputs() * system.outputs();
    Check.range("length", length, 0, (Integer.MAX_VALUE - 8) / each);
    return (int) (length * each);
  }

  public static void compute(StateSpace model, int length, Dynamics.Taps sink) {
    Dynamics system = Analysis.forLags(model, Math.max(0, length - 1));
    int q = system.outputs();
    int each = system.inputs() * q;
    BandMatrix first = system.immediate(system.b()).plus(1, system.d());
    for (int i = 0; length > 0 && i < each; i++) {
      sink.put(i, first.get(i % q, i / q));
    }
    system.taps(system.readout(), length - 1, (index, value) -> sink.put(each + index, value));
  }
}
