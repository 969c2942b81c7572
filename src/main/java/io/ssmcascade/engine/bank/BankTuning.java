package io.ssmcascade.engine.bank;

/** The block sizes and costs of banks. */
final class BankTuning {
  /** The bytes of a row that are transposed together. So few plans stay in L2 for a whole batch. */
  static final int TRANSPOSED_BYTES = 64;

  /** The values that are transposed at a time. Each plan then runs long enough to fill L1. */
  static final int TRANSPOSED_VALUES = 1 << 17;

  /** A thread takes about this many slices of a call, so that one slow thread delays little. */
  static final int SLICES_PER_THREAD = 4;

  /** The most samples between two anchors, and the samples that a modal run takes at a time. */
  static final int LONGEST_PERIOD = 128;

  /** The cycles that one mode of a vector of channels takes for a sample, with its output. */
  static final double STEP_CYCLES = 4;

  /** The same without the output. */
  static final double ADVANCE_CYCLES = 1.5;

  /** The cycles that each sample of a vector of channels takes beside its modes. */
  static final double SAMPLE_CYCLES = 16;

  /** The cycles that a convolution takes for each point and each doubling of its size. */
  static final double POINT_CYCLES = 4;

  /** The cycles that each block of a convolution takes beside its points. */
  static final double BLOCK_CYCLES = 400;

  /** The fewest points of a transform. */
  static final int FEWEST_POINTS = 16;

  /** The fewest points that a long sequence takes, however short the memory. */
  static final int USUAL_POINTS = 64;

  /** The most points, whose block takes 4 MB at 256 bits. */
  static final int MOST_POINTS = 1 << 16;

  private BankTuning() {}
}
