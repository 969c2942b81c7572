package io.ssmcascade.bench.gate;

/** What the gate says. */
enum Verdict {
  PASS(0),
  TOO_NOISY(2),
  REGRESSION(1);

  final int exitCode;

  Verdict(int exitCode) {
    this.exitCode = exitCode;
  }

  /** A regression must show in both runs alone. A pass may rest on both together. */
  static Verdict of(Comparison first, Comparison rerun, double threshold) {
    if (first.showsSlowdown(threshold) && rerun.showsSlowdown(threshold)) {
      return REGRESSION;
    }
    return first.plus(rerun).rulesOutSlowdown(threshold) ? PASS : TOO_NOISY;
  }

  Verdict orWorse(Verdict other) {
    return compareTo(other) >= 0 ? this : other;
  }
}
