package io.ssmcascade.sparse;

import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.numerics.DdMatrix;
import java.io.Serializable;

/** A matrix that is kept as the other matrices from which it is worked out. Immutable. */
public non-sealed interface Composite extends Deferred {
  /** Forms the entries in double-double, or refuses if they do not fit. */
  DdMatrix entries();

  /**
   * Returns whether the entries are few enough to be formed for a comparison. A larger one equals
   * only a matrix of the same definition.
   */
  boolean isComparedByEntries();

  /** Returns its serialized form. */
  Serializable stored();

  @Override
  default BandMatrix grid() {
    return entries().high();
  }
}
