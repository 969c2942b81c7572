package io.ssmcascade.machine;

import java.util.List;

/**
 * All that depends on the vector unit: which tiles there are, their block sizes, and their costs.
 * The kernels build their tiles from this table, and the planner prices them by it.
 *
 * @param heights the dense tiles, by their height in vectors from 1 on
 * @param rowVectors the vectors of channels in the widest row tile
 * @param bandVectors the height of the band tile for one column
 * @param panelDepth the most columns of a panel, which must stay in L1
 */
public record InstructionSet(
    List<Height> heights, int rowVectors, int bandVectors, int panelDepth) {
  /**
   * The dense tiles of one height.
   *
   * @param packed the columns of the widest tile for a packed panel
   * @param inPlace the same for a matrix that is not packed, whose addresses take more registers
   * @param fixed the same for a small matrix on contiguous blocks, or 0 if there is none
   * @param chunks the same for the outputs of chunks, or 0
   * @param slowdown the time of a multiply-add, over that at the machine's peak
   */
  public record Height(int packed, int inPlace, int fixed, int chunks, double slowdown) {}

  /** SSE and AVX2. C2 may do all of a step's loads first, so they must fit beside the sums. */
  private static final InstructionSet SIXTEEN_REGISTERS =
      new InstructionSet(
          List.of(
              new Height(6, 8, 8, 6, 1.9),
              new Height(4, 4, 4, 4, 1.06),
              new Height(3, 2, 3, 0, 1.02)),
          2,
          8,
          256);

  private static final InstructionSet AVX512 =
      new InstructionSet(
          List.of(
              new Height(6, 8, 12, 8, 1.9),
              new Height(6, 4, 8, 8, 1.06),
              new Height(6, 4, 0, 0, 1.02),
              new Height(6, 4, 0, 3, 1)),
          4,
          4,
          128);

  /** NEON, and SVE below 512 bits. These are AVX-512's shapes, and are untimed. */
  private static final InstructionSet AARCH64 =
      new InstructionSet(AVX512.heights, AVX512.rowVectors, 8, 256);

  /** The table of this JVM. The scalar twins take any. */
  public static final InstructionSet CURRENT =
      !Platform.MANY_REGISTERS ? SIXTEEN_REGISTERS : Platform.BITS == 512 ? AVX512 : AARCH64;

  /** Returns the most rows that a row tile gives at once, which make at least eight chains. */
  public int rowGroup(int vectors) {
    return vectors == 1 ? 8 : 4;
  }

  /** Returns the height of the tallest dense tile, in vectors. */
  public int mostVectors() {
    return heights.size();
  }

  /** Returns the height of the tallest tile for chunks, a power of two. */
  public int chunkVectors() {
    return Integer.highestOneBit(mostVectors());
  }

  /** Returns the dense tiles that are this many vectors high. */
  public Height height(int vectors) {
    return heights.get(vectors - 1);
  }
}
