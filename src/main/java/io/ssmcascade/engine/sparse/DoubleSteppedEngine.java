package io.ssmcascade.engine.sparse;

import io.ssmcascade.bound.Goal;
import io.ssmcascade.initialstate.FreeResponse;
import io.ssmcascade.initialstate.SteppedResponse;
import io.ssmcascade.initialstate.Stepper;
import io.ssmcascade.kernel.DoubleScratch;
import io.ssmcascade.model.StateSpace;
import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.numerics.DdMatrix;
import io.ssmcascade.numerics.Norms;
import io.ssmcascade.numerics.Precision;
import io.ssmcascade.packing.DoubleRounding;
import io.ssmcascade.plan.PlanSummary;
import io.ssmcascade.plan.Request;
import io.ssmcascade.realization.Dynamics;
import io.ssmcascade.stream.DoubleEngine;
import io.ssmcascade.stream.DoubleRun;
import io.ssmcascade.stream.DoubleSplitRun;
import io.ssmcascade.stream.Outputs;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

/**
 * The engine of last resort for a sparse system: its plain recurrence, for signals of a limited
 * length.
 */
public final class DoubleSteppedEngine extends DoubleEngine {
  /** The samples of an impulse response from which its rounding is estimated. */
  private static final int PROBE = 64;

  private final Function<BandMatrix, Stepper> starts;
  private final int states;
  private final long bytes;
  private final PlanSummary summary;

  /**
   * {@code starts} gives the recurrence from a state, and reads so many entries for each sample.
   */
  public DoubleSteppedEngine(
      Function<BandMatrix, Stepper> starts,
      StateSpace system,
      long entries,
      Goal goal,
      String why) {
    this.starts = starts;
    states = system.states();
    bytes = entries * (Long.BYTES + Integer.BYTES);
    long period = 1L << goal.mostStages();
    summary =
        new PlanSummary(
            Request.Kind.SWEEP,
            goal.mostStages(),
            () -> 0,
            rounding(goal.maxLength(), Norms.infinity(Dynamics.grid(system.c()))),
            states,
            goal.maxLength(),
            List.of(),
            period,
            period,
            0,
            List.of(),
            "stepping through " + entries + " entries a sample, since " + why);
  }

  /**
   * Each step rounds the state, which may not have reached the outputs yet, and none of that need
   * decay.
   */
  private double rounding(long length, double sight) {
    Stepper probe = stepper();
    Arrays.fill(probe.input, 1);
    double peak = 0;
    for (int l = 0; l < Math.min(PROBE, length); l++) {
      probe.step();
      peak = Math.max(peak, Math.max(Norms.max(probe.output), sight * probe.size()));
    }
    return peak * (8 * Math.ulp(1.0) * (double) length + Precision.of(Double.TYPE).ulp());
  }

  private Stepper stepper() {
    return starts.apply(new BandMatrix(states, 1));
  }

  @Override
  public PlanSummary summary() {
    return summary;
  }

  @Override
  public long bytes() {
    return bytes;
  }

  @Override
  public DoubleRun newRun(int channels, boolean tracksState) {
    return channels == 1
        ? new Run(stepper())
        : new DoubleSplitRun(() -> new Run(stepper()), channels);
  }

  @Override
  public FreeResponse respond(DdMatrix state) {
    return new SteppedResponse(starts.apply(state.high()), Long.MAX_VALUE);
  }

  private static final class Run extends DoubleRun {
    private Stepper stepper;

    Run(Stepper stepper) {
      super(stepper.input.length, stepper.output.length, 1 << 30);
      this.stepper = stepper;
    }

    @Override
    public BandMatrix state(int channel) {
      return stepper.state();
    }

    @Override
    protected void copy(DoubleRun other) {
      stepper = ((Run) other).stepper.copy();
    }

    @Override
    protected void clear(long length) {
      stepper.clear();
    }

    @Override
    protected void step(
        double[] u, int uAt, double[] y, int yAt, int n, Outputs wanted, DoubleScratch scratch) {
      for (int l = 0; l < n; l++) {
        for (int j = 0; j < inputs; j++) {
          stepper.input[j] = u[uAt + l * inputs + j];
        }
        stepper.step();
        for (int i = 0; wanted == Outputs.WANTED && i < outputs; i++) {
          DoubleRounding.round(stepper.output[i], y, yAt + l * outputs + i);
        }
      }
    }
  }
}
