package io.ssmcascade.bench.gate;

import io.ssmcascade.bench.measure.Referee;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.inference.WilcoxonSignedRankTest;

/** One contest's time on the head over its time on the base, from each pair of forks. */
record Comparison(double[] ratios) {
  private static final double SIGNIFICANT = 0.05;

  /** The exact test takes 2^n steps. */
  private static final int MOST_EXACT = 20;

  Comparison plus(Comparison more) {
    return new Comparison(
        DoubleStream.concat(Arrays.stream(ratios), Arrays.stream(more.ratios)).toArray());
  }

  static Comparison pooled(List<Comparison> sets) {
    return sets.stream().reduce(Comparison::plus).orElseThrow();
  }

  /** Returns the distance between the quartiles. */
  double spread() {
    return StatUtils.percentile(ratios, 75) - StatUtils.percentile(ratios, 25);
  }

  double ratio() {
    return Referee.median(ratios);
  }

  /**
   * Returns the one-sided p-value of Wilcoxon's signed-rank test that the ratios differ from this
   * one.
   */
  double p(double ratio) {
    double[] logs = Arrays.stream(ratios).map(each -> Math.log(each / ratio)).toArray();
    return new WilcoxonSignedRankTest()
            .wilcoxonSignedRankTest(logs, new double[logs.length], logs.length <= MOST_EXACT)
        / 2;
  }

  boolean showsSlowdown(double threshold) {
    return ratio() > threshold && p(1) < SIGNIFICANT;
  }

  boolean exceeds(double threshold) {
    return ratio() > threshold && p(threshold) < SIGNIFICANT;
  }

  /** Returns whether the forks agree on a slowdown, within half of what the threshold allows. */
  boolean isSteadySlowdown(double threshold) {
    return showsSlowdown(1) && spread() < (threshold - 1) / 2;
  }

  boolean rulesOutSlowdown(double threshold) {
    return ratio() < threshold && p(threshold) < SIGNIFICANT;
  }
}
