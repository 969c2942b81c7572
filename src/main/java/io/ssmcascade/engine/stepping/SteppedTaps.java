package io.ssmcascade.engine.stepping;

import io.ssmcascade.engine.convolution.TransferFunction;
import io.ssmcascade.initialstate.Stepper;
import io.ssmcascade.model.StateSpace;
import io.ssmcascade.numerics.Cancellation;
import io.ssmcascade.numerics.Dd;
import io.ssmcascade.realization.Dynamics;
import io.ssmcascade.sparse.Sparse;
import java.util.Arrays;
import java.util.List;

/** A system's impulse response, with no power of its Ā. */
public final class SteppedTaps {
  private SteppedTaps() {}

  /** Gives the first lags, and returns true, unless the powers are the better way to them. */
  public static boolean computeIfLarge(StateSpace system, int length, Dynamics.Taps sink) {
    TransferFunction filter =
        system.states() > Sparse.FEW_STATES ? TransferFunction.of(system).orElse(null) : null;
    if (filter != null) {
      divide(filter, length, sink);
      return true;
    }
    Steps steps = Steps.ofLarge(system).orElse(null);
    if (steps == null || !steps.beatPowers((double) length * system.inputs())) {
      return false;
    }
    compute(steps, length, sink);
    return true;
  }

  /** Gives the first lags, by stepping through an impulse on each input. */
  public static void compute(Steps steps, int length, Dynamics.Taps sink) {
    Stepper stepper = steps.atRest();
    int p = stepper.input.length;
    int q = stepper.output.length;
    for (int j = 0; j < p; j++) {
      stepper.clear();
      for (int l = 0; l < length; l++) {
        Cancellation.check();
        stepper.input[j] = l == 0 ? 1 : 0;
        stepper.step();
        for (int i = 0; i < q; i++) {
          sink.put((l * p + j) * q + i, stepper.output[i]);
        }
      }
      stepper.input[j] = 0;
    }
  }

  /** Long division in double-double: h_l = N_l + Σ h_(l−k)·A_k. The numerator is read only once. */
  private static void divide(TransferFunction filter, int length, Dynamics.Taps sink) {
    int p = filter.inputs();
    int q = filter.outputs();
    int each = p * q;
    int kept = Math.min(length, filter.feedbackOrder()) + 1;
    Dd[] recent = new Dd[kept * each];
    List<TransferFunction.Term> numerator = filter.numerator();
    int next = 0;
    for (int l = 0; l < length; l++) {
      Cancellation.check();
      int at = l % kept * each;
      Arrays.fill(recent, at, at + each, Dd.of(0));
      for (; next < numerator.size() && numerator.get(next).lag() == l; next++) {
        TransferFunction.Term term = numerator.get(next);
        recent[at + term.column() * q + term.row()] = term.value();
      }
      for (TransferFunction.Term term : filter.feedback()) {
        if (term.lag() > l) {
          break;
        }
        int from = (l - term.lag()) % kept * each + term.row() * q;
        int to = at + term.column() * q;
        for (int i = 0; i < q; i++) {
          recent[to + i] = recent[to + i].plus(recent[from + i].times(term.value()));
        }
      }
      for (int i = 0; i < each; i++) {
        sink.put(l * each + i, recent[at + i].high());
      }
    }
  }
}
