package io.ssmcascade.sparse;

import io.ssmcascade.numerics.BandMatrix;

/** A matrix that is not stored as a grid, and forms one only if it must. Immutable. */
public sealed interface Deferred permits Sparse, Implicit, Composite {
  int rows();

  int columns();

  /** Forms the entries, or refuses if they do not exist or do not fit. */
  BandMatrix grid();

  /** Returns one {@link Fingerprint} or several, of what defines it. */
  double[] fingerprint();
}
