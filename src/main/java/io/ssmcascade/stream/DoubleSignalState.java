package io.ssmcascade.stream;

import io.ssmcascade.initialstate.FreeResponse;
import io.ssmcascade.kernel.DoubleScratch;
import io.ssmcascade.model.StateSpace;
import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.numerics.DdMatrix;
import io.ssmcascade.numerics.Heap;
import io.ssmcascade.numerics.Limits;
import io.ssmcascade.numerics.Norms;
import io.ssmcascade.operator.Matrix;
import io.ssmcascade.packing.DoubleRounding;
import io.ssmcascade.realization.Dynamics;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A signal on its way through an engine: a run from a zero state, and whatever its start adds to
 * that.
 *
 * <p>An initial state adds its free response. A steady start needs no state: by linearity it is the
 * response to the signal less its first sample, plus the steady gain times that sample, which stays
 * accurate in any basis.
 */
public final class DoubleSignalState {
  /** Values that are shifted to a steady start's level at a time. */
  private static final int BLOCK = 1 << 12;

  /**
   * A stream may never be asked for a snapshot, so its inputs get only one part in so many of the
   * heap.
   */
  private static final int HEAP_SHARE = 32;

  private final DoubleEngine engine;
  private final StateSpace system;
  private final int channels;
  private final long window;
  private final DoubleRun run;

  /** An exact window forgets each input at its own time, so a snapshot needs them all. */
  private final List<DoubleDelay> history;

  private final @Nullable FreeResponse[] free;
  private boolean hasFree;

  /** What a snapshot held of the state beyond what the outputs read. */
  private @Nullable UnseenState unseen;

  /** For a steady start: the gain, the first sample, and the outputs that it settles at. */
  private @Nullable Matrix gain;

  private final double[] level;
  private final double[] settled;

  /** The samples before the run's first, which an earlier stream took. */
  private long earlier;

  /** The run's samples before this one need nothing but the run. */
  private long plainUntil;

  /**
   * Makes a flow that is yet to be reset.
   *
   * @param window the samples in an exact window, or 0
   * @param tracksState whether its state will be read
   */
  public DoubleSignalState(
      DoubleEngine engine, StateSpace system, int channels, long window, boolean tracksState) {
    this.engine = engine;
    this.system = system;
    this.channels = channels;
    this.window = window;
    run = engine.open(channels, tracksState);
    history =
        tracksState
                && window > 0
                && window
                    <= Math.min(Limits.HISTORY, Heap.size() / HEAP_SHARE / Double.BYTES)
                        / run.inputs
            ? List.of(new DoubleDelay(run.inputs, window, 0))
            : List.of();
    free = new FreeResponse[channels];
    level = new double[run.inputs];
    settled = new double[run.outputs];
  }

  /** Starts from a zero state, for a signal of at most this length. */
  public void reset(long length) {
    run.reset(length);
    for (int i = 0; i < history.size(); i++) {
      history.get(i).reset(Long.MAX_VALUE);
    }
    Arrays.fill(free, null);
    hasFree = false;
    unseen = null;
    gain = null;
    earlier = 0;
    plainUntil = window == 0 ? length : 0;
  }

  /** Starts from a column of states for each channel. A refusal leaves the flow as it was. */
  public void reset(long length, DdMatrix states) {
    Consumer<DoubleRun> start = engine.startAt(states).orElse(null);
    if (start != null) {
      reset(length);
      start.accept(run);
      return;
    }
    @Nullable FreeResponse[] found = new FreeResponse[channels];
    for (int c = 0; c < channels; c++) {
      DdMatrix state = states.block(0, c, states.rows(), 1);
      found[c] = Norms.max(state.high()) == 0 ? null : engine.respond(state);
    }
    reset(length);
    System.arraycopy(found, 0, free, 0, channels);
    hasFree = Arrays.stream(free).anyMatch(Objects::nonNull);
    plainUntil = hasFree ? 0 : plainUntil;
  }

  /** Starts as if the next sample had always been there. */
  public void resetSteady(long length, Matrix steadyGain) {
    reset(length);
    gain = steadyGain;
    plainUntil = 0;
  }

  /** Returns the samples since the start, those before a snapshot included. */
  public long position() {
    return earlier + run.position();
  }

