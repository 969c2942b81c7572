package io.ssmcascade;

import io.ssmcascade.run.DoubleEngine;
import io.ssmcascade.run.DoubleStatefulRun;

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
  private DoubleEngine engine;
  private DoubleStatefulRun run;

  DoubleStream(DoubleCascade plan) {
    this.plan = plan;
    engine = plan.engine;
    run = engine.newRun(plan.maxLength());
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
   * Returns the state after the last sample, from which another stream can go on. Like the outputs
   * it leaves out what is older than the window, which a tolerance chooses for the outputs alone.
   * It is in the caller's coordinates, whatever basis the plan works in. Modes that no output sees,
   * and that grow a millionfold within the window, read as zero.
   *
   * @return a new array of m values
   */
  public double[] state() {
    return engine.stateOf(run);
  }

  /** Starts again from a zero state. */
  public void reset() {
    restartOn(plan.engine);
  }

  /**
   * Starts again from a given state.
   *
   * @param initialState as for {@link DoubleCascade#apply(double[], double[], double[])}
   */
  public void reset(double[] initialState) {
    plan.checkState(initialState);
    DoubleEngine chosen = plan.engine.startingAt(initialState);
    double[] inner = chosen.fromCaller(initialState);
    restartOn(chosen);
    run.start(inner);
  }

  private void restartOn(DoubleEngine chosen) {
    if (chosen == engine) {
      run.reset(plan.maxLength());
    } else {
      run = chosen.newRun(plan.maxLength());
      engine = chosen;
    }
  }
}
