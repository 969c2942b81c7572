package io.ssmcascade.engine.bank;

import io.ssmcascade.kernel.DoubleKernels;
import io.ssmcascade.kernel.DoubleScratch;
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

  /** The states, a spare vector, and with an anchor the inputs since the period began. */
  private final double[] x;

  /** The states when the period began. It is empty if the group needs none. */
  private final ModalLanes.States anchor;

  private int filled;
  private int periods;
  private boolean isAtRest;

  DoubleModalRun(DoubleModalGroup group) {
    this.group = group;
    int vectors = 1 + (group.isAnchored ? group.period : 0);
    x = new double[group.stateSize + vectors * LANES];
    anchor = new ModalLanes.States(group.isAnchored ? group.stateSize : 0);
    reset();
  }

  @Override
  public void reset() {
    Arrays.fill(x, 0);
    Arrays.fill(anchor.values, 0);
    // Each group starts part of the way into a period of silence, so that the groups' periods end
    // at different tokens.
    filled = group.columns[0] / LANES * 5 % group.period;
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
    for (int l = 0; l < n; l++) {
      int row = at + l * stride;
      if (group.isVector) {
        stepVector(u, y, row + group.columns[0]);
      } else {
        stepApart(u, row, stride);
        DoubleLanes.scatter(group.columns, 1, x, group.stateSize, y, row, stride);
      }
    }
  }

  /** Takes one sample of this sequence and of another, for a group that is one whole vector. */
  void stepWith(DoubleModalRun other, double[] u, double[] y, int at, int apart) {
    DoubleStepTiles.PAIR
        .forWork(20L * group.modes * LANES)
        .step(
            group.coefficients,
            group.modes,
            x,
            kept(filled),
            other.x,
            other.kept(other.filled),
            u,
            y,
            at,
            apart);
    moveOn();
    other.moveOn();
  }

  private void stepVector(double[] u, double[] y, int at) {
    DoubleStepTiles.SINGLE
        .forWork(10L * group.modes * LANES)
        .step(group.coefficients, group.modes, x, kept(filled), x, 0, u, y, at, 0);
    moveOn();
  }

  /** Takes one row, and leaves its outputs in the spare vector. */
  private void stepApart(double[] u, int row, int stride) {
    DoubleLanes.gather(group.columns, 1, u, row, stride, x, group.stateSize);
    stepVector(x, x, group.stateSize);
  }

  /** Returns where this input of the period is kept. */
  private int kept(int sample) {
    return group.stateSize + (group.isAnchored ? (1 + sample) * LANES : 0);
  }

  private void moveOn() {
    isAtRest = false;
    if (++filled == group.period) {
      if (group.isAnchored) {
        moveAnchor(x, kept(0));
      }
      endPeriod();
    }
  }

  private void endPeriod() {
    filled = 0;
    if (!group.isAnchored && ++periods == PERIODS_TO_FLUSH) {
      periods = 0;
      for (int i = 0; i < group.stateSize; i++) {
        if (Math.abs(x[i]) < Double.MIN_NORMAL) {
          x[i] = 0;
        }
      }
    }
  }

  /** Takes the first samples of a sequence into the states, and gives no outputs. */
  private void absorb(double[] u, int at, int stride, int n) {
    DoubleScratch scratch = DoubleScratch.get();
    double[] inputs = scratch.take(group.period * LANES);
    try {
      for (int done = 0; done < n; ) {
        int row = at + done * stride;
        if (filled > 0 || n - done < group.period) {
          stepApart(u, row, stride);
          done++;
          continue;
        }
        DoubleLanes.gather(group.columns, group.period, u, row, stride, inputs, 0);
        if (group.isAnchored) {
          moveAnchor(inputs, 0);
        } else {
          advance(inputs, 0);
        }
        endPeriod();
        done += group.period;
      }
    } finally {
      scratch.release();
    }
  }

  /** Takes the inputs of a whole period into the states. */
  private void advance(double[] inputs, int at) {
    DoubleAdvanceTiles.run(group.powers, group.modes, x, inputs, at, group.period);
  }

  private void moveAnchor(double[] inputs, int at) {
    Arrays.fill(x, 0, group.stateSize, 0);
    advance(inputs, at);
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
    System.arraycopy(anchor.values, 0, copy.anchor.values, 0, anchor.values.length);
    copy.filled = filled;
    copy.periods = periods;
    copy.isAtRest = isAtRest;
    return copy;
  }

  @Override
  public Snapshot snapshot(int member, long position) {
    ModalLanes.States now = new ModalLanes.States(group.stateSize);
    for (int i = member; i < group.stateSize; i += LANES) {
      now.values[i] = group.isAnchored ? anchor.values[i] : x[i];
    }
    for (int l = 0; group.isAnchored && l < filled; l++) {
      group.lanes.step(now, member, x[kept(l) + member]);
    }
    return group.lanes.snapshot(now, member, position);
  }

  @Override
  public void resume(int member, Snapshot snapshot) {
    ModalLanes.States now = group.isAnchored ? anchor : new ModalLanes.States(group.stateSize);
    group.lanes.resume(snapshot, now, member);
    for (int i = member; i < group.stateSize; i += LANES) {
      DoubleRounding.round(now.values[i], x, i);
      isAtRest &= now.values[i] == 0;
    }
    filled = 0;
  }
}
