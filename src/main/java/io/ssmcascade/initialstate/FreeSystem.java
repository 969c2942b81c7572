package io.ssmcascade.initialstate;

import io.ssmcascade.bound.Analysis;
import io.ssmcascade.bound.Goal;
import io.ssmcascade.model.StateSpace;
import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.numerics.DdMatrix;
import io.ssmcascade.numerics.Norms;
import io.ssmcascade.operator.DoubleOperator;
import io.ssmcascade.operator.Matrix;
import io.ssmcascade.realization.Dynamics;
import io.ssmcascade.realization.Rebasing;
import io.ssmcascade.realization.StateMap;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * A system without its inputs, ready to give C·Ā^l·x₀ for any x₀. It goes a block of chunks at a
 * time: powers take the first chunk's state to the others', and one product reads all their
 * outputs. Nothing is truncated or compressed. Immutable.
 */
final class FreeSystem {
  /** The lags over which a small system's basis and squaring must be good, as a log. */
  private static final int LOG_HORIZON = 24;

  /** A larger system is judged over at most these, since the powers of a band fill in. */
  private static final int LOG_HORIZON_OF_LARGE = 12;

  /** So many random states stand for all those of a large system. */
  private static final int PROBES = 4;

  /** A block has up to 2^this chunks, which is enough columns for the widest tiles. */
  private static final int LOG_CHUNKS = 5;

  private static final int LOG_LONGEST_CHUNK = 10;

  /** The most values in a block's states or outputs, and a quarter of those in {@link #read}. */
  private static final long MOST_VALUES = 1 << 18;

  /** Powers stay below this, so that a mode that grows but is not started remains zero. */
  private static final double LARGEST_POWER = 0x1p500;

  private final StateMap map;
  private final Dynamics dynamics;
  final int states;
  final int outputs;
  final int chunk;
  final int chunks;

  /** Gives a chunk's outputs from the state before it. */
  final DoubleOperator read;

  /** Number n advances 2^n chunks, and the last a whole block. */
  final DoubleOperator[] powers;

  /** The samples after which an exact window forgets the state. */
  final long window;

  final boolean grows;

  /** Takes a realization, and the plan's goal. */
  FreeSystem(Dynamics system, StateMap map, Goal goal) {
    this.map = map;
    dynamics = system;
    states = system.states();
    outputs = system.outputs();

    window = goal.isWindowed() ? 1L << goal.mostStages() : Long.MAX_VALUE;
    int most = 0;
    int log2Chunk = 0;
    int log2Chunks = 0;
    while (most < goal.mostStages() && log2Chunks < LOG_CHUNKS) {
      long rows = (long) outputs << log2Chunk;
      // A longer chunk pays while stepping over it costs more than a quarter of reading it.
      boolean longer =
          log2Chunks == 0
              && log2Chunk < LOG_LONGEST_CHUNK
              && (rows < 32 || rows * states * Double.BYTES < 4 * system.power(most).bytes())
              && rows * states <= 2 * MOST_VALUES;
      if ((!longer && Math.max(rows, states) << (log2Chunks + 1) > MOST_VALUES)
          || !(system.chain().largest(most + 1) < LARGEST_POWER)) {
        break;
      }
      most++;
      log2Chunk += longer ? 1 : 0;
      log2Chunks = most - log2Chunk;
    }
    chunk = 1 << log2Chunk;
    chunks = 1 << log2Chunks;
    read = operator(system.observe(system.readout(), 0, log2Chunk));
    powers =
        IntStream.rangeClosed(log2Chunk, most)
            .mapToObj(n -> operator(system.power(n)))
            .toArray(DoubleOperator[]::new);
    grows = system.growthRate(system.chain().known()) != 0;
  }

  private static DoubleOperator operator(BandMatrix matrix) {
    return DoubleOperator.of(Dynamics.matrix(matrix));
  }

  /** Finds a basis that is good for every initial state, for a plan with this many stages. */
  static FreeSystem of(StateSpace model, Goal goal, int stages) {
    int m = model.states();
    boolean small = m <= Rebasing.MOST_STATES;
    SplittableRandom random = new SplittableRandom(0);
    // To the analysis, the states are further inputs.
    BandMatrix starts =
        Dynamics.grid(model.b())
            .block(0, 0, m, Math.min(PROBES, model.inputs()))
            .beside(
                small
                    ? BandMatrix.identity(m)
                    : BandMatrix.of(m, PROBES, (i, j) -> random.nextDouble(-1, 1)));
    StateSpace started =
        StateSpace.of(
                model.a(),
                Dynamics.matrix(starts),
                model.c(),
                Matrix.banded(model.outputs(), starts.columns(), 0, 0, (i, j) -> 0))
            .withTiming(model.timing());
    int horizon = small ? Math.max(stages, LOG_HORIZON) : Math.min(stages, LOG_HORIZON_OF_LARGE);
    Analysis.Basis basis =
        Analysis.forSeenModes(started, 1L << Math.min(horizon, goal.mostStages()));
    return new FreeSystem(basis.system(), basis.map(), goal);
  }

  /** Returns one of the caller's states in this basis. */
  double[] inward(DdMatrix state) {
    return map.fromCaller(state).block(0, 0, states, 1).data();
  }

  /** Returns whether this basis leaves out modes that no output sees. */
  boolean losesStates() {
    return map.losesStates();
  }

  boolean outputFirst() {
    return dynamics.outputFirst();
  }

  /** Returns one of the caller's states so many samples later. It may square further. */
  synchronized DdMatrix advanced(DdMatrix state, long samples) {
    BandMatrix x = map.fromCaller(state);
    for (int n = 0; samples >> n != 0; n++) {
      x = (samples >> n & 1) == 1 ? dynamics.power(n).times(x) : x;
    }
    return map.toCaller(DdMatrix.of(x));
  }

  /** Returns the size below which a state that started like this has no more effect. */
  double negligible(double[] start) {
    double least = Norms.max(start);
    for (double value : start) {
      least = value == 0 ? least : Math.min(least, Math.abs(value));
    }
    return Math.max(Double.MIN_NORMAL, grows ? 0 : 0x1p-128 * least);
  }
}
