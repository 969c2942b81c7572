package io.ssmcascade.bench.gate;

import io.ssmcascade.bench.measure.Referee;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.stat.inference.MannWhitneyUTest;

/** One contest's times on the base and on the head, one from each fork. */
record Comparison(double[] base, double[] head) {
  Comparison plus(Comparison more) {
    return new Comparison(joined(base, more.base), joined(head, more.head));
  }

  /** Returns the median over all pairs of forks of the head's time over the base's. */
  double ratio() {
    return Referee.median(
        Arrays.stream(head)
            .flatMap(time -> Arrays.stream(base).map(other -> time / other))
            .toArray());
  }

  /** Returns the one-sided p-value of the Mann–Whitney test, on the side where the ratio lies. */
  double p(double factor) {
    return new MannWhitneyUTest()
            .mannWhitneyUTest(Arrays.stream(base).map(time -> time * factor).toArray(), head)
        / 2;
  }

  boolean showsSlowdown(double threshold) {
    return ratio() > threshold && p(1) < 0.01;
  }

  boolean rulesOutSlowdown(double threshold) {
    return ratio() < threshold && p(threshold) < 0.05;
  }

  private static double[] joined(double[] first, double[] second) {
    return DoubleStream.concat(Arrays.stream(first), Arrays.stream(second)).toArray();
  }
}
