package io.ssmcascade;

import io.ssmcascade.engine.bank.DoubleBankRun;
import io.ssmcascade.numerics.Check;
import io.ssmcascade.stream.Snapshot;
import java.util.Arrays;
import java.util.concurrent.Executor;

/**
 * A batch of sequences through a {@link DoubleBank}, in pieces of any length: a long prompt, say,
 * and then one token at a time. Each piece's outputs come at once. They are those of {@link
 * DoubleBank#applyBatch(double[], double[], int)} on the whole sequences, to the bit if the bank is
 * strict. For one thread at a time. Once warm it allocates nothing.
 *
 * <p>Under {@link Accuracy#stages}, each channel of each sequence holds one window of history,
 * which it allocates as the first window goes by. If the heap has no room for that, the piece is
 * refused after some channels have taken it, and the stream must be reset or resumed.
 */
public final class DoubleBankStream {
  private final DoubleBank bank;
  private DoubleBankRun run;

  DoubleBankStream(DoubleBank bank, DoubleBankRun run) {
    this.bank = bank;
    this.run = run;
  }

  /** {@return the number of sequences} */
  public int batch() {
    return run.batch();
  }

  /**
   * Takes the next piece of every sequence.
   *
   * @param u the input: for a piece of n samples, where n may be 0, channel c of sample l of
   *     sequence b is {@code u[(b * n + l) * channels + c]}
   * @param y the output, another array of the same layout and length
   */
  public void process(double[] u, double[] y) {
    process(u, y, Runnable::run, 1);
  }

  /**
   * Takes the next piece in parallel, to the same bits as on one thread. It pays for long pieces.
   *
   * @param u the input, as for {@link #process(double[], double[])}
   * @param y the output, another array of the same layout and length
   * @param executor runs the work that the calling thread does not
   * @param threads how many threads may work, the calling one included
   */
  public void process(double[] u, double[] y, Executor executor, int threads) {
    run.process(u, y, bank.length("u", u, "y", y, batch(), run.furthest()), executor, threads);
  }

  /**
   * {@return the samples that a sequence has taken since its last reset}
   *
   * @param sequence from 0 to {@link #batch()} − 1
   */
  public long position(int sequence) {
    Check.range("sequence", sequence, 0, batch() - 1);
    return run.position(sequence);
  }

  /** Starts every sequence again from a zero state. */
  public void reset() {
    for (int b = 0; b < batch(); b++) {
      run.reset(b);
    }
  }

  /**
   * Starts one sequence again from a zero state. The others go on as they were.
   *
   * @param sequence from 0 to {@link #batch()} − 1
   */
  public void reset(int sequence) {
    Check.range("sequence", sequence, 0, batch() - 1);
    run.reset(sequence);
  }

  /** {@return a stream of its own that goes on from here, with the same bits as this one} */
  public DoubleBankStream copy() {
    return new DoubleBankStream(bank, run.copy());
  }

  /**
   * {@return this stream's place, for {@link #resume} in any JVM}
   *
   * @throws IllegalStateException as {@link DoubleStream#checkpoint()}
   */
  public BankCheckpoint checkpoint() {
    int channels = bank.size();
    Snapshot[] snapshots = run.snapshots();
    Checkpoint[] parts = new Checkpoint[snapshots.length];
    Arrays.setAll(parts, i -> Checkpoint.of(bank.channel(i % channels).system, snapshots[i]));
    return new BankCheckpoint(channels, parts);
  }

  /**
   * Goes on from a checkpoint, to the bank's accuracy. The bank that made it may have had another
   * element type, tolerance or options, but not another exact window.
   *
   * @param checkpoint of a stream with as many sequences, through the same systems
   * @throws IllegalArgumentException if it is of other systems; this stream then stays as it is
   */
  public void resume(BankCheckpoint checkpoint) {
    int channels = bank.size();
    Check.present("checkpoint", checkpoint);
    Check.range("channels of the checkpoint", checkpoint.channels(), channels, channels);
    Check.range("sequences of the checkpoint", checkpoint.batch(), batch(), batch());
    Snapshot[] snapshots = new Snapshot[batch() * channels];
    for (int i = 0; i < snapshots.length; i++) {
      DoubleBankChannel channel = bank.channel(i % channels);
      try {
        snapshots[i] =
            checkpoint
                .part(i / channels, i % channels)
                .snapshotFor(channel.system, channel.accuracy, 1);
        Check.range("steady levels of the checkpoint", snapshots[i].level().rows(), 0, 0);
      } catch (IllegalArgumentException e) {
        throw new IllegalArgumentException("channel " + i % channels + ", " + e.getMessage(), e);
      }
    }
    run = DoubleBankRun.of(bank.engine(), snapshots);
  }
}
