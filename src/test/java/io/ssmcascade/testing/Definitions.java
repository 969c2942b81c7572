package io.ssmcascade.testing;

import io.ssmcascade.Padding;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.Collections;

/** SciPy's definitions of its filters, in 50 digits. */
public final class Definitions {
  private static final MathContext DIGITS = new MathContext(50);

  private Definitions() {}

  private static BigDecimal[] of(double[] values) {
    return Arrays.stream(values).mapToObj(BigDecimal::new).toArray(BigDecimal[]::new);
  }

  private static double[] rounded(BigDecimal[] values) {
    return Arrays.stream(values).mapToDouble(BigDecimal::doubleValue).toArray();
  }

  /** The difference equation, where the input before the first sample was {@code before}. */
  private static BigDecimal[] filter(
      BigDecimal[] b, BigDecimal[] a, BigDecimal[] u, BigDecimal before) {
    BigDecimal settled =
        before.signum() == 0 ? before : before.multiply(sum(b)).divide(sum(a), DIGITS);
    BigDecimal[] y = new BigDecimal[u.length];
    for (int l = 0; l < u.length; l++) {
      BigDecimal sum = BigDecimal.ZERO;
      for (int k = 0; k < b.length; k++) {
        sum = sum.add(b[k].multiply(l < k ? before : u[l - k]));
      }
      for (int k = 1; k < a.length; k++) {
        sum = sum.subtract(a[k].multiply(l < k ? settled : y[l - k]));
      }
      y[l] = sum.divide(a[0], DIGITS);
    }
    return y;
  }

  private static BigDecimal sum(BigDecimal[] values) {
    return Arrays.stream(values).reduce(BigDecimal.ZERO, BigDecimal::add);
  }

  private static BigDecimal[] sections(double[][] sos, BigDecimal[] u, boolean steady) {
    BigDecimal[] y = u;
    for (double[] row : sos) {
      y =
          filter(
              of(Arrays.copyOf(row, 3)),
              of(Arrays.copyOfRange(row, 3, 6)),
              y,
              steady ? y[0] : BigDecimal.ZERO);
    }
    return y;
  }

  public static double[] lfilter(double[] b, double[] a, double[] u) {
    return rounded(filter(of(b), of(a), of(u), BigDecimal.ZERO));
  }

  public static double[] sosfilt(double[][] sos, double[] u, boolean steady) {
    return rounded(sections(sos, of(u), steady));
  }

  public static double[] sosfiltfilt(double[][] sos, double[] u) {
    long shortTops = Arrays.stream(sos).filter(row -> row[2] == 0).count();
    long shortBottoms = Arrays.stream(sos).filter(row -> row[5] == 0).count();
    int pad = 3 * (2 * sos.length + 1 - (int) Math.min(shortTops, shortBottoms));
    int last = u.length - 1;
    double[] padded = new double[u.length + 2 * pad];
    Arrays.setAll(
        padded,
        i ->
            i < pad
                ? 2 * u[0] - u[pad - i]
                : i - pad > last ? 2 * u[last] - u[2 * last - (i - pad)] : u[i - pad]);
    BigDecimal[] y = of(padded);
    for (int pass = 0; pass < 2; pass++) {
      y = sections(sos, y, true);
      Collections.reverse(Arrays.asList(y));
    }
    return Arrays.copyOfRange(rounded(y), pad, pad + u.length);
  }

  /** Extends interleaved signals at both ends, as SciPy's padtype does. */
  public static double[] padded(double[] u, int ports, Padding kind, int padding) {
    int length = u.length / ports;
    double[] padded = new double[u.length + 2 * padding * ports];
    for (int n = 0; n < padded.length; n++) {
      int l = n / ports - padding;
      int nearest = Math.max(0, Math.min(length - 1, l));
      double end = u[nearest * ports + n % ports];
      double mirrored = u[(2 * nearest - l) * ports + n % ports];
      padded[n] =
          switch (kind) {
            case ODD -> 2 * end - mirrored;
            case EVEN -> mirrored;
            case CONSTANT -> end;
          };
    }
    return padded;
  }
}
