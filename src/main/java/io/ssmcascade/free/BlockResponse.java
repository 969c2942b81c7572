package io.ssmcascade.free;

import io.ssmcascade.numerics.Check;
import io.ssmcascade.numerics.Norms;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/**
 * The response to one initial state, from its first sample on. Its blocks start at fixed samples,
 * so its bits do not depend on how a signal is cut into pieces. It has one owner.
 */
public final class FreeResponse {
  private final FreeSystem system;
  private final double[] initial;
  private final double[] states;
  private final double[] outputs;
  private final double negligible;

  /** The first sample of the block in {@link #outputs}, and the sample after it. */
  private long first;

  private long end;

  /** The chunks of the first block that are done. A short signal needs no more. */
  private int done;

  private boolean over;

  /** Starts at one of the caller's states, which has this many values. */
  FreeResponse(FreeSystem system, int size, IntToDoubleFunction state) {
    this.system = system;
    initial = new double[size];
    states = new double[system.states * (system.chunks + 1)];
    outputs = new double[system.outputs * system.chunk * system.chunks];

    Arrays.setAll(initial, state);
    double[] start = system.inward(initial);
    if (!Double.isFinite(Norms.max(start))) {
      throw Check.bad("initialState", "a state whose response fits double", "one that overflows");
    }
    System.arraycopy(start, 0, states, 0, start.length);
    negligible = system.negligible(start);
    over = Norms.max(start) == 0;
  }

  /**
   * Returns how many samples from this one on {@link #values} holds, or 0 once the response is
   * over. Samples must be asked for in order.
   */
  public int reach(long sample) {
    while (sample >= end && sample < system.window && !over) {
      advance();
    }
    return (int) Math.max(0, Math.min(end, system.window) - sample);
  }

  /** Returns the state that it started from. */
  public double[] initialState() {
    return initial.clone();
  }

  /** Returns the outputs of the current block. */
  public double[] values() {
    return outputs;
  }

  /** Returns where a sample of the current block starts in {@link #values}. */
  public int indexOf(long sample) {
    return (int) (sample - first) * system.outputs;
  }

  private void advance() {
    int m = system.states;
    if (done == system.chunks) {
      nextBlock();
      first = end;
      done = 0;
    }
    int from = done;
    do {
      if (done > 0) {
        system.powers[Integer.numberOfTrailingZeros(done)].multiplyInto(
            states, 0, m, states, done * m, m, done);
      }
      done = Math.max(1, 2 * done);
    } while (first > 0 && done < system.chunks);
    int rows = system.outputs * system.chunk;
    system.read.multiplyInto(states, from * m, m, outputs, from * rows, rows, done - from);
    end = first + (long) done * system.chunk;
  }

  private void nextBlock() {
    int m = system.states;
    int spare = system.chunks * m;
    system.powers[system.powers.length - 1].multiplyInto(states, 0, m, states, spare, m, 1);
    over = true;
    for (int i = 0; i < m; i++) {
      // Fast modes would otherwise linger as subnormal numbers, which are slow.
      states[i] =
          Math.abs(states[spare + i]) < negligible * 0x1p-128 + Double.MIN_NORMAL
              ? 0
              : states[spare + i];
      over &= Math.abs(states[i]) < negligible;
    }
  }

  /** Returns the response of another system to the same initial state. */
  FreeResponse statesOn(FreeSystem all) {
    return new FreeResponse(all, initial.length, i -> initial[i]);
  }

  /** Returns the outputs of one sample, which is not before any that was asked for already. */
  public double[] at(long sample) {
    while (sample - end > (long) system.chunk * system.chunks && !over) {
      nextBlock();
      first += (long) system.chunk * system.chunks;
      end = first + (long) system.chunk * system.chunks;
      done = system.chunks;
    }
    return reach(sample) == 0
        ? new double[system.outputs]
        : Arrays.copyOfRange(outputs, indexOf(sample), indexOf(sample + 1));
  }
}
