package io.ssmcascade.engine.convolution;

import io.ssmcascade.initialstate.FreeResponse;
import io.ssmcascade.kernel.DoubleScratch;
import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.numerics.DdMatrix;
import io.ssmcascade.numerics.Norms;
import io.ssmcascade.numerics.Precision;
import io.ssmcascade.plan.PlanSummary;
import io.ssmcascade.plan.Request;
import io.ssmcascade.planner.DoubleSolution;
import io.ssmcascade.stream.DoubleDelay;
import io.ssmcascade.stream.DoubleEngine;
import io.ssmcascade.stream.DoubleRun;
import io.ssmcascade.stream.Outputs;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Overlap-save for long pieces, beside another engine of the same system. That one takes the pieces
 * that are too short to repay a block, and it knows the states. A run keeps its last inputs, and
 * gives them to the other engine as a lead-in whenever that is next needed.
 */
final class DoubleOverlapSaveEngine extends DoubleEngine {
  /** A shorter piece never repays even the smallest block. */
  static final int SHORTEST_PIECE = 16;

  private final DoubleOverlapSave convolution;
  private final DoubleEngine other;
  private final double otherCost;
  private final PlanSummary summary;

  /** The inputs that a run keeps: all that either method can still remember. */
  private final long kept;

  /**
   * Packs the taps.
   *
   * @param tapsRounding the estimate of what finding the taps has cost
   * @param otherCost of a sample in the other engine
   */
  DoubleOverlapSaveEngine(Taps taps, double tapsRounding, DoubleSolution other, double otherCost) {
    convolution = new DoubleOverlapSave(taps);
    this.other = other.engine();
    this.otherCost = otherCost;
    PlanSummary beside = this.other.summary();
    int count = convolution.sizes.taps;
    int log = convolution.sizes.largest;
    kept = Math.max(count, Math.min(beside.memory(), beside.maxLength()));
    // A transform errs by a few units in the last place of its inputs' size, for each halving.
    double rounding = Precision.of(Double.TYPE).ulp() * Norms.max(taps.gains()) * (8 + log);
    double error = taps.error();
    summary =
        new PlanSummary(
                Request.Kind.CHUNKS,
                error == 0
                    ? beside.stages()
                    : Math.min(beside.stages(), 31 - Integer.numberOfLeadingZeros(count)),
                () -> error,
                tapsRounding + rounding,
                beside.order(),
                beside.maxLength(),
                List.of(1 << log),
                Long.highestOneBit(2L * count - 1),
                count + (1L << log),
                0,
                List.of(),
                count
                    + " taps in Fourier blocks of up to "
                    + (1 << log)
                    + "; short pieces and states by "
                    + other.choice().method())
            .covering(beside);
  }

  @Override
  public PlanSummary summary() {
    return summary;
  }

  @Override
  public long bytes() {
    return convolution.bytes() + other.bytes();
  }

  @Override
  public DoubleRun newRun(int channels, boolean tracksState) {
    return new Run(channels, tracksState);
  }

  @Override
  public FreeResponse respond(DdMatrix state) {
    return other.respond(state);
  }

  @Override
  public DdMatrix stateOf(DoubleRun run, int channel) {
    return other.stateOf(((Run) run).forState(), channel);
  }

  @Override
  public DdMatrix seenStateOf(DoubleRun run, int channel) {
    return other.seenStateOf(((Run) run).forState(), channel);
  }

  @Override
  public Optional<String> whyStateIsUnknown(DoubleRun run) {
    return other.whyStateIsUnknown(((Run) run).forState());
  }

  private final class Run extends DoubleRun {
    private final DoubleOverlapSave.Piece piece;
    private final boolean tracksState;

    /** The other engine's run. A signal whose state is not read may never need one. */
    private @Nullable DoubleRun companion;

    /** The samples that the companion has not had. */
    private long behind;

    private long length;

