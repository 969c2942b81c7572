package io.ssmcascade.engine.bank;

import io.ssmcascade.kernel.DoubleScratch;
import io.ssmcascade.kernel.bank.DoubleColumns;
import io.ssmcascade.stream.DoubleSignalState;
import io.ssmcascade.stream.Snapshot;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * Channels that each run their own plan, on blocks that are transposed into cache and back. It
 * serves any systems, and keeps every guarantee and every bit of their plans.
 */
final class DoubleTransposedGroup extends DoubleGroup {
  static final int MOST_MEMBERS = BankTuning.TRANSPOSED_BYTES / Double.BYTES;

  /** Between the members' blocks, so that they do not all fall in one set of the cache. */
  private static final int GAP = 64 / Double.BYTES;

  private final List<DoubleChannel> members;
  private final AtomicReference<@Nullable Signals> idle = new AtomicReference<>();

  DoubleTransposedGroup(int[] columns, List<DoubleChannel> channels) {
    super(columns);
    members = Arrays.stream(columns).mapToObj(channels::get).toList();
  }

  @Override
  void apply(double[] u, double[] y, int at, int stride, int length) {
    Signals run = idle.getAndSet(null);
    if (run == null) {
      run = newSignals(false);
    }
    for (DoubleSignalState signal : run.signals) {
      signal.reset(length);
    }
    run.process(u, y, at, stride, length);
    idle.set(run);
  }

  @Override
  Run newRun() {
    return newSignals(true);
  }

  private Signals newSignals(boolean tracksState) {
    return new Signals(
        members.stream()
            .map(member -> member.newSignal(tracksState))
            .toArray(DoubleSignalState[]::new));
  }

  /** A signal for each member. */
  private final class Signals implements Run {
    private final DoubleSignalState[] signals;

    Signals(DoubleSignalState[] signals) {
      this.signals = signals;
    }

    @Override
    public void process(double[] u, double[] y, int at, int stride, int n) {
      if (n == 1) {
        for (int i = 0; i < signals.length; i++) {
          signals[i].process(u, at + columns[i], y, at + columns[i], 1);
        }
        return;
      }
      int block = Math.min(n, Integer.highestOneBit(BankTuning.TRANSPOSED_VALUES / signals.length));
      int ld = block + GAP;
      DoubleScratch scratch = DoubleScratch.get();
      double[] blocks = scratch.take((signals.length + 1) * ld);
      try {
        for (int done = 0; done < n; ) {
          int count = Math.min(block, n - done);
          DoubleColumns.gather(columns, count, u, at + done * stride, stride, blocks, ld, ld);
          // Each output takes the place of the input before it, which is still in cache.
          for (int i = 0; i < signals.length; i++) {
            signals[i].process(blocks, (i + 1) * ld, blocks, i * ld, count);
          }
          DoubleColumns.scatter(columns, count, blocks, 0, ld, y, at + done * stride, stride);
          done += count;
        }
      } finally {
        scratch.release();
      }
    }

    @Override
    public void reset() {
      for (int i = 0; i < signals.length; i++) {
        signals[i].reset(members.get(i).maxLength());
      }
    }

    @Override
    public Run copy() {
      return new Signals(
          Arrays.stream(signals).map(DoubleSignalState::copy).toArray(DoubleSignalState[]::new));
    }

    @Override
    public Snapshot snapshot(int member, long position) {
      return signals[member].snapshot();
    }

    @Override
    public void resume(int member, Snapshot snapshot) {
      signals[member].resume(
          snapshot,
          () -> {
            throw new IllegalStateException("a bank's stream has no steady start");
          });
    }
  }
}
