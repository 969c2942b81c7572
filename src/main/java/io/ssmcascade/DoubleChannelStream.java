package io.ssmcascade;

import io.ssmcascade.run.DoubleRun;

/**
 * Interleaved channels through one {@link DoubleCascade}, in pieces of any length. The outputs are
 * those of {@link DoubleCascade#applyChannels(double[], double[], int)} on the whole signal, to the
 * bit. For one thread at a time. Once warm it allocates nothing.
 */
public final class DoubleChannelStream {
  private final DoubleCascade plan;
  private final int channels;
  private final DoubleRun run;

  DoubleChannelStream(DoubleCascade plan, int channels) {
    this.plan = plan;
    this.channels = channels;
    run = plan.engine.newRun(plan.maxLength(), channels);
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
    plan.checkPiece(u, uOffset, y, yOffset, length, channels, run.position());
    run.process(u, uOffset, y, yOffset, length);
  }

  /** {@return the samples of each channel taken since the last reset} */
  public long position() {
    return run.position();
  }

  /** Starts again from a zero state. */
  public void reset() {
    restart(plan.maxLength());
  }

  void restart(long length) {
    run.reset(length);
  }
}
