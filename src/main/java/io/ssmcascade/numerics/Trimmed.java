package io.ssmcascade.numerics;

/** A matrix without its small outer diagonals, and a bound on the spectral norm of those. */
public record Trimmed(BandMatrix band, double error) {
  /** Drops the smaller of the two outermost diagonals for as long as the budget lasts. */
  public static Trimmed of(BandMatrix a, double budget) {
    // A diagonal's spectral norm is its largest entry.
    double[] largest = new double[a.lower() + a.upper() + 1];
    for (int j = 0; j < a.columns(); j++) {
      for (int i = a.first(j), end = a.end(j); i < end; i++) {
        int d = a.upper() + i - j;
        largest[d] = Math.max(largest[d], Math.abs(a.get(i, j)));
      }
    }
    int lower = a.lower();
    int upper = a.upper();
    double error = 0;
    while (true) {
      double below = lower > 0 ? largest[a.upper() + lower] : Double.POSITIVE_INFINITY;
      double above = upper > 0 ? largest[a.upper() - upper] : Double.POSITIVE_INFINITY;
      if (lower + upper == 0 || !(error + Math.min(below, above) <= budget)) {
        return new Trimmed(a.band(lower, upper), error);
      }
      error += Math.min(below, above);
      if (below <= above) {
        lower--;
      } else {
        upper--;
      }
    }
  }
}
