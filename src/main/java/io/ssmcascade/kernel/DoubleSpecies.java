package io.ssmcascade.kernel;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;

/** The one species in use. C2 turns vector calls into instructions only for a constant species. */
final class DoubleSpecies {
  static final VectorSpecies<Double> SPECIES =
      DoubleVector.SPECIES_PREFERRED.withShape(VectorShape.forBitSize(Platform.BITS));
  static final int LANES = SPECIES.length();

  /**
   * Every operand is cast to this, which costs no instruction. Otherwise C2 guesses its class from
   * a profile that the whole JVM shares, and boxes it if other code uses other species.
   */
  static final Class<? extends DoubleVector> EXACT = DoubleVector.zero(SPECIES).getClass();

  private DoubleSpecies() {}
}
