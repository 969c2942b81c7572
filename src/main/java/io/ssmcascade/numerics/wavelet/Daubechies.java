package io.ssmcascade.numerics.wavelet;

import java.util.Arrays;

/** Daubechies' extremal-phase filters, by spectral factorization. */
public final class Daubechies {
  private record Complex(double re, double im) {
    Complex plus(double factor, Complex z) {
      return new Complex(re + factor * z.re, im + factor * z.im);
    }

    Complex times(Complex z) {
      return new Complex(re * z.re - im * z.im, re * z.im + im * z.re);
    }

    Complex inverse() {
      double square = re * re + im * im;
      return new Complex(re / square, -im / square);
    }

    Complex sqrt() {
      double size = Math.sqrt(Math.hypot(re, im));
      double angle = Math.atan2(im, re) / 2;
      return new Complex(size * Math.cos(angle), size * Math.sin(angle));
    }
  }

  private static final Complex ZERO = new Complex(0, 0);
  private static final Complex ONE = new Complex(1, 0);

  private Daubechies() {}

  /** Returns the 2·order low-pass taps of the wavelet with {@code order} vanishing moments. */
  public static double[] filter(int order) {
    Complex[] taps = {ONE};
    for (int i = 0; i < order; i++) {
      taps = withRoot(taps, new Complex(-1, 0));
    }
    for (Complex y : roots(order)) {
      // y = (2 − z − 1/z) / 4 has two roots z; take the one inside the unit circle.
      Complex middle = ONE.plus(-2, y);
      Complex z = middle.plus(1, middle.times(middle).plus(-1, ONE).sqrt());
      taps = withRoot(taps, Math.hypot(z.re, z.im) < 1 ? z : z.inverse());
    }
    double sum = Arrays.stream(taps).mapToDouble(Complex::re).sum();
    return Arrays.stream(taps).mapToDouble(tap -> tap.re * Math.sqrt(2) / sum).toArray();
  }

  private static Complex[] withRoot(Complex[] taps, Complex root) {
    Complex[] longer = Arrays.copyOf(taps, taps.length + 1);
    longer[taps.length] = ZERO;
    for (int i = 1; i < longer.length; i++) {
      longer[i] = longer[i].plus(-1, taps[i - 1].times(root));
    }
    return longer;
  }

  /** Returns the roots of Σ binomial(order − 1 + k, k) y^k, by Weierstrass iteration. */
  private static Complex[] roots(int order) {
    double[] c = new double[order];
    c[0] = 1;
    for (int k = 1; k < order; k++) {
      c[k] = c[k - 1] * (order - 1 + k) / k;
    }
    Complex[] roots = new Complex[order - 1];
    Arrays.setAll(
        roots, i -> new Complex(0.4 * Math.cos(1 + 2.4 * i), 0.4 * Math.sin(1 + 2.4 * i)));
    for (int round = 0; round < 200; round++) {
      for (int i = 0; i < roots.length; i++) {
        Complex value = ZERO;
        for (int k = order - 1; k >= 0; k--) {
          value = value.times(roots[i]).plus(c[k], ONE);
        }
        Complex slope = new Complex(c[order - 1], 0);
        for (int j = 0; j < roots.length; j++) {
          slope = j == i ? slope : slope.times(roots[i].plus(-1, roots[j]));
        }
        roots[i] = roots[i].plus(-1, value.times(slope.inverse()));
      }
    }
    return roots;
  }
}
