package io.ssmcascade.bound;

import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.numerics.DdMatrix;
import io.ssmcascade.numerics.Norms;
import io.ssmcascade.numerics.Precision;
import io.ssmcascade.realization.Dynamics;
import io.ssmcascade.realization.Realization;
import io.ssmcascade.realization.StateMap;
import io.ssmcascade.realization.StateScales;
import java.util.Arrays;

/**
 * What rounding does to a system's outputs, for inputs of size 1; docs/error-bound.md has the
 * model. Each term is a sum of error sources, each weighed by how large its operands get and by how
 * strongly outputs see it, so no term depends on the states' units.
 *
 * @param gain the root sum of squares of the outputs' gains
 * @param running the effect of a unit relative error in each product at run time
 * @param drift the effect of the errors that squaring and changes of basis leave in the powers
 * @param exposure the effect of an error of norm 1 in one power
 * @param depth the most terms in a product with a power
 * @param readout what the sums of C·x add to the running effect, for being longer than that
 */
public record Rounding(
    double gain, double running, double drift, double exposure, int depth, double readout) {
  /**
   * The largest of many rounding errors over their root mean square, with a margin. The errors of
   * the tests' filter families stay under a quarter of the estimate.
   */
  private static final double PEAK_FACTOR = 8;

  /** Returns the estimate for a system in the basis of a realization. */
  static Rounding of(StateScales survey, Realization realization) {
    Dynamics system = survey.system();
    StateScales steady = survey.steady();
    double squaring = system.chain().isExtended() ? DdMatrix.ULP : Math.ulp(1.0);
    double[] reach = steady.reach();
    double running = 0;
    double drift = 0;
    int depth = 1;
    for (int n = 0; n < survey.stages(); n++) {
      BandMatrix power = system.power(n);
      depth = Math.max(depth, Math.min(power.rows(), power.lower() + power.upper() + 1));
      double[] terms = Norms.rmsTimes(power, reach);
      running = Math.hypot(running, steady.discount(n) * effect(steady.sight(), terms));
      if (n + 1 < survey.stages()) {
        // All later powers inherit this square's error, so it acts once in every 2^(n+1) samples.
        double[] squared = Norms.rmsTimes(power, terms);
        double lasting = Math.scalb(effect(steady.lastingSight(), squared), -n - 1);
        drift += steady.discount(n + 1) * (lasting + effect(steady.sight(), squared));
      }
    }
    drift = drift * squaring + inherited(steady, realization);
    double gain = Norms.length(survey.gains());
    double steadyGain = Norms.length(steady.gains());
    double growth = steadyGain > 0 ? gain / steadyGain : 1;
    double read = Norms.length(Norms.rmsTimes(system.c(), survey.reach()));
    double ends = read + effect(survey.lastingSight(), Norms.rowLengths(system.b()));
    return new Rounding(
        gain,
        gain + ends + growth * running,
        growth * drift,
        growth * Norms.length(steady.sight()) * Norms.length(reach),
        depth,
        read * Math.max(0, Math.sqrt(mostTerms(system.c())) - Math.sqrt(depth)) / 4);
  }

  /** Returns the most entries of a row that are not zero. */
  private static int mostTerms(BandMatrix matrix) {
    int[] terms = new int[matrix.rows()];
    for (int j = 0; j < matrix.columns(); j++) {
      for (int i = matrix.first(j); i < matrix.end(j); i++) {
        terms[i] += matrix.get(i, j) == 0 ? 0 : 1;
      }
    }
    return Arrays.stream(terms).max().orElse(0);
  }

  /** A change of basis moves the caller's Ā by a rounding in double-double, at every sample. */
  private static double inherited(StateScales survey, Realization realization) {
    StateMap map = realization.map();
    if (!map.mixes()) {
      return 0;
    }
    double[] terms =
        Norms.rmsTimes(Dynamics.grid(realization.model().a()), map.callerReach(survey.reach()));
    return DdMatrix.ULP * effect(map.callerSight(survey.lastingSight()), terms);
  }

  private static double effect(double[] sight, double[] errors) {
    double[] products = new double[sight.length];
    Arrays.setAll(products, i -> sight[i] == 0 ? 0 : sight[i] * errors[i]);
    return Norms.length(products);
  }

  /** Returns how far the terms of the products exceed the outputs; infinite if that is unknown. */
  double conditioning() {
    // Taps that are exactly zero have no digits to lose, and another basis would make them noise.
    double ratio = running == 0 || gain == 0 ? 0 : running / gain;
    return Double.isNaN(ratio) ? Double.POSITIVE_INFINITY : ratio;
  }

  /**
   * Returns the effect of leaving this much out of the powers, each of which a lag passes twice.
   */
  double ofDropped(double norms) {
    return norms == 0 ? 0 : 2 * exposure * norms;
  }

  /**
   * Returns the estimate.
   *
   * @param chunkTerms the most input values that one sum takes
   */
  public double estimate(Precision precision, double chunkTerms) {
    // A sum of n terms errs by about √n / 4 units in the last place.
    double chunk = gain * Math.sqrt(chunkTerms) / 4;
    double states = (running * (1 + Math.sqrt(depth) / 4) + readout) / 4;
    double estimate = PEAK_FACTOR * (precision.ulp() * (chunk + states) + drift / 4);
    return Double.isNaN(estimate) ? Double.POSITIVE_INFINITY : estimate;
  }
}
