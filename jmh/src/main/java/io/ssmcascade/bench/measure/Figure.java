package io.ssmcascade.bench.measure;

import java.math.BigDecimal;
import java.math.MathContext;
import org.apache.commons.math3.stat.StatUtils;

/**
 * The median of some samples.
 *
 * @param spread half the distance between their quartiles, relative to the median
 * @param noisy whether the figure should not be trusted
 */
public record Figure(double value, double spread, boolean noisy) {
  private static final double MOST_SPREAD = 0.05;

  /** {@code disturbed} says that something other than the spread speaks against the samples. */
  public static Figure of(double[] samples, boolean disturbed) {
    double median = Referee.median(samples);
    double spread =
        (StatUtils.percentile(samples, 75) - StatUtils.percentile(samples, 25)) / (2 * median);
    return new Figure(median, spread, disturbed || spread > MOST_SPREAD);
  }

  /** Returns the figure of the rounds' ratios. */
  public static Figure ofRatios(double[] above, double[] below, boolean disturbed) {
    return of(Referee.ratios(above, below), disturbed);
  }

  /** Returns the ratio to a figure that was measured apart from this one. */
  public Figure over(Figure other) {
    double both = Math.hypot(spread, other.spread);
    return new Figure(value / other.value, both, noisy || other.noisy || both > MOST_SPREAD);
  }

  /** Returns the value to three digits, its spread, and a dagger if it is noisy. */
  @Override
  public String toString() {
    return digits(value) + " ±" + Math.round(100 * spread) + "%" + (noisy ? "†" : "");
  }

  public static String digits(double value) {
    return BigDecimal.valueOf(value).round(new MathContext(3)).stripTrailingZeros().toPlainString();
  }
}
