package io.ssmcascade;

import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.numerics.Check;
import io.ssmcascade.numerics.Heap;
import io.ssmcascade.packing.DoubleRounding;
import io.ssmcascade.stream.DoubleRun;
import io.ssmcascade.stream.DoubleSignalState;
import io.ssmcascade.stream.SampleStep;
import org.jspecify.annotations.Nullable;

/**
 * One signal through a {@link DoubleCascade}, in pieces of any length. Each piece's outputs come at
 * once, and on a strict plan have the bits of a single call on the whole signal. For one thread at
 * a time.
 *
 * <p>A stream holds a few columns of states. For {@link Accuracy#stages} or {@link Schedule#PASSES}
 * it also holds one window of history, which it allocates as the first window goes by. A piece for
 * whose history the heap has no room is refused, and leaves the stream as it was.
 */
public final class DoubleStream {
  private final DoubleCascade plan;
  private DoubleSignalState flow;

  /** Parts of the flow, which a single sample reaches from here without following pointers. */
  private DoubleRun run;

  private @Nullable SampleStep step;

  DoubleStream(DoubleCascade plan, DoubleSignalState flow) {
    this.plan = plan;
    follow(flow);
  }

  private void follow(DoubleSignalState next) {
    flow = next;
    run = next.run();
    step = run.sampleStep();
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
    // For a small filter, the usual checks and layers would cost more than one sample.
    if (length == 1
        && step != null
        && flow.isPlain()
        && u != y
        && holds(u, uOffset)
        && holds(y, yOffset)) {
      DoubleRounding.round(step.step(run.count(), u[uOffset]), y, yOffset);
      return;
    }
    plan.checkPiece(u, uOffset, y, yOffset, length, 1, flow.position());
    flow.process(u, uOffset, y, yOffset, length);
  }

  private static boolean holds(double[] values, int index) {
    return values != null && index >= 0 && index < values.length;
  }

  /** {@return the samples taken since the last reset} */
  public long position() {
    return flow.position();
  }

  /**
   * Returns the state after the last sample, from which another stream can go on. It is in the
   * caller's coordinates, whatever basis the plan works in, and includes modes that no output sees.
   * Under {@link Accuracy#stages} it leaves out what is older than the window, as the outputs do.
   *
   * @return a new array of m values
   * @throws IllegalStateException if the plan had to leave out modes that grow unseen, if forced
   *     passes have let go of a state that outlasts their window, or if the stream was resumed from
   *     a checkpoint that lacked such a state
   */
  public double[] state() {
    String cause = flow.whyStateIsUnknown().orElse(null);
    if (cause != null) {
      throw new IllegalStateException("the state is not known: " + cause);
    }
    BandMatrix column = flow.state();
    double[] state = new double[column.rows()];
    for (int i = 0; i < state.length; i++) {
      DoubleRounding.round(column.get(i, 0), state, i);
    }
    return state;
  }

  /** Starts again from a zero state. */
  public void reset() {
    flow.reset(plan.maxLength());
  }

  /**
   * Starts again from a given state.
   *
   * @param initialState as for {@link DoubleCascade#apply(double[], double[], double[])}
   */
  public void reset(double[] initialState) {
    flow.reset(plan.maxLength(), plan.checkState(initialState));
  }

  /**
   * Starts again, as if the next sample had always been there. A filter then shows no step at the
   * start.
   *
   * @throws IllegalArgumentException if the system has no {@link
   *     io.ssmcascade.model.StateSpace#steadyGain()}
   */
  public void resetSteady() {
    flow.resetSteady(plan.maxLength(), plan.steadyGain());
  }

  /** {@return a stream of its own that goes on from here, with the same bits as this one} */
  public DoubleStream copy() {
    return new DoubleStream(plan, flow.copy());
  }

  /**
   * {@return this stream's place, for {@link #resume} in any JVM}
   *
   * @throws IllegalStateException while a NaN or an overflow is in the state, or if the inputs of
   *     an exact window would take over 1/32 of the heap
   * @throws IllegalArgumentException if the heap has no room for it
   */
  public Checkpoint checkpoint() {
    return Heap.tried("a checkpoint", () -> Checkpoint.of(plan.system(), flow.snapshot()));
  }

  /**
   * Goes on from a checkpoint, to the plan's accuracy. The plan that made it may have had another
   * element type, tolerance or options, but not another exact window.
   *
   * @param checkpoint of a stream with as many channels, through the same system
   * @throws IllegalArgumentException if it is of another system, or the heap has no room for it;
   *     this stream then stays as it is
   */
  public void resume(Checkpoint checkpoint) {
    Check.present("checkpoint", checkpoint);
    follow(
        Heap.tried(
            "resuming a checkpoint",
            () -> {
              DoubleSignalState resumed = plan.newFlow(1, true);
              resumed.resume(checkpoint.snapshotFor(plan, 1), plan::steadyGain);
              return resumed;
            }));
  }

  boolean knowsState() {
    return flow.whyStateIsUnknown().isEmpty();
  }
}
