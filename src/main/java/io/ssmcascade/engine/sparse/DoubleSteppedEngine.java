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
import java.util.List;
import java.util.function.Function;

/**
 * The engine of last resort for a sparse system: its plain recurrence, for signals of a limited
 * length. Under a tolerance it starts again now and then, if it finds a {@link SteppedWindow}.
 */
public final class DoubleSteppedEngine extends DoubleEngine {
  private final SteppedModel model;
  private final long window;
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
    double sight = Norms.infinity(Dynamics.grid(system.c()));
    model = new SteppedModel(starts, system.states(), entries, sight, goal.maxLength());
    bytes = entries * (Long.BYTES + Integer.BYTES);
    SteppedWindow restarts =
        goal instanceof Goal.Within within
            ? SteppedWindow.of(model, within.tolerance()).orElse(null)
            : null;
    int stages = restarts == null ? goal.mostStages() : restarts.stages();
    window = restarts == null ? 0 : 1L << stages;
    long period = restarts == null ? 1L << stages : restarts.period();
    double error = restarts == null ? 0 : restarts.error();
    summary =
        new PlanSummary(
            Request.Kind.SWEEP,
            stages,
            () -> error,
            SteppedRounding.of(model, Precision.of(Double.TYPE)),
            system.states(),
            goal.maxLength(),
            List.of(),
            period,
            period + window,
            0,
            List.of(),
            "stepping through " + entries + " entries a sample, since " + why);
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
        ? new Run(model.atRest())
        : new DoubleSplitRun(() -> new Run(model.atRest()), channels);
  }

  @Override
  public FreeResponse respond(DdMatrix state) {
    return new SteppedResponse(model.starts().apply(state.high()), Long.MAX_VALUE);
  }

  private final class Run extends DoubleRun {
    private Stepper stepper;

    /** The recurrence that takes over after this period. It is the same one if there is none. */
    private Stepper next;

    private long length;

    Run(Stepper stepper) {
      super(
          stepper.input.length,
          stepper.output.length,
          (int) Math.min(1 << 30, window > 0 ? window : Long.MAX_VALUE));
      this.stepper = stepper;
      next = window > 0 ? model.atRest() : stepper;
    }

    @Override
    public BandMatrix state(int channel) {
      return stepper.state();
    }

    @Override
    protected void copy(DoubleRun other) {
      Run from = (Run) other;
      stepper = from.stepper.copy();
      next = window > 0 ? from.next.copy() : stepper;
      length = from.length;
    }

    @Override
    protected void clear(long length) {
      this.length = length;
      stepper.clear();
      next.clear();
    }

    @Override
    protected void step(
        double[] u, int uAt, double[] y, int yAt, int n, Outputs wanted, DoubleScratch scratch) {
      run(stepper, u, uAt, y, yAt, n, wanted);
      long left = summary.period() - (position() & (summary.period() - 1));
      if (left <= window && left < length - position()) {
        run(next, u, uAt, y, yAt, n, Outputs.SKIPPED);
        if (n == left) {
          Stepper old = stepper;
          stepper = next;
          next = old;
          next.clear();
        }
      }
    }

    private void run(Stepper own, double[] u, int uAt, double[] y, int yAt, int n, Outputs wanted) {
      for (int l = 0; l < n; l++) {
        for (int j = 0; j < inputs; j++) {
          own.input[j] = u[uAt + l * inputs + j];
        }
        own.step();
        for (int i = 0; wanted == Outputs.WANTED && i < outputs; i++) {
          DoubleRounding.round(own.output[i], y, yAt + l * outputs + i);
        }
      }
    }
  }
}
