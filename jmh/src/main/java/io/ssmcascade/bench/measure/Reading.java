package io.ssmcascade.bench.measure;

import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * One contest's result in one JVM. Times are medians over the rounds.
 *
 * @param contest the kind, an argument such as a size, and the type, as in dense/100/double
 * @param percentOfPeak against the FMA loop timed in the same rounds, or 0
 * @param bestPercentOfPeak the best round against the best of the FMA loop, or 0
 * @param samples our nanoseconds for a call in each round
 * @param disturbed whether the JVM had to share its processor, was still warming up, or seemed to
 *     pass the peak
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
    double[] samples,
    double spread,
    boolean disturbed,
    boolean noisy,
    List<Ratio> ratios,
    Map<String, String> missing) {
  /**
   * A rival's time over ours: the median of the rounds' ratios, with the least and the greatest.
   */
  public record Ratio(
      String rival,
      String note,
      double nanos,
      double ratio,
      double least,
      double most,
      double[] samples,
      double spread,
      boolean noisy) {
    public Figure figure() {
      return new Figure(ratio, spread, noisy);
    }
  }

  /** Returns one of this reading's values, with the spread of its times. */
  public Figure figure(double value) {
    return new Figure(value, spread, noisy);
  }

  public Optional<Ratio> against(String rival) {
    return ratios.stream().filter(ratio -> ratio.rival().equals(rival)).findFirst();
  }

  /** Returns a rival's time over that of the strict plan, if that ran in the same rounds. */
  public Optional<Figure> strictAgainst(Ratio rival) {
    return against(Contest.STRICT)
        .map(strict -> Figure.ofRatios(rival.samples(), strict.samples(), disturbed));
  }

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
