package io.ssmcascade.machine;

/**
 * What the solvers pay for each kind of work, for each instruction set. Prices affect only speed.
 *
 * <p>A price is in slots: the time of one vector multiply-add at the processor's peak. The
 * planner's unit is one lane of such a slot, so scalar work costs its price times the lanes.
 *
 * @param nanosecond the slots in a nanosecond, for work that is not counted in instructions
 * @param call the loops, copies and checks around one call of a tile
 * @param gather copying one value to or from interleaved channels
 * @param fourierPass one radix-4 pass, for each vector of a block
 * @param closingProduct one step of the product that closes a transform, for each vector of a block
 * @param laneStage one stage of a transform within the vectors, for each vector of a block
 * @param binProduct one term of a sum of products of bins, for each vector of a block
 * @param nestedChunks the time that the cascade takes on a model of many states, over its price
 * @param blockCopy copying or adding one vector
 * @param section one step of a second-order section on a vector of signals
 * @param scalarSection the same on one signal, where the step waits for the one before
 * @param transpose moving one vector of chunks into the lanes, and back
 */
public record Prices(
    double nanosecond,
    double call,
    double gather,
    double fourierPass,
    double closingProduct,
    double laneStage,
    double binProduct,
    double nestedChunks,
    double blockCopy,
    double section,
    double scalarSection,
    double transpose) {
  /** SSE and AVX2. */
  private static final Prices SIXTEEN_REGISTERS =
      new Prices(6, 150, 4, 4.5, 3, 4, 4, 1.45, 4, 7, 11, 16);

  /** AVX-512, NEON and SVE. Transposes stay four lanes wide, and wider loads split more lines. */
  private static final Prices MANY_REGISTERS =
      new Prices(6, 150, 4, 6, 4, 4, 5, 1.45, 5, 6, 11, 32);

  /** The table of this JVM. */
  public static final Prices CURRENT = Platform.MANY_REGISTERS ? MANY_REGISTERS : SIXTEEN_REGISTERS;

  /** Reading one entry of a sparse matrix or factor, in nanoseconds. */
  public static final double SPARSE_ENTRY_NANOS = 1.2;

  /** One term of a filter's recurrence in double-double, in nanoseconds. */
  public static final double EXTENDED_TERM_NANOS = 15;

  /** Analysing a dense system of m states takes about m³ times this, in nanoseconds. */
  public static final double ANALYSIS_NANOS = 8;
}