  /** Returns its run, whose {@link DoubleRun#sampleStep} may be called while {@link #isPlain}. */
  public DoubleRun run() {
    return run;
  }

  /** Returns whether the next sample is allowed, and needs nothing but the run. */
  public boolean isPlain() {
    return run.position() < plainUntil;
  }

  /** Takes n samples, and writes their outputs. */
  public void process(double[] u, int uAt, double[] y, int yAt, int n) {
    if (gain == null && !hasFree && window == 0) {
      run.process(u, uAt, y, yAt, n);
      return;
    }
    if (!history.isEmpty()) {
      DoubleDelay.reserve(history, run.position() + n);
    }
    if (gain == null) {
      take(u, uAt, y, yAt, n);
    } else if (n > 0) {
      run.reserve(n);
      if (position() == 0) {
        settle(gain, i -> u[uAt + i]);
      }
      takeShifted(u, uAt, y, yAt, n);
    }
  }

  /** A level that is not finite counts as 0, since it would never be forgotten. */
  private void settle(Matrix steadyGain, IntToDoubleFunction first) {
    int p = system.inputs();
    int q = system.outputs();
    for (int i = 0; i < level.length; i++) {
      double value = first.applyAsDouble(i);
      DoubleRounding.round(Math.abs(value) <= Double.MAX_VALUE ? value : 0, level, i);
    }
    for (int i = 0; i < settled.length; i++) {
      double sum = 0;
      for (int j = 0; j < p; j++) {
        sum += steadyGain.get(i % q, j) * level[i / q * p + j];
      }
      DoubleRounding.round(sum, settled, i);
    }
  }

  private void takeShifted(double[] u, int uAt, double[] y, int yAt, int n) {
    int most = Math.min(n, run.bestPiece(Math.max(1, BLOCK / level.length)));
    DoubleScratch scratch = DoubleScratch.get();
    double[] shifted = scratch.take(most * level.length);
    try {
      for (int done = 0; done < n; done += most) {
        int count = Math.min(most, n - done);
        System.arraycopy(u, uAt + done * level.length, shifted, 0, count * level.length);
        DoubleWholeSignal.shift(shifted, 0, count, level, -1);
        take(shifted, 0, y, yAt + done * settled.length, count);
        DoubleWholeSignal.shift(y, yAt + done * settled.length, count, settled, 1);
      }
    } finally {
      scratch.release();
    }
  }

  private void take(double[] u, int uAt, double[] y, int yAt, int n) {
    run.process(u, uAt, y, yAt, n);
    if (!history.isEmpty()) {
      history.get(0).push(u, uAt, n);
    }
    for (int c = 0; hasFree && c < channels; c++) {
      FreeResponse response = free[c];
      if (response != null) {
        add(response, y, yAt + c, run.position() - n);
      }
    }
  }

  private void add(FreeResponse response, double[] y, int yAt, long from) {
    for (long sample = from; sample < run.position(); ) {
      int count = (int) Math.min(response.reach(sample), run.position() - sample);
      if (count == 0) {
        return;
      }
      var values = response.values();
      for (int i = response.indexOf(sample), end = i + count * system.outputs();
          i < end;
          i++, yAt += channels) {
        DoubleRounding.round(y[yAt] + values[i], y, yAt);
      }
      sample += count;
    }
  }

  /** Returns why the state is not known, if it is not. */
  public Optional<String> whyStateIsUnknown() {
    if (unseen != null && !unseen.after(run.position()).isFinite()) {
      return Optional.of(
          "its checkpoint lacked modes that no output reads, which had been left out, had"
              + " overflowed or held a NaN");
    }
    return engine.whyStateIsUnknown(run);
  }

  /** Returns the state of a single channel, as a column. */
  public BandMatrix state() {
    BandMatrix state = engine.stateOf(run, 0).high();
    FreeResponse response = free[0];
    state = response == null ? state : state.plus(1, response.state(run.position()));
    state = unseen == null ? state : state.plus(1, unseen.after(run.position()));
    int m = system.states();
    if (gain == null || position() == 0 || m == 0) {
      return state;
    }
    Matrix resting = system.withOutput(Matrix.banded(m, m, 0, 0, (i, j) -> 1)).steadyGain();
    return state.plus(
        1, Dynamics.grid(resting).times(BandMatrix.of(level.length, 1, (i, j) -> level[i])));
  }

