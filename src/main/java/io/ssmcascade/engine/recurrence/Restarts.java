package io.ssmcascade.engine.recurrence;

import io.ssmcascade.bound.Window;
import io.ssmcascade.kernel.filter.DoubleSectionTiles;

/**
 * Sections, and the sample numbers at which they start again. The outputs of each period come from
 * a recurrence that started from zero one window before it, so nothing is remembered for longer
 * than both together.
 *
 * @param chunk the samples between the states that are found ahead, so that chunks can run side by
 *     side
 * @param power each section's matrix to the power of one chunk
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared, and never changes its array.
public record Restarts(Sections sections, int chunk, long window, long period, double[] power) {
  /** Long enough that stepping from chunk to chunk costs little beside the chunks. */
  private static final int LONGEST_CHUNK = 64;

  /**
   * In shorter chunks those steps cost more than the vectors save. Without restarts they do half
   * the work, so chunks can be half as long.
   */
  private static final int SHORTEST_CHUNK = 16;

  /** Without chunks a period has this many windows, so that two recurrences seldom run at once. */
  private static final int WINDOWS = 8;

  /** Chooses the chunks for pieces of about this length, or for long ones if it is 0. */
  public static Restarts of(Sections sections, int stages, int pieceLength) {
    long window = 1L << Math.max(stages, Window.SHORTEST_SPAN);
    if (pieceLength > 0 && pieceLength < ChunksInLanes.FEWEST) {
      return new Restarts(sections, 0, window, WINDOWS * window, new double[4 * sections.count()]);
    }
    return inChunks(sections, window, window, pieceLength);
  }

  /**
   * Returns sections that never start again. Their window is 0, and their chunks may start
   * anywhere.
   */
  static Restarts none(Sections sections, int pieceLength) {
    return inChunks(sections, 0, 1L << 62, pieceLength);
  }

  private static Restarts inChunks(Sections sections, long window, long period, int pieceLength) {
    int filling =
        pieceLength == 0
            ? LONGEST_CHUNK
            : Integer.highestOneBit(pieceLength) / DoubleSectionTiles.WIDTH;
    int chunk =
        Math.max(
            window > 0 ? SHORTEST_CHUNK : SHORTEST_CHUNK / 2, Math.min(LONGEST_CHUNK, filling));
    return new Restarts(
        sections, chunk, window, period, sections.power(Integer.numberOfTrailingZeros(chunk)));
  }

  boolean restarts() {
    return window > 0;
  }
}
