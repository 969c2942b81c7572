package io.ssmcascade.numerics;

/** A matrix in double-double arithmetic: about 32 digits, as the unevaluated sum high + low. */
record Extended(Grid high, Grid low) {
  /** Splits a double into halves whose products are exact, with no need for fused multiply-add. */
  private static final double SPLITTER = 0x1p27 + 1;

  static Extended of(Grid a) {
    return new Extended(a, new Grid(a.rows(), a.rows(), a.lower(), a.upper()));
  }

  Extended squared() {
    int m = high.rows();
    Grid sum = new Grid(m, m, 2 * high.lower(), 2 * high.upper());
    Grid error = new Grid(m, m, 2 * high.lower(), 2 * high.upper());
    for (int j = 0; j < m; j++) {
      for (int k = high.first(j); k < high.end(j); k++) {
        addColumn(k, high.get(k, j), low.get(k, j), sum, error, j);
      }
      for (int i = sum.first(j); i < sum.end(j); i++) {
        double rounded = sum.get(i, j) + error.get(i, j);
        error.set(i, j, sumError(sum.get(i, j), error.get(i, j), rounded));
        sum.set(i, j, rounded);
      }
    }
    return new Extended(sum, error);
  }

  private void addColumn(int k, double b, double bLow, Grid sum, Grid error, int j) {
    double b1 = upperHalf(b);
    double b2 = b - b1;
    for (int i = high.first(k), end = high.end(k); i < end; i++) {
      double a = high.get(i, k);
      double a1 = upperHalf(a);
      double a2 = a - a1;
      double product = a * b;
      double lost = a1 * b1 - product + a1 * b2 + a2 * b1 + a2 * b2;
      double before = sum.get(i, j);
      double after = before + product;
      sum.set(i, j, after);
      error.set(
          i,
          j,
          error.get(i, j)
              + (sumError(before, product, after) + lost + a * bLow + low.get(i, k) * b));
    }
  }

  private static double upperHalf(double value) {
    double spread = SPLITTER * value;
    return spread - (spread - value);
  }

  private static double sumError(double a, double b, double sum) {
    double part = sum - a;
    return (a - (sum - part)) + (b - part);
  }
}
