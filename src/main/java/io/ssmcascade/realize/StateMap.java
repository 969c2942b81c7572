package io.ssmcascade.realize;

import io.ssmcascade.numerics.Check;
import io.ssmcascade.numerics.Extended;
import io.ssmcascade.numerics.Grid;
import io.ssmcascade.numerics.Norms;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.Stream;

/** The way between the caller's states and those of a realization, in double-double. Immutable. */
public final class StateMap {
  public static final StateMap IDENTITY = new StateMap(List.of());

  /** An initial state may miss the kept directions by this share, which is 8 ulps of a float. */
  private static final double ROUNDING = 0x1p-20;

  private static final int SAMPLES = 4;

  /** What an initial state may hold beyond the states that a change keeps. */
  enum Dropped {
    /** Nothing is dropped, or only what no output sees. */
    HARMLESS,
    /** Modes that no input reaches, but that an output would show. */
    VISIBLE
  }

  /**
   * One change of basis: the old states x[order] are {@code out} times the new ones, and those are
   * {@code in} times x[order]. Old states that {@code order} lacks are zero.
   */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared, and its arrays have one owner.
  record Change(int oldStates, int[] order, Extended out, Extended in, Dropped dropped) {
    Extended inward(Extended x) {
      Extended z = in.times(Extended.of(order.length, 1, (i, j) -> x.get(order[i], 0)));
      if (dropped == Dropped.VISIBLE
          && Norms.max(x.plus(-1, outward(z)).high()) > ROUNDING * Norms.max(x.high())) {
        throw Check.bad(
            "initialState",
            "a state that inputs can reach, since this plan leaves out growing modes that they cannot",
            "one in those modes; plan with Accuracy.exactFor(length) to keep them");
      }
      return z;
    }

    Extended outward(Extended z) {
      return placed(out.times(z));
    }

    private Extended placed(Extended ordered) {
      Extended x = Extended.zero(oldStates, ordered.columns(), oldStates, ordered.columns());
      for (int j = 0; j < ordered.columns(); j++) {
        for (int i = 0; i < order.length; i++) {
          x.set(order[i], j, ordered.get(i, j));
        }
      }
      return x;
    }
  }

  private final List<Change> changes;

  private StateMap(List<Change> changes) {
    this.changes = changes;
  }

  StateMap then(Change change) {
    return new StateMap(Stream.concat(changes.stream(), Stream.of(change)).toList());
  }

  public boolean isIdentity() {
    return changes.isEmpty();
  }

  /** Returns whether some change does more than reorder and rescale the states. */
  public boolean mixes() {
    return changes.stream()
        .anyMatch(change -> change.out.high().lower() + change.out.high().upper() > 0);
  }

  /** Returns a column of the caller's states in the realization's basis. */
  public Grid fromCaller(Grid state) {
    Extended x = Extended.of(state);
    for (Change change : changes) {
      x = change.inward(x);
    }
    return x.high();
  }

  /** Returns a column of the realization's states in the caller's basis. */
  public Grid toCaller(Grid state) {
    Extended x = Extended.of(state);
    for (int i = changes.size() - 1; i >= 0; i--) {
      x = changes.get(i).outward(x);
    }
    return x.high();
  }

  /** Returns the sizes of the caller's states, given those of the realization's. */
  public double[] callerReach(double[] reach) {
    return backwards(reach, change -> change.out);
  }

  /** Returns how strongly outputs see the caller's states, given that for the realization's. */
  public double[] callerSight(double[] sight) {
    return backwards(sight, change -> change.in.transpose());
  }

  /** Maps a few states of these sizes with random signs, which keeps what cancels on the way. */
  private double[] backwards(double[] sizes, Function<Change, Extended> matrix) {
    SplittableRandom random = new SplittableRandom(0);
    Extended x =
        Extended.of(
            Grid.of(
                sizes.length,
                SAMPLES,
                (i, j) -> (random.nextBoolean() ? 1 : -1) * sizes[i] / Math.sqrt(SAMPLES)));
    for (int i = changes.size() - 1; i >= 0; i--) {
      x = changes.get(i).placed(matrix.apply(changes.get(i)).times(x));
    }
    return Norms.rowLengths(x.high());
  }
}
