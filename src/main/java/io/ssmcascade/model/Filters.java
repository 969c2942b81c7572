package io.ssmcascade.model;

import io.ssmcascade.join.Connection;
import io.ssmcascade.numerics.Check;
import io.ssmcascade.numerics.Dd;
import io.ssmcascade.numerics.Limits;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntFunction;

/** Builds systems from a filter's coefficients, in double-double. */
enum Filters {
  /** Polynomials in 1/z, from the constant term on. */
  DISCRETE,
  /** Polynomials in s, from the highest power on. */
  CONTINUOUS;

  /** Conjugates that were computed apart agree to about this, as SciPy's pairing assumes too. */
  private static final double CONJUGATE = 100 * Math.ulp(1.0);

  private static final Dd ZERO = Dd.of(0);
  private static final Dd ONE = Dd.of(1);

  /** A real root, or one of a conjugate pair. */
  private record Root(double re, double im) {
    int count() {
      return im == 0 ? 1 : 2;
    }

    List<Dd> polynomial() {
      Dd x = Dd.of(re);
      Dd y = Dd.of(im);
      return im == 0
          ? List.of(ONE, x.negated())
          : List.of(ONE, Dd.of(-2 * re), x.times(x).plus(y.times(y)));
    }
  }

  Quadruple transferFunction(double[] b, double[] a) {
    return companion("", polynomial("b", b), polynomial("a", a));
  }

  Connection sections(double[][] sos) {
    Check.range("rows of sos", Check.present("sos", sos).length, 1, Integer.MAX_VALUE);
    List<List<Dd>> tops = new ArrayList<>();
    List<List<Dd>> bottoms = new ArrayList<>();
    for (int k = 0; k < sos.length; k++) {
      List<Dd> row = polynomial("sos row " + k, sos[k]);
      Check.range("length of sos row " + k + " (b0 b1 b2 a0 a1 a2)", row.size(), 6, 6);
      tops.add(row.subList(0, 3));
      bottoms.add(row.subList(3, 6));
    }
    // Sections commute, so a short numerator can join a short denominator, and save a state.
    int shortEnd = this == DISCRETE ? 2 : 0;
    for (int k = 0; k < sos.length; k++) {
      for (int j = 0;
          isZero(bottoms.get(k), shortEnd) && !isZero(tops.get(k), shortEnd) && j < sos.length;
          j++) {
        if (isZero(tops.get(j), shortEnd) && !isZero(bottoms.get(j), shortEnd)) {
          Collections.swap(tops, j, k);
        }
      }
    }
    List<Connection> parts = new ArrayList<>();
    for (int k = 0; k < sos.length; k++) {
      int length = this == DISCRETE && isZero(tops.get(k), 2) && isZero(bottoms.get(k), 2) ? 2 : 3;
      parts.add(
          ratio(
              "sos row " + k + ", ",
              tops.get(k).subList(0, length),
              bottoms.get(k).subList(0, length)));
    }
    return inSeries(parts);
  }

  /** Groups the poles in twos, and gives each group the nearest zeros that it has room for. */
  Connection roots(
      double[] zerosReal,
      double[] zerosImaginary,
      double[] polesReal,
      double[] polesImaginary,
      double gain) {
    List<Root> zeros = paired("zeros", zerosReal, zerosImaginary);
    List<Root> poles = paired("poles", polesReal, polesImaginary);
    if (this == CONTINUOUS && zerosReal.length > polesReal.length) {
      throw Check.bad(
          "zeros", "at most as many as the " + polesReal.length + " poles", zerosReal.length);
    }
    for (int i = polesReal.length; i < zerosReal.length; i++) {
      poles.add(new Root(0, 0));
    }
    List<Connection> parts = new ArrayList<>();
    while (!poles.isEmpty()) {
      Root first = poles.remove(0);
      List<Dd> bottom = first.polynomial();
      if (first.count() == 1 && !poles.isEmpty()) {
        bottom = product(bottom, poles.remove(0).polynomial());
      }
      List<Dd> top = List.of(ONE);
      // Pairs come first in both lists, so each finds a whole section.
      zeros.sort(
          Comparator.comparingInt((Root zero) -> -zero.count())
              .thenComparingDouble(zero -> Math.hypot(zero.re - first.re, zero.im - first.im)));
      while (!zeros.isEmpty() && top.size() + zeros.get(0).count() <= bottom.size()) {
        top = product(top, zeros.remove(0).polynomial());
      }
      parts.add(ratio("", top, bottom));
    }
    parts.add(ratio("", polynomial("gain", new double[] {gain}), List.of(ONE)));
    return inSeries(parts);
  }

