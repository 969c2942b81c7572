package io.ssmcascade.engine.bank;

import io.ssmcascade.kernel.DoubleKernels;
import io.ssmcascade.kernel.bank.DoubleAdvanceTiles;
import io.ssmcascade.kernel.bank.DoubleLanes;
import io.ssmcascade.kernel.bank.DoubleStepTiles;
import io.ssmcascade.packing.DoubleRounding;
import io.ssmcascade.stream.Snapshot;
import java.util.Arrays;

/**
 * One sequence through the recurrence of a {@link DoubleModalGroup}.
 *
 * <p>It keeps the inputs of the present period. At the end of a period, an anchored run takes them
 * from a zero state, adds the result to what the anchor has become, and goes on from there. So no
 * rounding error of the element type is fed back for longer than a period.
 */
final class DoubleModalRun implements DoubleGroup.Run {
  private static final int LANES = DoubleKernels.LANES;

  /** A run with no anchor clears its subnormal states, which are slow, after so many periods. */
  private static final int PERIODS_TO_FLUSH = 32;

  private final DoubleModalGroup group;
  private final boolean isVector;
  private final double[] x;

  /** The inputs since the period began, and then room for one vector of outputs. */
  private final double[] kept;

  /** The states when the period began. It is empty if the group needs none. */
  private final ModalLanes.States anchor;

  private int filled;
  private int periods;
  private boolean isAtRest;

  DoubleModalRun(DoubleModalGroup group) {
    this.group = group;
    isVector = DoubleLanes.isVector(group.columns);
    x = new double[group.stateSize];
    kept = new double[(group.period + 1) * LANES];
    anchor = new ModalLanes.States(group.isAnchored ? x.length : 0);
    reset();
  }

  @Override
  public void reset() {
    Arrays.fill(x, 0);
    Arrays.fill(anchor.values, 0);
    // Each group starts part of the way into a period of silence, so that the groups' periods end
    // at different tokens.
    filled = group.columns[0] / LANES * 5 % group.period;
    Arrays.fill(kept, 0, filled * LANES, 0);
    periods = 0;
    isAtRest = true;
  }

  @Override
  public void process(double[] u, double[] y, int at, int stride, int n) {
    if (isAtRest && group.convolvesPrompt(n)) {
      group.convolve(u, y, at, stride, n);
      int forgotten = (int) Math.max(0, n - group.stateMemory);
      absorb(u, at + forgotten * stride, stride, n - forgotten);
    } else {
      step(u, y, at, stride, n);
    }
    isAtRest = false;
  }

  /** Takes n samples one by one. */
  void step(double[] u, double[] y, int at, int stride, int n) {
    DoubleStepTiles.Tile tile = DoubleStepTiles.HANDLE.forWork(10L * n * group.modes * LANES);
    int first = group.columns[0];
    for (int l = 0; l < n; l++) {
      int row = at + l * stride;
      int keptAt = filled * LANES;
      if (isVector) {
        tile.step(group.coefficients, group.modes, x, u, row + first, y, row + first, kept, keptAt);
      } else {
        int spare = kept.length - LANES;
        DoubleLanes.gather(group.columns, 1, u, row, stride, kept, spare);
        tile.step(group.coefficients, group.modes, x, kept, spare, kept, spare, kept, keptAt);
        DoubleLanes.scatter(group.columns, 1, kept, spare, y, row, stride);
      }
      if (++filled == group.period) {
        endPeriod();
      }
    }
  }

  private void endPeriod() {
    filled = 0;
    if (group.isAnchored) {
      moveAnchor();
    } else if (++periods == PERIODS_TO_FLUSH) {
      periods = 0;
      for (int i = 0; i < x.length; i++) {
        if (Math.abs(x[i]) < Double.MIN_NORMAL) {
          x[i] = 0;
        }
      }
    }
  }

  /** Takes the first samples of a sequence into the states, and gives no outputs. */
  private void absorb(double[] u, int at, int stride, int n) {
    for (int done = 0; done < n; ) {
      int count = Math.min(n - done, group.period - filled);
      DoubleLanes.gather(group.columns, count, u, at + done * stride, stride, kept, filled * LANES);
      done += count;
      filled += count;
      if (!group.isAnchored || filled < group.period) {
        DoubleAdvanceTiles.run(group.coefficients, group.modes, x, kept, filled);
      }
      if (filled == group.period) {
        endPeriod();
      }
    }
  }

  private void moveAnchor() {
    Arrays.fill(x, 0);
    DoubleAdvanceTiles.run(group.coefficients, group.modes, x, kept, group.period);
    var exact = anchor.values;
    var leaps = group.lanes.leaps;
    for (int j = 0; j < group.modes; j++) {
      for (int lane = 0; lane < LANES; lane++) {
        int i = 2 * j * LANES + lane;
        int k = 3 * j * LANES + lane;
        double first = leaps[k] * exact[i] + leaps[k + LANES] * exact[i + LANES] + x[i];
        double second =
            leaps[k + 2 * LANES] * exact[i] + leaps[k] * exact[i + LANES] + x[i + LANES];
        if (Math.abs(first) + Math.abs(second) < Double.MIN_NORMAL) {
          first = 0;
          second = 0;
        }
        exact[i] = first;
        exact[i + LANES] = second;
        DoubleRounding.round(first, x, i);
        DoubleRounding.round(second, x, i + LANES);
      }
    }
  }

  @Override
  public DoubleGroup.Run copy() {
    DoubleModalRun copy = new DoubleModalRun(group);
    System.arraycopy(x, 0, copy.x, 0, x.length);
    System.arraycopy(kept, 0, copy.kept, 0, kept.length);
    System.arraycopy(anchor.values, 0, copy.anchor.values, 0, anchor.values.length);
    copy.filled = filled;
    copy.periods = periods;
    copy.isAtRest = isAtRest;
    return copy;
  }

  @Override
  public Snapshot snapshot(int member, long position) {
    ModalLanes.States now = new ModalLanes.States(x.length);
    for (int i = member; i < x.length; i += LANES) {
      now.values[i] = group.isAnchored ? anchor.values[i] : x[i];
    }
    for (int l = 0; group.isAnchored && l < filled; l++) {
      group.lanes.step(now, member, kept[l * LANES + member]);
    }
    return group.lanes.snapshot(now, member, position);
  }

  @Override
  public void resume(int member, Snapshot snapshot) {
    ModalLanes.States now = group.isAnchored ? anchor : new ModalLanes.States(x.length);
    group.lanes.resume(snapshot, now, member);
    for (int i = member; i < x.length; i += LANES) {
      DoubleRounding.round(now.values[i], x, i);
      isAtRest &= now.values[i] == 0;
    }
    filled = 0;
  }
}
