package io.ssmcascade.engine;

import io.ssmcascade.bound.Goal;
import io.ssmcascade.kernel.DoubleScratch;
import io.ssmcascade.model.StateSpace;
import io.ssmcascade.plan.Request;
import io.ssmcascade.stream.DoubleEngine;
import io.ssmcascade.stream.DoubleRun;
import java.util.Arrays;

/** The outputs 0, Q, 2Q, … of one signal. It has one owner. */
public final class DoubleDecimation {
  /** Outputs that are computed together where only some are kept. */
  private static final int BLOCK = 1 << 12;

  /**
   * What all signals share. Immutable.
   *
   * @param engine takes {@code together} samples as one
   */
  public record Plan(DoubleEngine engine, int together, int factor) {
    /**
     * Plans the lifted system where that saves work, and otherwise keeps some of the outputs of the
     * whole one's engine.
     */
    public static Plan of(StateSpace system, Request request, DoubleEngine whole, int factor) {
      Goal goal = request.goal();
      int count = request.isAutomatic() ? Lifting.samples(system, goal, factor) : 1;
      Goal fewer =
          goal.maxLength() == Goal.ENDLESS
              ? goal
              : goal.withMaxLength((goal.maxLength() + count - 1) / count);
      try {
        return new Plan(
            count == 1
                ? whole
                : DoubleSolvers.plan(Lifting.of(system, count), request.withGoal(fewer)).engine(),
            count,
            factor);
      } catch (IllegalArgumentException overflowsOrCancels) {
        return new Plan(whole, 1, factor);
      }
    }
  }

  private final Plan plan;
  private final DoubleRun run;
  private final int inputs;

  /** The samples that wait for the next output. The first has zeros before it. */
  private final double[] held;

  private long position;

  /** Starts at a zero state. */
  public DoubleDecimation(Plan plan) {
    this.plan = plan;
    run = plan.engine.start(plan.engine.summary().maxLength(), 1);
    held = new double[run.inputs];
    inputs = held.length / plan.together;
  }

  public void reset() {
    run.reset(plan.engine.summary().maxLength());
    Arrays.fill(held, 0);
    position = 0;
  }

  public long position() {
    return position;
  }

  /** Returns the outputs that the next n samples give. */
  public int outputs(int n) {
    return (int)
        ((position + n + plan.factor - 1) / plan.factor
            - (position + plan.factor - 1) / plan.factor);
  }

  /** Takes n samples, and writes the outputs that are kept. */
  public void process(double[] u, int uAt, double[] y, int yAt, int n) {
    int together = plan.together;
    int phase = (int) ((position + together - 1) % together);
    run.reserve((phase + (long) n) / together);
    int first = phase == 0 ? 0 : Math.min(n, together - phase);
    System.arraycopy(u, uAt, held, phase * inputs, first * inputs);
    yAt = take(held, 0, y, yAt, phase + first == together ? 1 : 0);
    int whole = (n - first) / together;
    take(u, uAt + first * inputs, y, yAt, whole);
    int done = first + whole * together;
    System.arraycopy(u, uAt + done * inputs, held, 0, (n - done) * inputs);
    position += n;
  }

  /** Takes n samples of the engine's system, and returns where the next output goes. */
  private int take(double[] u, int uAt, double[] y, int yAt, int n) {
    int every = plan.factor / plan.together;
    int q = run.outputs;
    if (every == 1) {
      run.process(u, uAt, y, yAt, n);
      return yAt + n * q;
    }
    int most = Math.min(n, run.bestPiece(Math.max(1, BLOCK / q)));
    DoubleScratch scratch = DoubleScratch.get();
    double[] all = scratch.take(most * q);
    try {
      for (int done = 0; done < n; done += most) {
        int count = Math.min(most, n - done);
        long kept = Math.floorMod(-run.position(), every);
        run.process(u, uAt + done * run.inputs, all, 0, count);
        for (; kept < count; kept += every, yAt += q) {
          System.arraycopy(all, (int) kept * q, y, yAt, q);
        }
      }
    } finally {
      scratch.release();
    }
    return yAt;
  }
}
