package io.ssmcascade.engine.bank;

/** The block sizes and costs of banks. */
final class BankTuning {
  /** The bytes of a row that are transposed together. Two cache lines waste little at the ends. */
  static final int TRANSPOSED_BYTES = 128;

  /** The values that are transposed at a time. Each plan then runs long enough to fill L1. */
  static final int TRANSPOSED_VALUES = 1 << 17;

  /** A thread takes about this many slices of a call, so that one slow thread delays little. */
  static final int SLICES_PER_THREAD = 4;

  /** The sequences that pass through a group before the next group starts. */
  static final int SEQUENCES_TOGETHER = 1;

  private BankTuning() {}
}
