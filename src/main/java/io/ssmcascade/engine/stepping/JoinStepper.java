package io.ssmcascade.engine.stepping;

import io.ssmcascade.initialstate.Stepper;
import io.ssmcascade.join.Join;
import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.numerics.Norms;
import java.util.Arrays;

/** The recurrence of joined systems. It skips a part that is at rest and gets no input. */
final class JoinStepper extends Stepper {
  /** A part's state is looked at after this many silent inputs, or as many as it has states. */
  private static final int FEWEST_BETWEEN_LOOKS = 64;

  private final Join.Kind kind;
  private final Stepper[] parts;
  private final int[] states;
  private final boolean[] resting;

  /** Each part's silent inputs since its last look. */
  private final int[] silent;

  JoinStepper(Join.Kind kind, Stepper[] parts) {
    super(parts[0].input.length, parts[parts.length - 1].output.length);
    this.kind = kind;
    this.parts = parts;
    states = new int[parts.length];
    resting = new boolean[parts.length];
    silent = new int[parts.length];
    for (int k = 0; k < parts.length; k++) {
      BandMatrix state = parts[k].state();
      states[k] = state.rows();
      resting[k] = Norms.max(state) == 0;
    }
  }

  @Override
  public void step() {
    Arrays.fill(output, 0);
    double[] given = input;
    for (int k = 0; k < parts.length; k++) {
      double[] result = step(k, given);
      if (kind == Join.Kind.SERIES && k < parts.length - 1) {
        given = result;
      } else {
        for (int i = 0; i < output.length; i++) {
          output[i] += result[i];
        }
      }
    }
  }

  private double[] step(int k, double[] given) {
    Stepper part = parts[k];
    boolean driven = false;
    for (int j = 0; j < given.length; j++) {
      part.input[j] = given[j];
      driven |= given[j] != 0;
    }
    if (driven) {
      resting[k] = false;
      silent[k] = 0;
    } else if (!resting[k] && ++silent[k] > Math.max(FEWEST_BETWEEN_LOOKS, states[k])) {
      resting[k] = part.size() == 0;
      silent[k] = 0;
    }
    if (resting[k]) {
      Arrays.fill(part.output, 0);
    } else {
      part.step();
    }
    return part.output;
  }

  @Override
  public BandMatrix state() {
    BandMatrix all = new BandMatrix(Arrays.stream(states).sum(), 1);
    for (int k = 0, first = 0; k < parts.length; first += states[k++]) {
      all.put(first, 0, parts[k].state());
    }
    return all;
  }

  @Override
  public void clear() {
    for (Stepper part : parts) {
      part.clear();
    }
    Arrays.fill(resting, true);
  }

  @Override
  public Stepper copy() {
    Stepper[] copies = Arrays.stream(parts).map(Stepper::copy).toArray(Stepper[]::new);
    return new JoinStepper(kind, copies).withPortsOf(this);
  }
}
