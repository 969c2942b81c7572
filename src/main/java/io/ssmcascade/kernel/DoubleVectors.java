package io.ssmcascade.kernel;

import io.ssmcascade.machine.Platform;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorShuffle;
import jdk.incubator.vector.VectorSpecies;

/**
 * The words in which kernels are written, each one statement under a comment that starts "Word". In
 * a {@code …Template} class the build replaces each call by its body, on that class's own SPECIES:
 * in a method as large as a tile C2 stops inlining, and a real call would box its vectors.
 *
 * <p>A word also casts every operand to the class's EXACT. Otherwise C2 guesses an operand's class
 * from a profile that the whole JVM shares, and boxes it if other code uses other species.
 */
public final class DoubleVectors {
  private static final VectorSpecies<Double> SPECIES = species(DoubleKernels.LANES);

  private static final Class<? extends DoubleVector> EXACT = exactClass(SPECIES);

  private DoubleVectors() {}

  public static VectorSpecies<Double> species(int lanes) {
    return DoubleVector.SPECIES_PREFERRED.withShape(VectorShape.forBitSize(lanes * Double.SIZE));
  }

  public static Class<? extends DoubleVector> exactClass(VectorSpecies<Double> species) {
    return DoubleVector.zero(species).getClass();
  }

  /** Returns the shuffle that swaps lanes which are a power of two apart. */
  public static VectorShuffle<Double> swapping(VectorSpecies<Double> species, int apart) {
    return VectorShuffle.fromOp(species, i -> (i ^ apart) % species.length());
  }

  /** Returns the upper lane of each such pair. */
  public static VectorMask<Double> upper(VectorSpecies<Double> species, int apart) {
    boolean[] set = new boolean[species.length()];
    for (int i = 0; i < set.length; i++) {
      set[i] = (i & apart) != 0;
    }
    return VectorMask.fromArray(species, set, 0);
  }

  /** Word. */
  public static DoubleVector load(double[] values, int at) {
    return EXACT.cast(DoubleVector.fromArray(SPECIES, values, at));
  }

  /** Word, for a load that is cast later. With 24 more casts, C1 gives up on the largest tile. */
  public static DoubleVector loadAddend(double[] values, int at) {
    return DoubleVector.fromArray(SPECIES, values, at);
  }

  /** Word. */
  public static DoubleVector broadcast(Double value) {
    return EXACT.cast(DoubleVector.broadcast(SPECIES, value));
  }

  /** Word. */
  public static DoubleVector zero() {
    return EXACT.cast(DoubleVector.zero(SPECIES));
  }

  /** Word. */
  public static void store(DoubleVector vector, double[] values, int at) {
    EXACT.cast(vector).intoArray(values, at);
  }

  /** Word. */
  public static DoubleVector plus(DoubleVector a, DoubleVector b) {
    return EXACT.cast(EXACT.cast(a).add(EXACT.cast(b)));
  }

  /** Word. */
  public static DoubleVector minus(DoubleVector a, DoubleVector b) {
    return EXACT.cast(EXACT.cast(a).sub(EXACT.cast(b)));
  }

  /** Word. */
  public static DoubleVector times(DoubleVector a, DoubleVector b) {
    return EXACT.cast(EXACT.cast(a).mul(EXACT.cast(b)));
  }

  /** Word, for b where the mask is set and a elsewhere. */
  public static DoubleVector blend(DoubleVector a, DoubleVector b, VectorMask<Double> mask) {
    return EXACT.cast(EXACT.cast(a).blend(EXACT.cast(b), mask));
  }

  /** Word. */
  public static DoubleVector rearrange(DoubleVector vector, VectorShuffle<Double> order) {
    return EXACT.cast(EXACT.cast(vector).rearrange(order));
  }

  /** Word, for a·b + c as the twins round it. Give a and b as names of what words returned. */
  public static DoubleVector mulAdd(DoubleVector a, DoubleVector b, DoubleVector c) {
    return Platform.FMA ? a.fma(b, EXACT.cast(c)) : EXACT.cast(a.mul(b)).add(EXACT.cast(c));
  }

  /** Word, for mulAdd where the processor surely fuses. It takes a third of the bytes. */
  public static DoubleVector fused(DoubleVector a, DoubleVector b, DoubleVector c) {
    return a.fma(b, EXACT.cast(c));
  }
}
