package io.ssmcascade.engine.convolution;

import io.ssmcascade.bound.Analysis;
import io.ssmcascade.model.StateSpace;
import io.ssmcascade.model.Timing;
import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.numerics.Limits;
import io.ssmcascade.numerics.Norms;
import io.ssmcascade.realization.Dynamics;
import org.jspecify.annotations.Nullable;

/**
 * The first taps of a system, to be run as a convolution.
 *
 * @param values a row for each lag, and for input j and output i the column j·outputs + i
 * @param error a bound on each output's sum of |h| past them, unless a rest gives those
 * @param rest null, or the small system that gives all later taps, from the inputs of as many
 *     samples ago as there are taps
 */
public record Taps(BandMatrix values, int inputs, double error, @Nullable StateSpace rest) {
  /** The most values. Their spectra, and a run's, take six times as much. */
  public static final int MOST = 1 << 23;

  static final String TOO_MANY =
      "its taps are too many to keep, or come from the caller's operator";

  /**
   * Returns the taps that a window of so many powers of Ā gives. An output-first system has one
   * more, since D comes a sample before the first of them.
   */
  public static long inWindow(long window, Timing timing) {
    return timing == Timing.OUTPUT_FIRST ? window + 1 : window;
  }

  /** Returns whether so many taps of an analysed system can be found and kept. */
  static boolean fit(Analysis analysis, long count) {
    Dynamics system = analysis.system();
    // The taps are the product of two factors, which are copied as they grow, beside the stages.
    double factors =
        Math.sqrt(2.0 * (double) count) * (system.inputs() + system.outputs()) * system.states();
    return count <= Limits.DIMENSION
        && count * system.inputs() * system.outputs() <= Math.min(MOST, Limits.planBytes() / 64)
        && factors <= (double) Limits.planBytes() / 64
        && !analysis.realization().hasOwnOperator();
  }

  /** Returns a system's taps below this lag. */
  public static Taps of(Dynamics system, int lags, double error) {
    int ports = system.inputs() * system.outputs();
    BandMatrix values = new BandMatrix(lags, ports);
    BandMatrix first = system.immediate(system.b()).plus(1, system.d());
    for (int i = 0; i < ports; i++) {
      values.set(0, i, first.get(i % system.outputs(), i / system.outputs()));
    }
    system.taps(
        system.readout(),
        lags - 1,
        (index, value) -> values.set(1 + index / ports, index % ports, value));
    return new Taps(values, system.inputs(), error, null);
  }

  int outputs() {
    return values.columns() / inputs;
  }

  /**
   * Returns these taps without the last ones, which together are under a share of each output's
   * gain.
   */
  Taps trimmed(double share) {
    double[] gains = gains();
    double[] dropped = new double[gains.length];
    double worst = 0;
    int count = values.rows();
    for (; count > 1; count--) {
      double most = 0;
      boolean within = true;
      for (int j = 0; j < values.columns(); j++) {
        int i = j % gains.length;
        dropped[i] += Math.abs(values.get(count - 1, j));
        within &= dropped[i] <= share * gains[i];
        most = Math.max(most, dropped[i]);
      }
      if (!within) {
        break;
      }
      worst = most;
    }
    return new Taps(values.block(0, 0, count, values.columns()), inputs, error + worst, null);
  }

  /** Returns whether some pair of ports has its largest taps in the last quarter, clearly so. */
  boolean grow() {
    int late = values.rows() - values.rows() / 4;
    for (int j = 0; j < values.columns(); j++) {
      double early = Norms.max(values.block(0, j, late, 1));
      if (!(Norms.max(values.block(late, j, values.rows() - late, 1)) <= 1.125 * early)) {
        return true;
      }
    }
    return false;
  }

  /** Returns each output's sum of |h|. */
  double[] gains() {
    double[] sums = Norms.rowSums(values.transpose());
    double[] gains = new double[outputs()];
    for (int i = 0; i < sums.length; i++) {
      gains[i % gains.length] += sums[i];
    }
    return gains;
  }
}
