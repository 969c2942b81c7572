package io.ssmcascade.engine.cascade.layout;

import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.realization.Dynamics;

/**
 * A chunk of 2^log2Chunk samples, seen from outside: by coefficients of its input, which {@code in}
 * maps to the state after it, and of its output, which {@code out} gives from the state before it.
 *
 * @param gather maps the input coefficients of the chunk's two halves to its own
 * @param spread maps its output coefficients to those of its two halves
 * @param error the weighted norm of what the coefficients cannot express, on both sides together
 */
record ChunkBasis(
    int log2Chunk,
    BandMatrix in,
    BandMatrix out,
    BandMatrix gather,
    BandMatrix spread,
    double error) {
  /** Returns the basis of one sample, whose coefficients are the sample itself. */
  static ChunkBasis samples(Dynamics system) {
    return new ChunkBasis(
        0, system.b(), system.readout(), new BandMatrix(0, 0), new BandMatrix(0, 0), 0);
  }

  int inputs() {
    return in.columns();
  }

  int outputs() {
    return out.rows();
  }
}
