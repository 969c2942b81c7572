package io.ssmcascade.testing;

import io.ssmcascade.model.ContinuousSystem;
import io.ssmcascade.model.StateSpace;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/**
 * A Butterworth or Chebyshev filter, designed as the textbooks do.
 *
 * @param sections rows b0 b1 b2 1 a1 a2, in powers of 1/z
 */
public record Design(String name, List<double[]> sections) {
  /** What a filter passes. */
  public enum Band {
    LOW,
    HIGH,
    PASS
  }

  private record Complex(double re, double im) {
    Complex plus(double factor, Complex z) {
      return new Complex(re + factor * z.re, im + factor * z.im);
    }

    Complex times(Complex z) {
      return new Complex(re * z.re - im * z.im, re * z.im + im * z.re);
    }

    Complex over(Complex z) {
      double square = z.re * z.re + z.im * z.im;
      return times(new Complex(z.re / square, -z.im / square));
    }

    Complex sqrt() {
      double size = Math.sqrt(Math.hypot(re, im));
      return new Complex(
          size * Math.cos(Math.atan2(im, re) / 2), size * Math.sin(Math.atan2(im, re) / 2));
    }
  }

  private static Complex real(double value) {
    return new Complex(value, 0);
  }

  /** Draws an even order from 2 to 16, and a cutoff from 0.0005 to 0.3 of Nyquist. */
  public static Design draw(Random random) {
    return of(
        2 * random.nextInt(1, 9),
        random.nextBoolean(),
        0.0005 * Math.pow(600, random.nextDouble()),
        Band.values()[random.nextInt(3)]);
  }

  /** Returns a filter of an even order. Chebyshev's has a ripple of 1 dB; a pass band an octave. */
  public static Design of(int order, boolean chebyshev, double cutoff, Band band) {
    double w = Math.tan(Math.PI * cutoff / 2);
    List<double[]> sections = new ArrayList<>();
    int count = band == Band.PASS ? order / 2 : order;
    for (int k = 0; k < (band == Band.PASS ? count : count / 2); k++) {
      Complex pole = prototype(k, count, chebyshev);
      if (band != Band.PASS) {
        Complex s = band == Band.LOW ? pole.times(real(w)) : real(w).over(pole);
        double size = band == Band.LOW ? s.re * s.re + s.im * s.im : 1;
        sections.add(bilinear(s, size, band == Band.LOW ? 2 : -2, 1));
      } else {
        Complex half = pole.times(real(w / 2));
        Complex root = half.times(half).plus(-1, real(2 * w * w)).sqrt();
        Complex s = half.plus(root.im >= 0 ? 1 : -1, root);
        sections.add(bilinear(s, w * Math.hypot(pole.re, pole.im), 0, -1));
      }
    }
    String name = (chebyshev ? "Chebyshev " : "Butterworth ") + order + " " + band + " " + cutoff;
    return new Design(name, sections);
  }

  private static Complex prototype(int k, int order, boolean chebyshev) {
    double angle = Math.PI * (2 * k + 1) / (2 * order);
    double stretch = 1.428 / order;
    return new Complex(
        -Math.sin(angle) * (chebyshev ? Math.sinh(stretch) : 1),
        Math.cos(angle) * (chebyshev ? Math.cosh(stretch) : 1));
  }

  private static double[] bilinear(Complex s, double size, double b1, double b2) {
    Complex z = real(1).plus(1, s).over(real(1).plus(-1, s));
    double gain = size / ((1 - s.re) * (1 - s.re) + s.im * s.im);
    return new double[] {gain, gain * b1, gain * b2, 1, -2 * z.re, z.re * z.re + z.im * z.im};
  }

  /** Returns an analog Butterworth low-pass in companion form, with its cutoff in rad/s. */
  public static ContinuousSystem analog(int order, double cutoff) {
    double[] a = order % 2 == 0 ? new double[] {1} : new double[] {1, cutoff};
    for (int k = 0; k < order / 2; k++) {
      a =
          convolve(
              a, new double[] {1, -2 * cutoff * prototype(k, order, false).re, cutoff * cutoff});
    }
    double[] b = new double[order + 1];
    b[order] = a[order];
    Model model = companion(b, a);
    return ContinuousSystem.of(model.a(), model.b(), model.c(), model.d());
  }

  /** Returns the numerator, from 0, or the denominator, from 3, multiplied out. */
  public double[] polynomial(int from) {
    return sections.stream()
        .map(row -> Arrays.copyOfRange(row, from, from + 3))
        .reduce(Design::convolve)
        .orElseThrow();
  }

  /** Returns the product of two polynomials. */
  public static double[] convolve(double[] a, double[] b) {
    double[] product = new double[a.length + b.length - 1];
    for (int i = 0; i < a.length; i++) {
      for (int j = 0; j < b.length; j++) {
        product[i + j] += a[i] * b[j];
      }
    }
    return product;
  }

  /** Returns the whole filter in companion form. */
  public Model companion() {
    return companion(polynomial(0), polynomial(3));
  }

  /** Returns b / a as SciPy's tf2ss does, for a[0] = 1 and polynomials of one length. */
  public static Model companion(double[] b, double[] a) {
    int m = a.length - 1;
    return new Model(
        Plain.matrix(m, m, (i, j) -> i == 0 ? -a[j + 1] : i == j + 1 ? 1 : 0),
        Plain.matrix(m, 1, (i, j) -> i == 0 ? 1 : 0),
        Plain.matrix(1, m, (i, j) -> b[j + 1] - b[0] * a[j + 1]),
        Plain.scalar(b[0]),
        true);
  }

  /** Returns the sections in series, each in companion form. */
  public Model series() {
    return sections.stream()
        .map(row -> companion(Arrays.copyOf(row, 3), Arrays.copyOfRange(row, 3, 6)))
        .reduce(Design::then)
        .orElseThrow();
  }

  private static Model then(Model first, Model second) {
    int n = first.m();
    int m = n + second.m();
    return new Model(
        Plain.matrix(
            m,
            m,
            (i, j) ->
                i < n
                    ? (j < n ? first.a()[i][j] : 0)
                    : j < n ? second.b()[i - n][0] * first.c()[0][j] : second.a()[i - n][j - n]),
        Plain.matrix(
            m, 1, (i, j) -> i < n ? first.b()[i][0] : second.b()[i - n][0] * first.d()[0][0]),
        Plain.matrix(
            1, m, (i, j) -> j < n ? second.d()[0][0] * first.c()[0][j] : second.c()[0][j - n]),
        Plain.scalar(first.d()[0][0] * second.d()[0][0]),
        true);
  }

  /** Returns the sections as the library builds them. */
  public StateSpace system() {
    return StateSpace.ofSections(sections.toArray(new double[0][]));
  }
}
