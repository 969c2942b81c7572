package io.ssmcascade.realization;

import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.numerics.DdMatrix;
import io.ssmcascade.numerics.Norms;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.Stream;

/** The way between the caller's states and those of a realization, in double-double. Immutable. */
public final class StateMap {
  public static final StateMap IDENTITY = new StateMap(List.of());

  private static final int SAMPLES = 4;

  /** What a change leaves out. */
  enum Dropped {
    /** Nothing is dropped, or only states that stay zero. */
    HARMLESS,
    /** Modes that inputs may reach, but that no output sees. */
    UNSEEN,
    /** Modes that no input reaches, because their terms cancel. */
    CANCELLED
  }

  /**
   * One change of basis: the old states x[order] are {@code out} times the new ones, and those are
   * {@code in} times x[order]. Old states that {@code order} lacks are zero.
   */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared, and its arrays have one owner.
  record Change(int oldStates, int[] order, DdMatrix out, DdMatrix in, Dropped dropped) {
    DdMatrix inward(DdMatrix x) {
      return in.times(DdMatrix.of(order.length, 1, (i, j) -> x.get(order[i], 0)));
    }

    DdMatrix outward(DdMatrix z) {
      return placed(out.times(z));
    }

    private DdMatrix placed(DdMatrix ordered) {
      DdMatrix x = DdMatrix.zero(oldStates, ordered.columns(), oldStates, ordered.columns());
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

  /** Returns whether modes are left out that inputs reach, so that the states are not all known. */
  public boolean losesStates() {
    return changes.stream().anyMatch(change -> change.dropped == Dropped.UNSEEN);
  }

  /**
   * Returns whether modes that cancel are left out, and a state lies in the rest but for a share.
   */
  public boolean cancelsModesAbsentFrom(BandMatrix state, double share) {
    DdMatrix x = DdMatrix.of(state);
    for (Change change : changes) {
      DdMatrix z = change.inward(x);
      if (change.dropped != Dropped.UNSEEN
          && Norms.max(x.plus(-1, change.outward(z)).high()) > share * Norms.max(x.high())) {
        return false;
      }
      x = z;
    }
    return changes.stream().anyMatch(change -> change.dropped == Dropped.CANCELLED);
  }

  /** Returns a column of the caller's states in the realization's basis. */
  public BandMatrix fromCaller(DdMatrix state) {
    DdMatrix x = state;
    for (Change change : changes) {
      x = change.inward(x);
    }
    return x.high();
  }

  /** Returns a column of the realization's states in the caller's basis. */
  public DdMatrix toCaller(DdMatrix state) {
    DdMatrix x = state;
    for (int i = changes.size() - 1; i >= 0; i--) {
      x = changes.get(i).outward(x);
    }
    return x;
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
  private double[] backwards(double[] sizes, Function<Change, DdMatrix> matrix) {
    SplittableRandom random = new SplittableRandom(0);
    DdMatrix x =
        DdMatrix.of(
            BandMatrix.of(
                sizes.length,
                SAMPLES,
                (i, j) -> (random.nextBoolean() ? 1 : -1) * sizes[i] / Math.sqrt(SAMPLES)));
    for (int i = changes.size() - 1; i >= 0; i--) {
      x = changes.get(i).placed(matrix.apply(changes.get(i)).times(x));
    }
    return Norms.rowLengths(x.high());
  }
}
