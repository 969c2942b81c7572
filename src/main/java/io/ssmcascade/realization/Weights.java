package io.ssmcascade.realization;

import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.numerics.Norms;
import java.util.Arrays;

/**
 * Factors of at least 1 that bring weak inputs and outputs up to the strongest. An error that is
 * small in the weighted system is small in each port's own units.
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared, and its arrays have one owner.
public record Weights(double[] inputs, double[] outputs) {
  /** Ports within this factor of the strongest count as even, which spares a second analysis. */
  private static final double EVEN = 16;

  /** A port that is weaker than this share of the strongest is taken to be this weak. */
  public static final double FAINTEST = 0x1p-128;

  /** Returns the weights that change nothing. */
  public static Weights even(Dynamics system) {
    return new Weights(ones(system.inputs()), ones(system.outputs()));
  }

  private static double[] ones(int count) {
    double[] ones = new double[count];
    Arrays.fill(ones, 1);
    return ones;
  }

  /** Returns powers of two that even out these strengths, where they differ much. */
  static double[] evening(double[] strengths) {
    double strongest = Norms.max(strengths);
    double[] weights = new double[strengths.length];
    for (int i = 0; i < weights.length; i++) {
      double ratio = Math.min(strongest / strengths[i], 1 / FAINTEST);
      weights[i] = strengths[i] > 0 && ratio > EVEN ? Math.scalb(1.0, Math.getExponent(ratio)) : 1;
    }
    return weights;
  }

  public boolean hasEvenInputs() {
    return Norms.max(inputs) == 1;
  }

  public boolean isEven() {
    return hasEvenInputs() && Norms.max(outputs) == 1;
  }

  /** Returns a diagonal that repeats these weights, raised to 1 or −1, for several samples. */
  public static BandMatrix diagonal(double[] weights, int samples, int exponent) {
    int size = weights.length * samples;
    return BandMatrix.of(
        size, size, 0, 0, (i, j) -> Math.pow(weights[i % weights.length], exponent));
  }
}
