package io.ssmcascade.model;

import io.ssmcascade.matrix.Matrices;
import io.ssmcascade.numerics.Check;
import io.ssmcascade.numerics.Dd;
import io.ssmcascade.operator.Matrix;
import io.ssmcascade.sparse.Sparse;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/**
 * Systems with complex coefficients, as real ones on interleaved signals. Each complex value, here
 * and in a signal, is its real part followed by its imaginary part, so a filter has two inputs and
 * two outputs. A real filter takes a complex signal as two channels.
 */
public final class ComplexFilters {
  private static final double[] ONE = {1, 0};

  private ComplexFilters() {}

  /**
   * {@return the real matrix that acts on interleaved columns as a complex one does, for A, B, C or
   * D}
   *
   * @param real the real parts
   * @param imaginary the imaginary parts, of the same shape
   */
  public static Matrix interleave(Matrix real, Matrix imaginary) {
    Quadruple.shape(
        "imaginary",
        Check.present("imaginary", imaginary),
        Check.present("real", real).rows(),
        real.columns());
    Sparse[] parts = {Matrices.sparse(real), Matrices.sparse(imaginary)};
    return Matrices.of(
        Sparse.of(
            2 * real.rows(),
            2 * real.columns(),
            sink -> {
              for (int k = 0; k < 4; k++) {
                int row = k / 2;
                int column = k % 2;
                parts[row ^ column].forEach(
                    (i, j, value) ->
                        sink.put(2 * i + row, 2 * j + column, row < column ? -value : value));
              }
            }));
  }

  /**
   * {@return the filter that SciPy's {@code lfilter} applies}
   *
   * @param b the numerator in powers of 1/z, interleaved
   * @param a the denominator, interleaved
   */
  public static StateSpace ofTransferFunction(double[] b, double[] a) {
    return new StateSpace(ratio("", b, a), Timing.OUTPUT_FIRST);
  }

  /**
   * {@return the filter that SciPy's {@code sosfilt} applies}
   *
   * @param sos for each section, b0 b1 b2 a0 a1 a2 interleaved in twelve values
   */
  public static StateSpace ofSections(double[][] sos) {
    Check.range("rows of sos", Check.present("sos", sos).length, 1, Integer.MAX_VALUE);
    List<Quadruple> parts = new ArrayList<>();
    for (int k = 0; k < sos.length; k++) {
      String name = "sos row " + k;
      double[] row = Check.present(name, sos[k]);
      Check.range("length of " + name + " (six complex values)", row.length, 12, 12);
      int length = row[4] == 0 && row[5] == 0 && row[10] == 0 && row[11] == 0 ? 4 : 6;
      parts.add(
          ratio(
              name + ", ",
              Arrays.copyOfRange(row, 0, length),
              Arrays.copyOfRange(row, 6, 6 + length)));
    }
    return inSeries(parts);
  }

  /**
   * {@return k·Π(1 − zero/z) / Π(1 − pole/z), whose roots need no conjugates}
   *
   * @param zeros interleaved
   * @param poles interleaved
   * @param gain k, as its two parts
   */
  public static StateSpace ofZerosAndPoles(double[] zeros, double[] poles, double[] gain) {
    Check.range("length of gain", Check.present("gain", gain).length, 2, 2);
    List<double[]> tops = factors("zeros", zeros);
    List<Quadruple> parts = new ArrayList<>();
    for (double[] bottom : factors("poles", poles)) {
      tops.sort(
          Comparator.comparingDouble(top -> Math.hypot(top[2] - bottom[2], top[3] - bottom[3])));
      parts.add(ratio("", tops.isEmpty() ? ONE : tops.remove(0), bottom));
    }
    tops.forEach(top -> parts.add(ratio("", top, ONE)));
    parts.add(ratio("gain, ", gain, ONE));
    return inSeries(parts);
  }

  private static List<double[]> factors(String name, double[] roots) {
    List<double[]> factors = new ArrayList<>();
    for (int k = 0; k < pairs(name, roots); k++) {
      if (!Double.isFinite(Math.hypot(roots[2 * k], roots[2 * k + 1]))) {
        throw Check.bad(
            name + "[" + k + "]", "a finite number", roots[2 * k] + " + " + roots[2 * k + 1] + "i");
      }
      factors.add(new double[] {1, 0, -roots[2 * k], -roots[2 * k + 1]});
    }
    return factors;
  }

  private static int pairs(String name, double[] values) {
    if (Check.present(name, values).length % 2 != 0) {
      throw Check.bad("length of " + name, "two parts for each complex value", values.length);
    }
    return values.length / 2;
  }

  private static StateSpace inSeries(List<Quadruple> parts) {
    return new StateSpace(
        Quadruple.of(Filters.inSeries(parts.stream().map(Quadruple::connection).toList())),
        Timing.OUTPUT_FIRST);
  }

  private static Quadruple ratio(String where, double[] b, double[] a) {
    int feedback = pairs(where + "a", a) - 1;
    int order = Math.max(feedback, pairs(where + "b", b) - 1);
    List<Dd> bottom = Filters.polynomial(where + "a", a);
    if (a[0] == 0 && a[1] == 0) {
      throw Check.bad(where + "a[0]", "a number other than 0", 0);
    }
    return Companion.of(
        2,
        order,
        feedback,
        divided(Filters.polynomial(where + "b", b), bottom),
        divided(bottom, bottom));
  }

  /** Returns the blocks [re −im; im re] of a polynomial over the first coefficient of another. */
  private static Companion.Coefficients divided(List<Dd> values, List<Dd> by) {
    Dd scale =
        Dd.of(Math.scalb(1.0, -Math.getExponent(Math.hypot(by.get(0).high(), by.get(1).high()))));
    Dd re = by.get(0).times(scale);
    Dd im = by.get(1).times(scale);
    Dd size = re.times(re).plus(im.times(im));
    return (lag, row, column) -> {
      if (2 * lag >= values.size()) {
        return Dd.of(0);
      }
      Dd x = values.get(2 * lag).times(scale);
      Dd y = values.get(2 * lag + 1).times(scale);
      Dd part =
          row == column ? x.times(re).plus(y.times(im)) : y.times(re).plus(x.times(im).negated());
      return (row < column ? part.negated() : part).over(size);
    };
  }
}
