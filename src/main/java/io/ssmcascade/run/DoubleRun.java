package io.ssmcascade.run;

import io.ssmcascade.kernel.DoubleScratch;
import java.util.ArrayList;
import java.util.List;

/** A plan at work on one signal: all that it must remember between pieces. It has one owner. */
public abstract class DoubleRun {
  final int inputs;
  final int outputs;

  /** The lines that hold its history, which the constructors add. */
  final List<DoubleDelay> delays = new ArrayList<>();

  private final int block;
  private long position;

  DoubleRun(int inputs, int outputs, int block) {
    this.inputs = inputs;
    this.outputs = outputs;
    this.block = block;
  }

  /** Starts from a zero state, for a signal of at most {@code length} samples. */
  public final void reset(long length) {
    position = 0;
    clear(length);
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
  final void leadIn(double[] u, int uAt, int n) {
    reserve(n);
    take(u, uAt, u, 0, n, Outputs.SKIPPED, DoubleScratch.get());
  }

  final void take(
      double[] u, int uAt, double[] y, int yAt, int n, Outputs wanted, DoubleScratch scratch) {
    for (int done = 0; done < n; ) {
      int count = (int) Math.min(n - done, block - (position & (block - 1)));
      step(u, uAt + done * inputs, y, yAt + done * outputs, count, wanted, scratch);
      done += count;
      position += count;
    }
  }

  /** Takes one sample by a short cut, if this run has one for it, and returns whether it did. */
  boolean stepOne(double[] u, int uAt, double[] y, int yAt) {
    return false;
  }

  abstract void clear(long length);

  /** As {@link #process}, for at least one sample and at most a block. */
  abstract void step(
      double[] u, int uAt, double[] y, int yAt, int n, Outputs wanted, DoubleScratch scratch);
}
