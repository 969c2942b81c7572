package io.ssmcascade.initialstate;

import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.numerics.Check;
import io.ssmcascade.numerics.DdMatrix;
import io.ssmcascade.numerics.Norms;
import java.util.Arrays;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A free response by products with powers of Ā, in blocks that start at fixed samples. */
final class BlockResponse implements FreeResponse {
  private final FreeSystem system;
  private final DdMatrix initial;

  /** Gives the system whose outputs are the states. */
  private final Supplier<FreeSystem> allStates;

  private @Nullable BlockResponse ofStates;
  private final double[] states;
  private final double[] outputs;
  private final double negligible;

  /** The first sample of the block in {@link #outputs}, and the sample after it. */
  private long first;

  private long end;

  /** The chunks of the first block that are done. A short signal needs no more. */
  private int done;

  private boolean over;

  /** Starts at a column of the caller's states. */
  BlockResponse(FreeSystem system, DdMatrix initial, Supplier<FreeSystem> allStates) {
    this.system = system;
    this.initial = initial;
    this.allStates = allStates;
    states = new double[system.states * (system.chunks + 1)];
    outputs = new double[system.outputs * system.chunk * system.chunks];

    double[] start = system.inward(initial);
    if (!Double.isFinite(Norms.max(start))) {
      throw Check.bad("initialState", "a state whose response fits double", "one that overflows");
    }
    System.arraycopy(start, 0, states, 0, start.length);
    negligible = system.negligible(start);
    over = Norms.max(start) == 0;
  }

  @Override
  public int reach(long sample) {
    while (sample >= end && sample < system.window && !over) {
      advance();
    }
    return (int) Math.max(0, Math.min(end, system.window) - sample);
  }

  @Override
  public BandMatrix state(long samples) {
    if (samples == 0) {
      return initial.high();
    }
    ofStates = ofStates == null ? new BlockResponse(allStates.get(), initial, allStates) : ofStates;
    double[] state = ofStates.at(system.outputFirst() ? samples : samples - 1);
    return BandMatrix.of(state.length, 1, (i, j) -> state[i]);
  }

  @Override
  public DdMatrix seenState(long samples) {
    if (samples == 0) {
      return initial;
    }
    return over && samples >= end
        ? DdMatrix.of(new BandMatrix(initial.rows(), 1))
        : system.advanced(initial, samples);
  }

  @Override
  public boolean hasUnseenStates() {
    return system.losesStates();
  }

  @Override
  public FreeResponse copy() {
    BlockResponse copy = new BlockResponse(system, initial, allStates);
    System.arraycopy(states, 0, copy.states, 0, states.length);
    System.arraycopy(outputs, 0, copy.outputs, 0, outputs.length);
    copy.first = first;
    copy.end = end;
    copy.done = done;
    copy.over = over;
    return copy;
  }

  @Override
  public double[] values() {
    return outputs;
  }

  @Override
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

  /** Returns the outputs of one sample, which is not before any that was asked for already. */
  private double[] at(long sample) {
    long block = (long) system.chunk * system.chunks;
    // A skipped block gets no outputs, so the sample's own block must not be one.
    while (sample >= first + 2 * block && !over) {
      nextBlock();
      first += block;
      end = first + block;
      done = system.chunks;
    }
    return reach(sample) == 0
        ? new double[system.outputs]
        : Arrays.copyOfRange(outputs, indexOf(sample), indexOf(sample + 1));
  }
}
