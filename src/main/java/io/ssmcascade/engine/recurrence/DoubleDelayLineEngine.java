package io.ssmcascade.engine.recurrence;

import io.ssmcascade.bound.Goal;
import io.ssmcascade.engine.convolution.FilterResponses;
import io.ssmcascade.engine.convolution.TransferFunction;
import io.ssmcascade.initialstate.FreeResponse;
import io.ssmcascade.kernel.DoubleScratch;
import io.ssmcascade.kernel.filter.DoubleCombTiles;
import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.numerics.DdMatrix;
import io.ssmcascade.numerics.Heap;
import io.ssmcascade.numerics.Limits;
import io.ssmcascade.numerics.Precision;
import io.ssmcascade.packing.DoubleRounding;
import io.ssmcascade.plan.PlanSummary;
import io.ssmcascade.plan.Request;
import io.ssmcascade.stream.DoubleEngine;
import io.ssmcascade.stream.DoubleRun;
import io.ssmcascade.stream.Outputs;
import java.util.Arrays;
import java.util.List;

/**
 * The plain recurrence of a comb or an allpass filter, w_l = u_l + a·w_(l−N), whose output has only
 * the terms w_l and w_(l−N). Its state is one delay line, and its lanes are successive samples.
 */
final class DoubleDelayLineEngine extends DoubleEngine {
  private final int delay;
  private final double[] coefficients = new double[3];
  private final PlanSummary summary;
  private final FilterResponses responses;

  /** Takes a filter of this form, for which {@link Comb#of} found these numbers. */
  DoubleDelayLineEngine(TransferFunction filter, Comb comb, Goal goal) {
    delay = filter.order();
    DoubleRounding.store(comb.feedback(), coefficients, 0);
    DoubleRounding.store(comb.direct(), coefficients, 1);
    DoubleRounding.store(comb.echo(), coefficients, 2);
    responses = new FilterResponses(filter, goal);
    // No call drops a lag. Only a slice for another thread does, since its lead-in is finite.
    long frames = comb.frames(goal);
    long memory = Math.min((frames + 1) * delay, goal.maxLength());
    double bound = memory == goal.maxLength() ? 0 : comb.tail(frames);
    summary =
        new PlanSummary(
            Request.Kind.SWEEP,
            goal.stagesWithin(memory),
            () -> bound,
            comb.rounding(Precision.of(Double.TYPE)),
            delay,
            goal.maxLength(),
            List.of(),
            Math.max(1, memory),
            Math.max(1, memory),
            0,
            List.of(),
            "one delay line of " + delay + " samples");
  }

  @Override
  public PlanSummary summary() {
    return summary;
  }

  @Override
  public long bytes() {
    return (long) coefficients.length * Double.BYTES;
  }

  @Override
  public DoubleRun newRun(int channels, boolean tracksState) {
    int width = Limits.entries(delay, channels, (long) delay * channels);
    return Heap.within(
        Heap.Need.ofArrays("a delay line", 1.0 * width * Double.BYTES),
        () -> new Run(channels, width));
  }

  @Override
  public FreeResponse respond(DdMatrix state) {
    return responses.of(state);
  }

  private final class Run extends DoubleRun {
    private final double[] line;

    /** The place of the oldest value, which the next input meets. */
    private int oldest;

    private long laps;

    Run(int channels, int width) {
      super(channels, channels, 1 << 30);
      line = new double[width];
    }

    @Override
    public BandMatrix state(int channel) {
      return BandMatrix.of(
          delay,
          1,
          (i, j) -> line[Math.floorMod(oldest - (i + 1) * inputs + channel, line.length)]);
    }

    @Override
    protected void copy(DoubleRun other) {
      Run from = (Run) other;
      System.arraycopy(from.line, 0, line, 0, line.length);
      oldest = from.oldest;
      laps = from.laps;
    }

    @Override
    protected void clear(long length) {
      Arrays.fill(line, 0);
      oldest = 0;
      laps = 0;
    }

    @Override
    protected void step(
        double[] u, int uAt, double[] y, int yAt, int n, Outputs wanted, DoubleScratch scratch) {
      if (wanted == Outputs.WANTED) {
        pass(u, uAt, y, yAt, n * inputs);
        return;
      }
      double[] unread = scratch.take(line.length);
      try {
        for (int done = 0, total = n * inputs;
            done < total;
            done += Math.min(line.length, total - done)) {
          pass(u, uAt + done, unread, 0, Math.min(line.length, total - done));
        }
      } finally {
        scratch.release();
      }
    }

    private void pass(double[] u, int uAt, double[] y, int yAt, int values) {
      for (int done = 0; done < values; ) {
        int count = Math.min(values - done, line.length - oldest);
        DoubleCombTiles.run(coefficients, line, oldest, u, uAt + done, y, yAt + done, count);
        done += count;
        oldest += count;
        if (oldest == line.length) {
          oldest = 0;
          if (DoubleSubnormals.due(laps++, 1)) {
            DoubleSubnormals.flush(line);
          }
        }
      }
    }
  }
}
