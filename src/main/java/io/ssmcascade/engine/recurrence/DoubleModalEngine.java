package io.ssmcascade.engine.recurrence;

import io.ssmcascade.bound.Analysis;
import io.ssmcascade.bound.Goal;
import io.ssmcascade.initialstate.FreeResponse;
import io.ssmcascade.initialstate.InitialStates;
import io.ssmcascade.kernel.DoubleScratch;
import io.ssmcascade.model.StateSpace;
import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.numerics.DdMatrix;
import io.ssmcascade.numerics.Precision;
import io.ssmcascade.packing.DoubleRounding;
import io.ssmcascade.plan.PlanSummary;
import io.ssmcascade.plan.Request;
import io.ssmcascade.stream.DoubleEngine;
import io.ssmcascade.stream.DoubleRun;
import io.ssmcascade.stream.DoubleSplitRun;
import io.ssmcascade.stream.Outputs;
import io.ssmcascade.stream.SampleStep;
import java.util.List;

/** The plain recurrence of a diagonal system, one sample at a time with its modes in the lanes. */
final class DoubleModalEngine extends DoubleEngine {
  private final ModalForm form;
  private final PlanSummary summary;
  private final InitialStates initialStates;

  DoubleModalEngine(StateSpace system, Goal goal, Analysis analysis, ModalForm form) {
    this.form = form;
    int stages = analysis.window().stages();
    Precision precision = Precision.of(Double.TYPE);
    initialStates =
        new InitialStates(
            system, goal, stages, analysis.system().system(), analysis.map(), precision);
    // No call drops a lag. Only a slice for another thread does, since its lead-in is finite.
    double bound = analysis.errorBound(0, 0);
    summary =
        new PlanSummary(
            Request.Kind.SWEEP,
            stages,
            () -> bound,
            form.rounding() + precision.ulp() * analysis.gain(),
            system.states(),
            goal.maxLength(),
            List.of(),
            2L << stages,
            2L << stages,
            0,
            List.of(),
            "one step for each sample, with the modes in the lanes");
  }

  @Override
  public PlanSummary summary() {
    return summary;
  }

  @Override
  public long bytes() {
    return (long) Long.BYTES * form.coefficients().length;
  }

  @Override
  public DoubleRun newRun(int channels, boolean tracksState) {
    return channels == 1
        ? new Run(form, tracksState)
        : new DoubleSplitRun(() -> new Run(form, tracksState), channels);
  }

  @Override
  public FreeResponse respond(DdMatrix state) {
    return initialStates.response(state);
  }

  private static final class Run extends DoubleRun {
    private final ModalState state;
    private final boolean tracksState;

    Run(ModalForm form, boolean tracksState) {
      super(1, 1, 1 << 30);
      state = new ModalState(form);
      this.tracksState = tracksState;
    }

    /** A mode that the output hardly sees may outlast the window. */
    @Override
    public boolean keepsExpired() {
      return tracksState;
    }

    @Override
    public BandMatrix state(int channel) {
      return state.column();
    }

    @Override
    protected void copy(DoubleRun other) {
      state.copyFrom(((Run) other).state);
    }

    @Override
    protected void clear(long length) {
      state.clear();
    }

    @Override
    public SampleStep sampleStep() {
      return state;
    }

    @Override
    protected void step(
        double[] u, int uAt, double[] y, int yAt, int n, Outputs wanted, DoubleScratch scratch) {
      for (int l = 0; l < n; l++) {
        double output = state.step(position() + l, u[uAt + l]);
        if (wanted == Outputs.WANTED) {
          DoubleRounding.round(output, y, yAt + l);
        }
      }
    }
  }
}