  /** Joins halves, which keeps the work for many sections quadratic. */
  static Connection inSeries(List<Connection> parts) {
    int half = parts.size() / 2;
    return half == 0
        ? parts.get(0)
        : inSeries(parts.subList(0, half)).then(inSeries(parts.subList(half, parts.size())));
  }

  /** Returns the conjugate pairs, and then the real roots. */
  private static List<Root> paired(String name, double[] real, double[] imaginary) {
    int count = Check.present(name + "Real", real).length;
    Check.range(
        "length of " + name + "Imaginary",
        Check.present(name + "Imaginary", imaginary).length,
        count,
        count);
    List<Root> roots = new ArrayList<>();
    BitSet used = new BitSet();
    for (int i = 0; i < count; i = used.nextClearBit(i + 1)) {
      double near = CONJUGATE * Math.hypot(real[i], imaginary[i]);
      if (!Double.isFinite(near)) {
        throw Check.bad(
            name + "[" + i + "]", "a finite number", real[i] + " + " + imaginary[i] + "i");
      }
      int k = i;
      while (k < count
          && (used.get(k)
              || Math.hypot(real[k] - real[i], imaginary[k] + imaginary[i]) > 2 * near)) {
        k++;
      }
      if (k == count) {
        throw Check.bad(
            name, "complex values in conjugate pairs", real[i] + " + " + imaginary[i] + "i alone");
      }
      used.set(k);
      roots.add(new Root((real[i] + real[k]) / 2, Math.abs(imaginary[i] - imaginary[k]) / 2));
    }
    roots.sort(Comparator.comparingInt(root -> -root.count()));
    return roots;
  }

  private static List<Dd> product(List<Dd> first, List<Dd> second) {
    List<Dd> product = new ArrayList<>(Collections.nCopies(first.size() + second.size() - 1, ZERO));
    for (int i = 0; i < first.size(); i++) {
      for (int j = 0; j < second.size(); j++) {
        product.set(i + j, product.get(i + j).plus(first.get(i).times(second.get(j))));
      }
    }
    return product;
  }

  static List<Dd> polynomial(String name, double[] values) {
    Check.range("length of " + name, Check.present(name, values).length, 1, Limits.DIMENSION);
    for (int i = 0; i < values.length; i++) {
      if (!Double.isFinite(values[i])) {
        throw Check.bad(name + "[" + i + "]", "a finite number", values[i]);
      }
    }
    return Arrays.stream(values).mapToObj(Dd::of).toList();
  }

  private static boolean isZero(List<Dd> polynomial, int term) {
    return polynomial.get(term).high() == 0;
  }

  private static List<Dd> withoutLeadingZeros(List<Dd> polynomial) {
    int first = 0;
    while (first < polynomial.size() - 1 && isZero(polynomial, first)) {
      first++;
    }
    return polynomial.subList(first, polynomial.size());
  }

  private Connection ratio(String where, List<Dd> numerator, List<Dd> denominator) {
    return companion(where, numerator, denominator).connection();
  }

  /** Returns the controllable companion form, whose states are those of SciPy's tf2ss. */
  private Quadruple companion(String where, List<Dd> numerator, List<Dd> denominator) {
    List<Dd> b = this == DISCRETE ? numerator : withoutLeadingZeros(numerator);
    List<Dd> a = this == DISCRETE ? denominator : withoutLeadingZeros(denominator);
    if (isZero(a, 0)) {
      throw Check.bad(where + "a[0]", "a number other than 0", 0);
    }
    if (this == CONTINUOUS && b.size() > a.size()) {
      throw Check.bad(
          where + "degree of b", "at most that of a, which is " + (a.size() - 1), b.size() - 1);
    }
    int m = Math.max(a.size(), b.size()) - 1;
    int shift = this == DISCRETE ? 0 : a.size() - b.size();
    IntFunction<Dd> top =
        k -> k < shift || k - shift >= b.size() ? ZERO : b.get(k - shift).over(a.get(0));
    IntFunction<Dd> bottom = k -> k >= a.size() ? ZERO : a.get(k).over(a.get(0));
    return Companion.of(
        1, m, a.size() - 1, (k, i, j) -> top.apply(k), (k, i, j) -> bottom.apply(k));
  }
}
