package io.ssmcascade.realization;

import io.ssmcascade.numerics.Norms;

/**
 * Estimates of how large a system's states get, and how much they matter, over the lags below
 * 2^stages. They steer scaling and the rounding estimate; the error bound does not rest on them.
 */
public final class StateScales {
  /** States are rescaled once norms overstate their products by this much. A fudge: six bits. */
  private static final double IMBALANCE = 64;

  /** Or once a size is this far from 1, which leaves a float most of its range for the signal. */
  private static final double RANGE = 0x1p20;

  /** No state gets a unit below this share of the largest, unless outputs see it that well. */
  private static final double SMALLEST_UNIT = 0x1p-30;

  private final Dynamics system;
  private final int stages;
  private final double growthRate;
  private final Sketch reached;
  private final Sketch seen;

  /** Each lag k counts exp(−growthRate·k) times. */
  private StateScales(Dynamics system, int stages, double growthRate) {
    this.system = system;
    this.stages = stages;
    this.growthRate = growthRate;
    reached = Sketch.of(system, Sketch.Direction.FORWARD, stages, this::discount);
    seen = Sketch.of(system, Sketch.Direction.BACKWARD, stages, this::discount);
  }

  /** Returns the sizes as they are. */
  public static StateScales of(Dynamics system, int stages) {
    return new StateScales(system, stages, 0);
  }

  /**
   * Returns the sizes with any growth divided out. A state at the end of a window and its effect a
   * window later never meet in one output, so their product would count growth twice.
   */
  public StateScales steady() {
    double rate = system.growthRate(stages);
    return rate == growthRate ? this : new StateScales(system, stages, rate);
  }

  /** Returns the factor on Ā^(2^n). */
  public double discount(int n) {
    return Math.exp(-Math.scalb(growthRate, n));
  }

  public Dynamics system() {
    return system;
  }

  public int stages() {
    return stages;
  }

  /** Returns how large inputs of size 1 can make each state. */
  public double[] reach() {
    return reached.sum();
  }

  /** Returns the largest effect on the outputs of a unit error in each state. */
  public double[] sight() {
    return seen.peak();
  }

  /** Returns the effect on the outputs of a unit error in each state at every sample. */
  public double[] lastingSight() {
    return seen.sum();
  }

  /** Returns each output's gain. */
  public double[] gains() {
    return reached.ports();
  }

  /** Returns weights that even out the outputs, and then the inputs as those outputs see them. */
  public Weights evenPorts() {
    Weights outputs = new Weights(Weights.even(system).inputs(), Weights.evening(gains()));
    StateScales even =
        outputs.isEven() || system.inputs() == 1
            ? this
            : new StateScales(system.weighted(outputs), stages, growthRate);
    return new Weights(Weights.evening(even.seen.ports()), outputs.outputs());
  }

  /** Returns whether states differ so in size that norms mislead, or a float's range is short. */
  public boolean isUneven() {
    double[] reach = reach();
    double[] sight = sight();
    double largest = Norms.max(reach);
    double matched = 0;
    double least = largest;
    for (int i = 0; i < reach.length; i++) {
      matched += reach[i] * sight[i];
      least = reach[i] > 0 ? Math.min(least, reach[i]) : least;
    }
    // The sums of a slow system are large by nature; only its states' peaks show their units.
    double peak = Norms.max(reached.peak());
    return largest > 0
        && (peak > RANGE
            || largest < 1 / RANGE
            || (matched > 0 && Norms.length(reach) * Norms.length(sight) > IMBALANCE * matched)
            || (system.hasGramians() && largest > RANGE * least));
  }

  /** Returns for each state a power of two near its reach. */
  public double[] units() {
    double[] reach = reach();
    double largest = Norms.max(reach);
    double gain = Norms.max(gains());
    double[] units = new double[reach.length];
    for (int i = 0; i < units.length; i++) {
      double matters = gain > 0 ? Math.min(largest, gain / sight()[i]) : largest;
      double unit = reach[i] > 0 ? Math.max(reach[i], SMALLEST_UNIT * matters) : matters;
      units[i] =
          Double.isFinite(unit) && unit >= Double.MIN_NORMAL
              ? Math.scalb(1.0, Math.getExponent(unit))
              : 1;
    }
    return units;
  }
}
