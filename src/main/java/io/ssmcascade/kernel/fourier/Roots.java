package io.ssmcascade.kernel.fourier;

/** The roots of unity of one order, in double, from a table of one quarter of a sine wave. */
final class Roots {
  private final int quarter;
  private final double[] sines;

  /** Takes the steps in a quarter of a turn, a power of two. Angles are counted in those steps. */
  Roots(int quarter) {
    this.quarter = quarter;
    sines = new double[quarter + 1];
    for (int i = 0; i <= quarter; i++) {
      sines[i] = StrictMath.sin(Math.PI / 2 * i / quarter);
    }
  }

  /** Returns the same angle within half a turn of zero. */
  int reduced(int angle) {
    return ((angle + 2 * quarter) & (4 * quarter - 1)) - 2 * quarter;
  }

  double sin(int angle) {
    int near = reduced(angle);
    double size = sines[quarter - Math.abs(quarter - Math.abs(near))];
    return near < 0 ? -size : size;
  }

  double cos(int angle) {
    return sin(angle + quarter);
  }

  /** Returns the tangent of half of an angle that is not near half a turn. */
  double halfTan(int angle) {
    return sin(angle) / (1 + cos(angle));
  }
}
