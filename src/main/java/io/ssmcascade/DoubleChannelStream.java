package io.ssmcascade;

import io.ssmcascade.numerics.Check;
import io.ssmcascade.numerics.Heap;
import io.ssmcascade.stream.DoubleSignalState;

/**
 * Interleaved channels through one {@link DoubleCascade}, in pieces of any length. The outputs are
 * those of {@link DoubleCascade#applyChannels(double[], double[], int)} on the whole signal, to the
 * bit. For one thread at a time. Once warm it allocates nothing.
 */
public final class DoubleChannelStream {
  private final DoubleCascade plan;
  private final int channels;
  private DoubleSignalState flow;

  DoubleChannelStream(DoubleCascade plan, int channels, DoubleSignalState flow) {
    this.plan = plan;
    this.channels = channels;
    this.flow = flow;
  }

  /** {@return the number of channels} */
  public int channels() {
    return channels;
  }

  /**
   * Takes the next piece.
   *
   * @param u the input: channel c of sample l is {@code u[l * channels + c]}
   * @param y the output, of the same layout and length
   */
  public void process(double[] u, double[] y) {
    process(u, 0, y, 0, plan.frames(u, y, channels));
  }

  /**
   * Takes the next piece, within larger arrays.
   *
   * @param u holds the input, channels × length
   * @param uOffset the index of the first input value
   * @param y holds the output, channels × length, apart from the input
   * @param yOffset the index of the first output value
   * @param length the samples of each channel in the piece
   */
  public void process(double[] u, int uOffset, double[] y, int yOffset, int length) {
    plan.checkPiece(u, uOffset, y, yOffset, length, channels, flow.position());
    flow.process(u, uOffset, y, yOffset, length);
  }

  /** {@return the samples of each channel taken since the last reset} */
  public long position() {
    return flow.position();
  }

  /** Starts again from a zero state. */
  public void reset() {
    flow.reset(plan.maxLength());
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
  public DoubleChannelStream copy() {
    return new DoubleChannelStream(plan, channels, flow.copy());
  }

  /**
   * {@return this stream's place, for {@link #resume} in any JVM}
   *
   * @throws IllegalStateException as {@link DoubleStream#checkpoint()}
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
    flow =
        Heap.tried(
            "resuming a checkpoint",
            () -> {
              DoubleSignalState resumed = plan.newFlow(channels, true);
              resumed.resume(checkpoint.snapshotFor(plan, channels), plan::steadyGain);
              return resumed;
            });
  }
}
