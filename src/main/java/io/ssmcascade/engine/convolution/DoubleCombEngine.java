package io.ssmcascade.engine.convolution;

import io.ssmcascade.bound.Goal;
import io.ssmcascade.initialstate.FreeResponse;
import io.ssmcascade.kernel.DoubleKernels;
import io.ssmcascade.kernel.DoubleScratch;
import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.numerics.DdMatrix;
import io.ssmcascade.numerics.Limits;
import io.ssmcascade.numerics.Precision;
import io.ssmcascade.packing.DoubleRounding;
import io.ssmcascade.plan.PlanSummary;
import io.ssmcascade.stream.DoubleEngine;
import io.ssmcascade.stream.DoubleRun;
import io.ssmcascade.stream.Outputs;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;

/**
 * The engine of a filter in z^−N, as N interleaved channels of a filter in z⁻¹. That one gives all
 * the taps but the first, from frames of N samples that are finished, so a piece may end anywhere.
 */
public final class DoubleCombEngine extends DoubleEngine {
  /** Values that stay in L2 between the frames' pass and the first tap's. */
  private static final int BLOCK = 1 << 15;

  private final TransferFunction filter;
  private final int spacing;
  private final DoubleEngine later;
  private final double[] direct = new double[1];
  private final PlanSummary summary;
  private final FilterResponses responses;

  /** Takes the engine of {@link TransferFunction#later}. */
  public DoubleCombEngine(TransferFunction filter, int spacing, DoubleEngine later, Goal goal) {
    this.filter = filter;
    this.spacing = spacing;
    this.later = later;
    DoubleRounding.store(filter.direct().high(), direct, 0);
    responses = new FilterResponses(filter, goal);
    PlanSummary inner = later.summary();
    long memory = (inner.memory() + 1) * spacing;
    int stages = goal.stagesWithin(((1L << inner.stages()) + 1) * spacing);
    summary =
        new PlanSummary(
            inner.kind(),
            stages,
            inner.errorBound(),
            inner.roundingEstimate() + Precision.of(Double.TYPE).ulp() * Math.abs(direct[0]),
            filter.order(),
            goal.maxLength(),
            List.of(),
            2 * inner.period() * spacing,
            memory,
            0,
            List.of(),
            spacing + " interleaved channels of order " + inner.order());
  }

  @Override
  public PlanSummary summary() {
    return summary;
  }

  @Override
  public long bytes() {
    return later.bytes();
  }

  @Override
  public DoubleRun newRun(int channels, boolean tracksState) {
    return new Run(channels, tracksState);
  }

  @Override
  public FreeResponse respond(DdMatrix state) {
    return responses.of(state);
  }

  @Override
  public DdMatrix stateOf(DoubleRun run, int channel) {
    return ((Run) run).state(channel, later::stateOf);
  }

  @Override
  public DdMatrix seenStateOf(DoubleRun run, int channel) {
    return ((Run) run).state(channel, later::seenStateOf);
  }

  @Override
  public Optional<String> whyStateIsUnknown(DoubleRun run) {
    return later.whyStateIsUnknown(((Run) run).frames);
  }

  private final class Run extends DoubleRun {
    private final DoubleRun frames;

    /** The inputs of the current frame, and what earlier frames give its outputs. */
    private final double[] held;

    private final double[] due;

    Run(int channels, boolean tracksState) {
      super(channels, channels, Integer.highestOneBit(Math.max(BLOCK / channels, 32 * spacing)));
      int width = Limits.entries(spacing, channels, (long) spacing * channels);
      frames = later.newRun(width, tracksState);
      // Only a single channel's whole state can be asked for.
      if (tracksState && channels == 1) {
        frames.keepExpired();
      }
      held = new double[width];
      due = new double[width];
    }

    @Override
    public boolean keepsExpired() {
      return frames.keepsExpired();
    }

    @Override
    public BandMatrix state(int channel) {
      return state(channel, later::stateOf).high();
    }

    /** Gathers a channel's state from those of its phases, and adds the unfinished frame. */
    DdMatrix state(int channel, BiFunction<DoubleRun, Integer, DdMatrix> phases) {
      DdMatrix start = DdMatrix.zero(filter.order(), 1, filter.order(), 1);
      for (int phase = 0; phase < spacing; phase++) {
        DdMatrix own = phases.apply(frames, phase * inputs + channel);
        for (int i = spacing - 1 - phase; i < start.rows(); i += spacing) {
          start.set(i, 0, own.get(i / spacing, 0));
        }
      }
      return FilterState.after(
          filter, start, l -> held[l * inputs + channel], (int) (position() % spacing));
    }

    @Override
    protected void copy(DoubleRun other) {
      Run from = (Run) other;
      frames.copyFrom(from.frames);
      System.arraycopy(from.held, 0, held, 0, held.length);
      System.arraycopy(from.due, 0, due, 0, due.length);
    }

    @Override
    protected void clear(long length) {
      frames.reset(length / spacing);
      Arrays.fill(due, 0);
    }

    @Override
    protected void step(
        double[] u, int uAt, double[] y, int yAt, int n, Outputs wanted, DoubleScratch scratch) {
      boolean reads = wanted == Outputs.WANTED;
      int width = held.length;
      int phase = (int) (position() % spacing) * inputs;
      for (int done = 0, total = n * inputs; done < total; ) {
        int count = Math.min(total - done, width - phase);
        System.arraycopy(due, phase, y, reads ? yAt + done : 0, reads ? count : 0);
        // Whole frames write straight to the next one's outputs, and the last of them to what is
        // due.
        int whole = phase == 0 ? (total - done) / width : 0;
        if (whole > 0) {
          frames.take(u, uAt + done, y, yAt + done + width, whole - 1, wanted, scratch);
          frames.take(u, uAt + done + (whole - 1) * width, due, 0, 1, Outputs.WANTED, scratch);
          done += whole * width;
          continue;
        }
        System.arraycopy(u, uAt + done, held, phase, count);
        phase = (phase + count) % width;
        frames.take(held, 0, due, 0, phase == 0 ? 1 : 0, Outputs.WANTED, scratch);
        done += count;
      }
      DoubleKernels.add(reads && direct[0] != 0 ? n * inputs : 0, u, uAt, direct, y, yAt);
    }
  }
}
