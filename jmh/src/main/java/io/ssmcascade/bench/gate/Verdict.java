package io.ssmcascade.bench.gate;

import java.util.List;

/** What the gate says. */
enum Verdict {
  PASS(0),
  TOO_NOISY(2),
  /** A steady slowdown that cannot be told from the threshold. */
  TOO_CLOSE(2),
  REGRESSION(1);

  final int exitCode;

  Verdict(int exitCode) {
    this.exitCode = exitCode;
  }

  /** A pass may rest on one set of forks, and a regression needs at least two. */
  static Verdict of(List<Comparison> sets, double threshold) {
    Comparison all = Comparison.pooled(sets);
    if (sets.size() > 1
        && (all.exceeds(threshold)
            || sets.stream().allMatch(set -> set.showsSlowdown(threshold)))) {
      return REGRESSION;
    }
    if (all.rulesOutSlowdown(threshold)) {
      return PASS;
    }
    return all.isSteadySlowdown(threshold) ? TOO_CLOSE : TOO_NOISY;
  }

  boolean isDecided() {
    return this == PASS || this == REGRESSION;
  }

  Verdict orWorse(Verdict other) {
    return compareTo(other) >= 0 ? this : other;
  }
}
