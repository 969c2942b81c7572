package io.ssmcascade.operator;

/** How an operator stores and applies its matrix. Later releases may add forms. */
public enum Form {
  /** Asks for the cheapest form that meets the tolerance. No operator reports it. */
  AUTO,
  /** Every entry, apart from blocks of exact zeros such as half of a triangular matrix. */
  DENSE,
  /** A band, without the outer diagonals that the tolerance can spare. */
  BANDED,
  /** A real diagonal, or a complex one as 2 × 2 blocks on the rows 2i and 2i + 1. */
  DIAGONAL,
  /** A diagonal, real or complex, plus a matrix of low rank. */
  DPLR,
  /** Partitioned low rank: recursive off-diagonal blocks, each of the rank that it needs. */
  PLR,
  /** The non-standard form in periodic Daubechies wavelets. */
  WAVELET,
  /** The non-standard form in Alpert's multiwavelets. */
  MULTIWAVELET,
  /** Reported by an operator of the caller's own. It cannot be asked for. */
  CUSTOM
}