  /** Returns a copy that tracks its state, and goes on from here with the same bits. */
  public DoubleSignalState copy() {
    return Heap.tried("copying a stream", this::copied);
  }

  private DoubleSignalState copied() {
    DoubleSignalState copy = new DoubleSignalState(engine, system, channels, window, true);
    copy.reset(engine.summary().maxLength());
    copy.run.copyFrom(run);
    history.forEach(line -> copy.history.get(0).copyFrom(line));
    for (int c = 0; c < channels; c++) {
      FreeResponse response = free[c];
      copy.free[c] = response == null ? null : response.copy();
    }
    copy.hasFree = hasFree;
    copy.unseen = unseen == null ? null : unseen.copy();
    copy.gain = gain;
    copy.earlier = earlier;
    copy.plainUntil = plainUntil;
    System.arraycopy(level, 0, copy.level, 0, level.length);
    System.arraycopy(settled, 0, copy.settled, 0, settled.length);
    return copy;
  }

  /** Returns what another plan for the system needs to go on. */
  public Snapshot snapshot() {
    if (window > 0 && history.isEmpty()) {
      throw new IllegalStateException(
          "a window of " + window + " samples is too long to be stored from this heap; raise -Xmx");
    }
    int m = system.states();
    DdMatrix states = DdMatrix.zero(m, channels, m, channels);
    for (int c = 0; c < channels; c++) {
      DdMatrix state = window > 0 ? DdMatrix.of(new BandMatrix(m, 1)) : engine.seenStateOf(run, c);
      FreeResponse response = free[c];
      if (response != null && (window == 0 || position() <= window)) {
        state = state.plus(1, response.seenState(window > 0 ? 0 : run.position()));
      }
      states.put(0, c, state);
    }
    if (!states.high().isFinite()) {
      throw new IllegalStateException(
          "the state is not finite; reset() clears it, and on a strict plan a NaN or an overflow is gone "
              + engine.summary().memory()
              + " samples after it came");
    }
    double[] past = window > 0 ? history.get(0).contents() : new double[0];
    return new Snapshot(
        position(),
        window,
        states,
        channels == 1 && window == 0 ? unseenState() : new BandMatrix(0, 1),
        BandMatrix.of(gain == null ? 0 : run.inputs, 1, (i, j) -> level[i]),
        IntStream.range(0, past.length).mapToDouble(i -> past[i]).toArray());
  }

  /** Returns the part of a single channel's state that no later output reads, or no rows. */
  private BandMatrix unseenState() {
    int m = system.states();
    long samples = run.position();
    if (engine.whyStateIsUnknown(run).isPresent()) {
      return UnseenState.unknown(m);
    }
    BandMatrix sum = unseen == null ? new BandMatrix(m, 1) : unseen.after(samples);
    if (run.keepsExpired()) {
      sum = sum.plus(1, engine.stateOf(run, 0).plus(-1, engine.seenStateOf(run, 0)).high());
    }
    FreeResponse response = free[0];
    if (response != null && response.hasUnseenStates()) {
      BandMatrix whole = UnseenState.unlessRefused(m, () -> response.state(samples));
      sum = sum.plus(1, whole.plus(-1, response.seenState(samples).high()));
    }
    return Norms.max(sum) == 0 ? new BandMatrix(0, 1) : sum;
  }

  /** Goes on from a snapshot of the same system, channels and window. */
  public void resume(Snapshot snapshot, Supplier<Matrix> steadyGain) {
    reset(engine.summary().maxLength(), snapshot.states());
    if (snapshot.level().rows() > 0) {
      gain = steadyGain.get();
      settle(gain, i -> snapshot.level().get(i, 0));
    }
    if (snapshot.unseen().rows() > 0) {
      unseen = new UnseenState(snapshot.unseen(), engine::respond);
    }
    int count = snapshot.history().length / run.inputs;
    earlier = snapshot.position() - count;
    plainUntil = gain == null ? plainUntil - earlier : 0;
    double[] past = new double[count * run.inputs];
    for (int i = 0; i < past.length; i++) {
      DoubleRounding.round(snapshot.history()[i], past, i);
    }
    run.leadIn(past, 0, count);
    history.forEach(line -> line.push(past, 0, count));
  }
}
