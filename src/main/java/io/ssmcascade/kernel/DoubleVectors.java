package io.ssmcascade.kernel;

import io.ssmcascade.machine.Platform;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorShuffle;
import jdk.incubator.vector.VectorSpecies;

/**
 * The words in which kernels are written. In a {@code …Template} class the build replaces each call
 * by its body, on that class's own SPECIES: in a method as large as a tile C2 stops inlining, and a
 * real call would box its vectors.
 *
 * <p>It also casts every operand to the class's EXACT. Otherwise C2 guesses an operand's class from
 * a profile that the whole JVM shares, and boxes it if other code uses other species.
 */
final class DoubleVectors {
  private static final VectorSpecies<Double> SPECIES = species(DoubleKernels.LANES);

  private DoubleVectors() {}

  static VectorSpecies<Double> species(int lanes) {
    return DoubleVector.SPECIES_PREFERRED.withShape(VectorShape.forBitSize(lanes * Double.SIZE));
  }

  static Class<? extends DoubleVector> exactClass(VectorSpecies<Double> species) {
    return DoubleVector.zero(species).getClass();
  }

  static DoubleVector load(double[] values, int at) {
    return DoubleVector.fromArray(SPECIES, values, at);
  }

  /**
   * As {@link #load}, for a vector that {@link #mulAdd} or {@link #store} will cast anyway. With 24
   * more casts, C1 on JDK 17 gives up on the largest tile, which then never reaches C2.
   */
  static DoubleVector loadAddend(double[] values, int at) {
    return load(values, at);
  }

  static DoubleVector broadcast(Double value) {
    return DoubleVector.broadcast(SPECIES, value);
  }

  static DoubleVector zero() {
    return DoubleVector.zero(SPECIES);
  }

  static void store(DoubleVector vector, double[] values, int at) {
    vector.intoArray(values, at);
  }

  static DoubleVector plus(DoubleVector a, DoubleVector b) {
    return a.add(b);
  }

  static DoubleVector minus(DoubleVector a, DoubleVector b) {
    return a.sub(b);
  }

  static DoubleVector rearrange(DoubleVector vector, VectorShuffle<Double> order) {
    return vector.rearrange(order);
  }

  /** Returns a·b + c, rounded as {@link Scalar#mulAdd} rounds it. Give a and b as plain names. */
  static DoubleVector mulAdd(DoubleVector a, DoubleVector b, DoubleVector c) {
    return Platform.FMA ? a.fma(b, c) : a.mul(b).add(c);
  }
}
