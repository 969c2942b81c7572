package io.ssmcascade.stream;

import io.ssmcascade.kernel.DoubleScratch;
import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.packing.DoubleRounding;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A plan at work on one signal: all that it must remember between pieces. It has one owner. */
public abstract class DoubleRun {
  /** The values in one sample's input, of all channels together. */
  public final int inputs;

  /** The values in one sample's output. */
  public final int outputs;

  /** The lines that hold its history, which the constructors add. */
  protected final List<DoubleDelay> delays = new ArrayList<>();

  private final int block;
  private long position;

  /** Its steps will not cross a multiple of the block, a power of two. */
  protected DoubleRun(int inputs, int outputs, int block) {
    this.inputs = inputs;
    this.outputs = outputs;
    this.block = block;
  }

  /** Starts from a zero state, for a signal of at most {@code length} samples. */
  public final void reset(long length) {
    position = 0;
    clear(length);
  }

  /** Goes on from where another run of the same engine and channels is, with the same bits. */
  public final void copyFrom(DoubleRun other) {
    position = other.position;
    for (int i = 0; i < delays.size(); i++) {
      delays.get(i).copyFrom(other.delays.get(i));
    }
    copy(other);
  }

  /** Makes another run's history part of this one's. */
  protected final void include(DoubleRun part) {
    delays.addAll(part.delays);
  }

  /** Returns the samples taken since the reset. */
  public final long position() {
    return position;
  }

  /** Finds room for the history of n more samples, or refuses them and stays as it is. */
  public final void reserve(long n) {
    if (!delays.isEmpty()) {
      DoubleDelay.reserve(delays, position + n);
    }
  }

  /** Takes n samples, and writes their outputs. */
  public final void process(double[] u, int uAt, double[] y, int yAt, int n) {
    reserve(n);
    if (n == 1 && stepOne(u, uAt, y, yAt)) {
      position++;
    } else {
      take(u, uAt, y, yAt, n, Outputs.WANTED, DoubleScratch.get());
    }
  }

  /** Takes n samples only for what they leave behind. */
  public final void leadIn(double[] u, int uAt, int n) {
    reserve(n);
    take(u, uAt, u, 0, n, Outputs.SKIPPED, DoubleScratch.get());
  }

  /** As {@link #process}, for a run that is part of another. */
  public final void take(
      double[] u, int uAt, double[] y, int yAt, int n, Outputs wanted, DoubleScratch scratch) {
    for (int done = 0; done < n; ) {
      int count = (int) Math.min(n - done, block - (position & (block - 1)));
      step(u, uAt + done * inputs, y, yAt + done * outputs, count, wanted, scratch);
      done += count;
      position += count;
    }
  }

  /**
   * Returns the length in which a caller that is free to choose should cut a long signal. It is at
   * least the given length, which is what suits that caller.
   */
  public int bestPiece(int least) {
    return least;
  }

  /** Takes one sample by a short cut, if this run has one for it, and returns whether it did. */
  protected boolean stepOne(double[] u, int uAt, double[] y, int yAt) {
    SampleStep step = sampleStep();
    if (step != null) {
      DoubleRounding.round(step.step(position, u[uAt]), y, yAt);
    }
    return step != null;
  }

  /** Returns the recurrence that is the whole of this run's work on a sample, if there is one. */
  public @Nullable SampleStep sampleStep() {
    return null;
  }

  /** Counts a sample that went through that recurrence, and returns its number. */
  public final long count() {
    return position++;
  }

  /**
   * Makes a run that is yet to be reset keep, for each channel's state, what its window lets go. It
   * does nothing where no state outlasts the window.
   */
  public void keepExpired() {}

  /** Returns whether its state has a part that the window has let go, which no output reads. */
  public boolean keepsExpired() {
    return false;
  }

  /** Returns one channel's state after the last sample, as a column in the engine's basis. */
  public abstract BandMatrix state(int channel);

  /** Copies all that another run remembers, but for its delay lines. */
  protected abstract void copy(DoubleRun other);

  /** Forgets everything, for a signal of at most this length. */
  protected abstract void clear(long length);

  /** As {@link #process}, for at least one sample and at most a block. */
  protected abstract void step(
      double[] u, int uAt, double[] y, int yAt, int n, Outputs wanted, DoubleScratch scratch);
}
