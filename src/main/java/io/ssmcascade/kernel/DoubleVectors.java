package io.ssmcascade.kernel;

import io.ssmcascade.machine.Platform;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorShuffle;
import jdk.incubator.vector.VectorSpecies;

/**
 * The vector operations in which kernels are written. The build pastes each {@link Inline} method
 * into the template that calls it, where it works on that template's own SPECIES.
 *
 * <p>Each also casts its operands to the template's EXACT class. Otherwise C2 guesses an operand's
 * class from a profile that the whole JVM shares, and boxes it if other code uses other species.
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

  /** Returns the shuffle that moves lane i to lane i XOR bits, for {@link #rearrange}. */
  public static <E> VectorShuffle<E> swapping(VectorSpecies<E> species, int bits) {
    return VectorShuffle.fromOp(species, i -> (i ^ bits) % species.length());
  }

  /** Returns the upper lane of each such pair. */
  public static VectorMask<Double> upper(VectorSpecies<Double> species, int apart) {
    boolean[] set = new boolean[species.length()];
    for (int i = 0; i < set.length; i++) {
      set[i] = (i & apart) != 0;
    }
    return VectorMask.fromArray(species, set, 0);
  }

  @Inline
  public static DoubleVector load(double[] values, int at) {
    return EXACT.cast(DoubleVector.fromArray(SPECIES, values, at));
  }

  /** Loads without a cast, for a sum that is cast later. C1 cannot compile 24 more casts. */
  @Inline
  public static DoubleVector loadAddend(double[] values, int at) {
    return DoubleVector.fromArray(SPECIES, values, at);
  }

  @Inline
  public static DoubleVector broadcast(Double value) {
    return EXACT.cast(DoubleVector.broadcast(SPECIES, value));
  }

  @Inline
  public static DoubleVector zero() {
    return EXACT.cast(DoubleVector.zero(SPECIES));
  }

  @Inline
  public static void store(DoubleVector vector, double[] values, int at) {
    EXACT.cast(vector).intoArray(values, at);
  }

  @Inline
  public static DoubleVector plus(DoubleVector a, DoubleVector b) {
    return EXACT.cast(EXACT.cast(a).add(EXACT.cast(b)));
  }

  @Inline
  public static DoubleVector minus(DoubleVector a, DoubleVector b) {
    return EXACT.cast(EXACT.cast(a).sub(EXACT.cast(b)));
  }

  @Inline
  public static DoubleVector times(DoubleVector a, DoubleVector b) {
    return EXACT.cast(EXACT.cast(a).mul(EXACT.cast(b)));
  }

  /** Returns b where the mask is set, and a elsewhere. */
  @Inline
  public static DoubleVector blend(DoubleVector a, DoubleVector b, VectorMask<Double> mask) {
    return EXACT.cast(EXACT.cast(a).blend(EXACT.cast(b), mask));
  }

  /**
   * JDK 17 checks the shuffle again after each store to an array of this type, so shuffle before
   * any store. A shuffle of ints has no such cost, but JDK 17 boxes the reinterpreted vector if C2
   * reaches its limit of 18,000 nodes within that call.
   */
  @Inline
  public static DoubleVector rearrange(DoubleVector vector, VectorShuffle<Double> order) {
    return EXACT.cast(EXACT.cast(vector).rearrange(order));
  }

  /** Returns a·b + c, rounded as the scalar twins round it. Pass a and b as variables. */
  @Inline
  public static DoubleVector mulAdd(DoubleVector a, DoubleVector b, DoubleVector c) {
    return Platform.FMA ? a.fma(b, EXACT.cast(c)) : EXACT.cast(a.mul(b)).add(EXACT.cast(c));
  }

  /** As {@link #mulAdd} in a third of the bytecode, for tiles that only run with FMA. */
  @Inline
  public static DoubleVector fused(DoubleVector a, DoubleVector b, DoubleVector c) {
    return a.fma(b, EXACT.cast(c));
  }
}
