package io.ssmcascade.stream;

import io.ssmcascade.initialstate.FreeResponse;
import io.ssmcascade.numerics.DdMatrix;
import io.ssmcascade.numerics.Heap;
import io.ssmcascade.plan.PlanSummary;
import io.ssmcascade.realization.StateMap;
import io.ssmcascade.threads.Slices;
import java.util.Optional;
import java.util.function.Consumer;

/** One way to run a planned system. Immutable; each signal gets a {@link DoubleRun} of its own. */
public abstract class DoubleEngine {
  /** Returns what the plan tells its caller. */
  public abstract PlanSummary summary();

  /** Returns the size of its matrices. */
  public abstract long bytes();

  /**
   * Returns a run that is yet to be reset. Several channels need a system of one input and one
   * output.
   *
   * @param tracksState whether its state will be read
   */
  public abstract DoubleRun newRun(int channels, boolean tracksState);

  /** As {@link #newRun}, for a slice whose lead-in starts at this multiple of the period. */
  public DoubleRun newSliceRun(long first, int channels) {
    return newRun(channels, false);
  }

  /** Returns the response to a column of the caller's states, which is not zero. */
  public abstract FreeResponse respond(DdMatrix state);

  /** Returns the state of one channel of a run that tracks it, in the caller's basis. */
  public DdMatrix stateOf(DoubleRun run, int channel) {
    return DdMatrix.of(run.state(channel));
  }

  /**
   * As {@link #stateOf}, without what the run's window has let go. Later outputs follow from this
   * alone, and it forgets a NaN or a spike when they do. An engine that wraps another passes it on.
   */
  public DdMatrix seenStateOf(DoubleRun run, int channel) {
    return stateOf(run, channel);
  }

  /**
   * Returns what puts a run that has just been reset at these states of the caller's, a column for
   * each channel. It is empty if their responses are to be added to the outputs instead.
   */
  public Optional<Consumer<DoubleRun>> startAt(DdMatrix states) {
    return Optional.empty();
  }

  /** Returns why a run's state is known only as far as the outputs see it, if that is so. */
  public Optional<String> whyStateIsUnknown(DoubleRun run) {
    return Optional.empty();
  }

  /** As {@link #whyStateIsUnknown}, for what a change of basis has left out. */
  protected static Optional<String> whyStatesAreLost(StateMap map, DoubleRun run) {
    return map.losesStates() && run.position() > 0
        ? Optional.of(
            "this plan leaves out modes that no output sees, since they or others like them grow too fast;"
                + " plan the system with C = I, and a length for which its states fit "
                + Double.TYPE)
        : Optional.empty();
  }

  /** As {@link #newRun}, and refuses channels for which the heap has no room. */
  public final DoubleRun open(int channels, boolean tracksState) {
    if (channels == 1) {
      return newRun(1, tracksState);
    }
    return Heap.tried("running " + channels + " channels", () -> newRun(channels, tracksState));
  }

  /** Returns a run at a zero state, for a signal of at most {@code length} samples. */
  public final DoubleRun start(long length, int channels) {
    DoubleRun run = open(channels, false);
    run.reset(length);
    return run;
  }

  /** Computes the outputs [from, to) of a signal alone, to the bits that one run over it gives. */
  public final void slice(double[] u, double[] y, int channels, int from, int to) {
    int lead = Slices.leadStart(from, summary().period());
    DoubleRun run = newSliceRun(lead, channels);
    run.reset(to - lead);
    run.leadIn(u, lead * run.inputs, from - lead);
    run.process(u, from * run.inputs, y, from * run.outputs, to - from);
  }
}
