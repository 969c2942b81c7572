package io.ssmcascade.machine;

import jdk.incubator.vector.DoubleVector;

/** Apart from {@link Platform}, which must load without the incubator module. */
final class VectorWidth {
  private VectorWidth() {}

  static int preferred() {
    return DoubleVector.SPECIES_PREFERRED.vectorBitSize();
  }
}
