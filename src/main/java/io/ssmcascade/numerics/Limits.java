package io.ssmcascade.numerics;

/** The largest sizes that the library accepts. */
public final class Limits {
  /** Most stages. One ulp of Ā moves lag 2^40 in its fourth digit. */
  public static final int STAGES = 40;

  /** Most rows or columns of a matrix, and so most states, inputs or outputs. */
  public static final int DIMENSION = 1 << 20;

  /** Most stored entries of a matrix: 16,384 × 16,384 if dense. */
  public static final int ENTRIES = 1 << 28;

  /** Most entries of one of a stream's delay lines. */
  public static final int HISTORY = 1 << 30;

  /** Most interleaved channels. */
  public static final int CHANNELS = 1 << 16;

  private Limits() {}

  /** Returns the most bytes of powers that planning may hold. Packing them takes as much again. */
  public static long planBytes() {
    return Heap.size() / 5 * 2;
  }

  /** Returns the refusal of matrices that take more than {@link #planBytes}. */
  static IllegalArgumentException noRoom(String what, long bytes) {
    return new Heap.Shortage(what, 3.0 * bytes);
  }

  /** Refuses a matrix that is too large, before anything is allocated for it. */
  public static int entries(int rows, int columns, long stored) {
    if (rows > DIMENSION || columns > DIMENSION || stored > ENTRIES) {
      throw Check.bad(
          "matrix size",
          "at most " + DIMENSION + " rows or columns and " + ENTRIES + " stored entries",
          rows + " x " + columns + " with " + stored + " entries");
    }
    if (stored * Double.BYTES > planBytes()) {
      throw noRoom("a matrix of " + rows + " x " + columns, stored * Double.BYTES);
    }
    return (int) stored;
  }
}
