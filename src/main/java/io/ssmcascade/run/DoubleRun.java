package io.ssmcascade.run;

import io.ssmcascade.free.FreeResponse;
import io.ssmcascade.kernel.DoubleScratch;
import io.ssmcascade.packing.DoubleRounding;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A plan at work on one signal: all that it must remember between pieces. It has one owner. */
public abstract class DoubleRun {
  final int inputs;
  final int outputs;

  /** The lines that hold its history, which the constructors add. */
  final List<DoubleDelay> delays = new ArrayList<>();

  private final int block;
  private long position;
  private @Nullable FreeResponse free;

  DoubleRun(int inputs, int outputs, int block) {
    this.inputs = inputs;
    this.outputs = outputs;
    this.block = block;
  }

  /** Starts from a zero state, for a signal of at most {@code length} samples. */
  public final void reset(long length) {
    position = 0;
    free = null;
    clear(length);
  }

  /** After a reset, adds the response to an initial state to the outputs, unless it is null. */
  public final void start(@Nullable FreeResponse response) {
    free = response;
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
    if (free != null) {
      add(free, y, yAt, position - n);
    }
  }

  private void add(FreeResponse response, double[] y, int yAt, long from) {
    var values = response.values();
    for (long sample = from; sample < position; ) {
      int count = (int) Math.min(response.reach(sample), position - sample);
      if (count == 0) {
        return;
      }
      for (int i = response.indexOf(sample), end = i + count * outputs; i < end; i++, yAt++) {
        DoubleRounding.round(y[yAt] + values[i], y, yAt);
      }
      sample += count;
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
