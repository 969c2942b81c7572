package io.ssmcascade.threads;

import io.ssmcascade.plan.PlanSummary;
import java.util.Arrays;

/** Cuts one signal into slices that cost about the same, lead-in included. */
public final class Slices {
  /** A slice of fewer values than this does not repay a thread's start. */
  private static final int SHORTEST = 1 << 12;

  private Slices() {}

  /** Returns where the lead-in of a slice starts. */
  public static int leadStart(int from, long period) {
    return (int) (Math.max(0, from / period - 1) * period);
  }

  /** Returns the slices' starts, then the signal's length. There are at most {@code count}. */
  public static int[] bounds(PlanSummary summary, int length, int channels, int count) {
    int shortest = Math.max(4, SHORTEST / channels);
    int slices = Math.max(1, Math.min(count, length / shortest));
    long low = length / slices;
    long high = length;
    while (high - low > shortest / 4) {
      long middle = (low + high) / 2;
      if (within(summary, length, slices, middle)[slices] == length) {
        high = middle;
      } else {
        low = middle;
      }
    }
    return Arrays.stream(within(summary, length, slices, high)).distinct().toArray();
  }

  /** Gives each slice in turn as many samples as fit the cost. */
  private static int[] within(PlanSummary summary, int length, int slices, long cost) {
    int[] bounds = new int[slices + 1];
    for (int i = 0; i < slices; i++) {
      int from = bounds[i];
      long lead = (long) ((from - leadStart(from, summary.period())) * summary.leadCost());
      bounds[i + 1] = (int) Math.min(length, from + Math.max(0, cost - lead));
    }
    return bounds;
  }
}
