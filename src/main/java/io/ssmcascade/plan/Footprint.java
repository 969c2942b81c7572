package io.ssmcascade.plan;

import io.ssmcascade.bound.Goal;
import io.ssmcascade.model.StateSpace;
import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.numerics.Heap;
import io.ssmcascade.realization.Dynamics;
import java.util.stream.IntStream;

/** The heap that planning takes. */
public final class Footprint {
  /** The stages that are assumed for a tolerance, whose window is not yet known. */
  private static final int LIKELY_STAGES = 20;

  /**
   * Matrices of a power's size that the analysis holds beside the powers. It was measured on dense
   * systems.
   */
  private static final int BESIDE_POWERS = 6;

  /** The heap over the powers' bytes, which may be two fifths of it. With a margin. */
  private static final double HEAP_PER_POWER = 3;

  /** The tiers' matrices, for each state. It was measured on diagonals of 2^18 and 2^20. */
  private static final double BYTES_PER_STATE = 2048;

  /** Copies of B̄ and C, for each state and port. This is a rough allowance. */
  private static final double BYTES_PER_PORT = 64;

  private Footprint() {}

  /**
   * Returns the need of a plan. One with two stages holds Ā, its square, and a product's operand.
   */
  public static Heap.Need ofPlan(StateSpace system, Goal goal) {
    BandMatrix a = Dynamics.grid(system.a());
    int stages =
        goal instanceof Goal.Within
            ? Math.min(LIKELY_STAGES, goal.mostStages())
            : goal.mostStages();
    boolean full =
        a.lower() + a.upper() >= a.rows()
            && system.a().operator().isEmpty()
            && system.a().diagonalPart().isEmpty();
    return new Heap.Need(
        "planning " + system.states() + " states",
        full && stages >= 2 ? 3.0 * a.bytes() : 0,
        enough(system, stages));
  }

  /** Returns the need of the array for an impulse response of this many lags and bytes. */
  public static Heap.Need ofTaps(int lags, long bytes) {
    return Heap.Need.ofArrays("an impulse response of " + lags + " lags", (double) bytes);
  }

  /** Returns the need of that array and of the powers that fill it. */
  public static Heap.Need ofResponse(StateSpace system, int lags, long bytes) {
    Heap.Need array = ofTaps(lags, bytes);
    return new Heap.Need(
        array.job(),
        array.least(),
        array.enough() + enough(system, new Goal.Exact(lags).mostStages()));
  }

  /** Each square doubles a band's width, but for that of a diagonal of blocks. */
  private static double enough(StateSpace system, int stages) {
    BandMatrix a = Dynamics.grid(system.a());
    double m = a.rows();
    boolean widens =
        a.lower() + a.upper() > 2
            || IntStream.range(1, a.rows() / 2)
                .anyMatch(n -> a.get(2 * n, 2 * n - 1) != 0 || a.get(2 * n - 1, 2 * n) != 0);
    double powers = 0;
    double last = 0;
    for (int n = 0; n <= stages; n++) {
      last =
          Double.BYTES
              * m
              * Math.min(m, Math.scalb(a.lower() + (double) a.upper(), widens ? n : 0) + 1);
      powers += last;
    }
    return HEAP_PER_POWER * powers
        + BESIDE_POWERS * last
        + m * (BYTES_PER_STATE + BYTES_PER_PORT * (system.inputs() + system.outputs()));
  }
}
