package io.ssmcascade.bench.measure;

import java.util.List;
import java.util.Map;

/**
 * One contest's result in one JVM. Times are medians over the rounds.
 *
 * @param contest the kind, an argument such as a size, and the type, as in dense/100/double
 * @param percentOfPeak against the FMA loop timed in the same rounds, or 0
 * @param bestPercentOfPeak the best round against the best of the FMA loop, or 0
 * @param missing for each peer that could not run, the way to install it
 */
public record Reading(
    String contest,
    String note,
    double nanos,
    double bestNanos,
    double gflops,
    double percentOfPeak,
    double bestPercentOfPeak,
    double gigabytesPerSecond,
    double nanosPerSample,
    List<Ratio> ratios,
    Map<String, String> missing) {
  /**
   * A rival's time over ours: the median of the rounds' ratios, with the least and the greatest.
   */
  public record Ratio(
      String rival, String note, double nanos, double ratio, double least, double most) {}

  public String kind() {
    return contest.split("/")[0];
  }

  public String argument() {
    return contest.split("/")[1];
  }

  public String type() {
    return contest.split("/")[2];
  }
}