    Run(int channels, boolean tracksState) {
      super(channels * convolution.inputs, channels * convolution.outputs, 1 << 30);
      this.tracksState = tracksState;
      piece = new DoubleOverlapSave.Piece(new DoubleDelay(inputs, kept, 0), channels);
      delays.add(piece.history);
      companion = tracksState ? other.newRun(channels, true) : null;
    }

    @Override
    public void keepExpired() {
      companion().keepExpired();
    }

    @Override
    public boolean keepsExpired() {
      return companion != null && companion.keepsExpired();
    }

    @Override
    public int bestPiece(int least) {
      int hop = convolution.sizes.hop(convolution.sizes.largest);
      return (least + hop - 1) / hop * hop;
    }

    private DoubleRun companion() {
      if (companion == null) {
        companion = other.newRun(piece.channels, tracksState);
        companion.reset(length);
      }
      return companion;
    }

    /** Brings a run of the other engine up to date, if it is as far behind as the companion. */
    private DoubleRun catchUp(DoubleRun run) {
      if (behind > kept) {
        run.reset(length);
      }
      piece.history.replay(Math.min(behind, kept), run);
      return run;
    }

    /** Works on a copy, so that reading the state changes no later output's bits. */
    DoubleRun forState() {
      if (behind == 0) {
        return companion();
      }
      DoubleRun copy = other.newRun(piece.channels, true);
      copy.reset(length);
      copy.copyFrom(companion());
      return catchUp(copy);
    }

    @Override
    public BandMatrix state(int channel) {
      return forState().state(channel);
    }

    @Override
    protected void copy(DoubleRun source) {
      Run from = (Run) source;
      length = from.length;
      behind = from.behind;
      companion().copyFrom(from.companion());
    }

    @Override
    protected void clear(long length) {
      this.length = length;
      behind = 0;
      piece.history.reset(Long.MAX_VALUE);
      if (companion != null) {
        companion.reset(length);
      }
    }

    @Override
    protected boolean stepOne(double[] u, int uAt, double[] y, int yAt) {
      byCompanion(u, uAt, y, yAt, 1);
      piece.history.push(u, uAt, 1);
      return true;
    }

    private void byCompanion(double[] u, int uAt, double[] y, int yAt, int n) {
      DoubleRun run = companion();
      if (behind > 0) {
        catchUp(run);
        behind = 0;
      }
      run.process(u, uAt, y, yAt, n);
    }

    @Override
    protected void step(
        double[] u, int uAt, double[] y, int yAt, int n, Outputs wanted, DoubleScratch scratch) {
      // A state that outlasts the inputs that are kept needs every sample, at half the usual cost.
      boolean follows = keepsExpired();
      int log = wanted == Outputs.WANTED ? blockFor(n, follows ? otherCost / 2 : otherCost) : 0;
      if (wanted == Outputs.WANTED && log == 0) {
        byCompanion(u, uAt, y, yAt, n);
      } else {
        if (wanted == Outputs.WANTED) {
          convolve(u, uAt, y, yAt, n, log, scratch);
        }
        if (follows) {
          companion().leadIn(u, uAt, n);
        } else {
          behind += n;
        }
      }
      piece.history.push(u, uAt, n);
    }

    /** Returns the size of block for a piece, or 0 if none costs less than so much a sample. */
    private int blockFor(int n, double toBeat) {
      if (n < SHORTEST_PIECE) {
        return 0;
      }
      int log = convolution.sizes.cheapest(n, position());
      return (double) convolution.sizes.cost(log, n) < toBeat * n ? log : 0;
    }

    private void convolve(
        double[] u, int uAt, double[] y, int yAt, int n, int log, DoubleScratch scratch) {
      piece.u = u;
      piece.y = y;
      piece.uAt = uAt;
      piece.yAt = yAt;
      piece.length = n;
      try {
        for (piece.channel = 0; piece.channel < piece.channels; piece.channel++) {
          convolution.convolve(piece, log, scratch);
        }
      } finally {
        piece.u = DoubleOverlapSave.NONE;
        piece.y = DoubleOverlapSave.NONE;
      }
    }
  }
}
