package io.ssmcascade;

import io.ssmcascade.free.FreeResponse;
import io.ssmcascade.model.Timing;
import io.ssmcascade.packing.DoubleRounding;
import io.ssmcascade.run.DoubleStatefulRun;
import org.jspecify.annotations.Nullable;

/**
 * One signal through a {@link DoubleCascade}, in pieces of any length. Each piece's outputs come at
 * once, and equal those of a single call on the whole signal. For one thread at a time.
 *
 * <p>A stream holds a few columns of states. For {@link Accuracy#stages} or {@link Schedule#PASSES}
 * it also holds one window of history, which it allocates as the first window goes by. A piece for
 * whose history the heap has no room is refused, and leaves the stream as it was.
 */
public final class DoubleStream {
  private final DoubleCascade plan;
  private final DoubleStatefulRun run;

  /**
   * The response of the outputs to the initial state, and that of the states once it is asked for.
   */
  private @Nullable FreeResponse free;

  private @Nullable FreeResponse freeStates;

  DoubleStream(DoubleCascade plan) {
    this.plan = plan;
    run = plan.engine.newFollowedRun(plan.maxLength());
  }

  /**
   * Takes the next piece.
   *
   * @param u the input, p × n, where n may be 0
   * @param y the output, q × n
   */
  public void process(double[] u, double[] y) {
    process(u, 0, y, 0, plan.samples(u, y));
  }

  /**
   * Takes the next piece, within larger arrays.
   *
   * @param u holds the input, p × length
   * @param uOffset the index of the first input value
   * @param y holds the output, q × length
   * @param yOffset the index of the first output value
   * @param length the samples in the piece
   */
  public void process(double[] u, int uOffset, double[] y, int yOffset, int length) {
    plan.checkPiece(u, uOffset, y, yOffset, length, 1, run.position());
    run.process(u, uOffset, y, yOffset, length);
  }

  /** {@return the samples taken since the last reset} */
  public long position() {
    return run.position();
  }

  /**
   * Returns the state after the last sample, from which another stream can go on. It is in the
   * caller's coordinates, whatever basis the plan works in, and includes modes that no output sees.
   * Under {@link Accuracy#stages} it leaves out what is older than the window, as the outputs do.
   *
   * @return a new array of m values
   * @throws IllegalStateException if the plan had to leave out modes that grow unseen, or if forced
   *     passes have let go of a state that outlasts their window
   */
  public double[] state() {
    String cause = plan.engine.whyStateIsUnknown(run).orElse(null);
    if (cause != null) {
      throw new IllegalStateException("the state is not known: " + cause);
    }
    double[] state = plan.engine.stateOf(run);
    if (free != null) {
      freeStates = freeStates == null ? plan.engine.initialStates().ofStates(free) : freeStates;
      long sample = position() - (plan.system().timing() == Timing.UPDATE_FIRST ? 1 : 0);
      var left = position() == 0 ? free.initialState() : freeStates.at(sample);
      for (int i = 0; i < state.length; i++) {
        DoubleRounding.round(state[i] + left[i], state, i);
      }
    }
    return state;
  }

  /** Starts again from a zero state. */
  public void reset() {
    restart(null);
  }

  /**
   * Starts again from a given state.
   *
   * @param initialState as for {@link DoubleCascade#apply(double[], double[], double[])}
   */
  public void reset(double[] initialState) {
    plan.checkState(initialState);
    restart(plan.engine.initialStates().response(i -> initialState[i]));
  }

  void restart(@Nullable FreeResponse response) {
    run.reset(plan.maxLength());
    run.start(response);
    free = response;
    freeStates = null;
  }

  boolean knowsState() {
    return plan.engine.whyStateIsUnknown(run).isEmpty();
  }
}
