package io.ssmcascade.engine.join;

import io.ssmcascade.engine.stepping.SteppedTaps;
import io.ssmcascade.engine.stepping.Steps;
import io.ssmcascade.initialstate.FreeResponse;
import io.ssmcascade.initialstate.SteppedResponse;
import io.ssmcascade.initialstate.Stepper;
import io.ssmcascade.matrix.Matrices;
import io.ssmcascade.model.StateSpace;
import io.ssmcascade.model.Timing;
import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.numerics.Check;
import io.ssmcascade.numerics.DdMatrix;
import io.ssmcascade.numerics.Limits;
import io.ssmcascade.operator.Matrix;
import io.ssmcascade.plan.PlanSummary;
import io.ssmcascade.realization.Dynamics;
import io.ssmcascade.sparse.Sparse;
import io.ssmcascade.stream.DoubleEngine;
import io.ssmcascade.stream.DoubleRun;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A join as one FIR filter with the first taps of the whole. The filter's state is its last inputs,
 * from which the join's own is found by stepping.
 */
final class DoubleJoinTapsEngine extends DoubleEngine {
  /** The most entries that stepping to the taps may read: some seconds. */
  private static final double MOST_WORK = 1e10;

  private final DoubleEngine filter;
  private final Steps steps;
  private final long window;
  private final PlanSummary summary;

  /**
   * Takes the engine of {@link #filterOf}.
   *
   * @param window the samples after which an initial state is forgotten
   */
  DoubleJoinTapsEngine(DoubleEngine filter, Steps steps, long window, PlanSummary summary) {
    this.filter = filter;
    this.steps = steps;
    this.window = window;
    this.summary = summary;
  }

  /** Returns whether a system's taps up to this lag are few enough to be found and kept. */
  static boolean fits(StateSpace system, Steps steps, long lags) {
    double inputs = (double) lags * system.inputs();
    return inputs <= Limits.DIMENSION
        && isQuick(system, steps, lags)
        && inputs * system.outputs() <= Limits.planBytes() / 256.0;
  }

  /** Returns whether stepping to the taps up to this lag is worth the wait. */
  static boolean isQuick(StateSpace system, Steps steps, long lags) {
    return (double) lags * system.inputs() * steps.work() <= MOST_WORK;
  }

  /** Returns the output-first filter of a system's taps, up to and with this lag. */
  static StateSpace filterOf(StateSpace system, Steps steps, int lags) {
    int p = system.inputs();
    int q = system.outputs();
    int m = lags * p;
    BandMatrix c = new BandMatrix(q, m);
    BandMatrix d = new BandMatrix(q, p);
    SteppedTaps.compute(
        steps,
        lags + 1,
        (index, value) -> {
          int column = index / q;
          if (column < p) {
            d.set(index % q, column, value);
          } else {
            c.set(index % q, column - p, value);
          }
        });
    if (!c.isFinite()) {
      throw Check.bad("system", "one whose taps fit a double within the window", "one that grows");
    }
    Sparse shift =
        Sparse.of(m, m, sink -> IntStream.range(p, m).forEach(i -> sink.put(i, i - p, 1)));
    return StateSpace.of(
            Matrices.of(shift),
            Matrix.banded(m, p, 0, 0, (i, j) -> 1),
            Dynamics.matrix(c),
            Dynamics.matrix(d))
        .withTiming(Timing.OUTPUT_FIRST);
  }

  @Override
  public PlanSummary summary() {
    return summary;
  }

  @Override
  public long bytes() {
    return filter.bytes();
  }

  @Override
  public DoubleRun newRun(int channels, boolean tracksState) {
    return filter.newRun(channels, tracksState);
  }

  @Override
  public FreeResponse respond(DdMatrix state) {
    return new SteppedResponse(steps.from().apply(state.high()), window);
  }

  @Override
  public DdMatrix stateOf(DoubleRun run, int channel) {
    BandMatrix past = filter.stateOf(run, channel).high();
    Stepper stepper = steps.atRest();
    int p = stepper.input.length;
    for (int lag = (int) Math.min(past.rows() / p, run.position()) - 1; lag >= 0; lag--) {
      for (int j = 0; j < p; j++) {
        stepper.input[j] = past.get(lag * p + j, 0);
      }
      stepper.step();
    }
    return DdMatrix.of(stepper.state());
  }

  @Override
  public Optional<String> whyStateIsUnknown(DoubleRun run) {
    return filter.whyStateIsUnknown(run);
  }
}
