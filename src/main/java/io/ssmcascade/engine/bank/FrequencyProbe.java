package io.ssmcascade.engine.bank;

import io.ssmcascade.engine.bank.Modes.Complex;
import io.ssmcascade.engine.bank.Modes.Mode;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The response of some modes at the frequencies where it is likely to peak, in closed form.
 *
 * @param peak the largest magnitude found. No frequency response exceeds Σ|h|, so this is a lower
 *     bound on the gain.
 * @param terms the largest root sum of squares of the modes' own responses, which exceeds the peak
 *     where they cancel
 */
record FrequencyProbe(double peak, double terms) {
  /** The strongest modes give the frequencies, which keeps the work linear in the order. */
  private static final int MOST_MODES = 32;

  /** A geometric series that changes by less than this from end to end counts as constant. */
  private static final double FLAT = 1e-4;

  /** Probes the taps of lags 0 to {@code lags}. */
  static FrequencyProbe of(Modes modes, double lags) {
    List<Mode> list = modes.list();
    double[] strengths =
        list.stream().mapToDouble(mode -> mode.w().abs() * lifetime(mode, lags)).toArray();
    Complex[] lasts =
        list.stream()
            .map(mode -> Complex.polar(Math.pow(mode.pole().abs(), lags), angle(mode) * lags))
            .toArray(Complex[]::new);
    double[] angles =
        IntStream.range(0, list.size())
            .boxed()
            .sorted(Comparator.comparingDouble(j -> -strengths[j]))
            .limit(MOST_MODES)
            .mapToDouble(j -> frequency(list.get(j)))
            .toArray();
    // The first of the two added is 0.
    angles = Arrays.copyOf(angles, angles.length + 2);
    angles[angles.length - 1] = Math.PI;
    double peak = Math.abs(modes.direct());
    double terms = peak;
    for (double angle : angles) {
      FrequencyProbe one = at(angle, modes, lasts, lags);
      peak = Math.max(peak, one.peak);
      terms = Math.max(terms, one.terms);
    }
    return new FrequencyProbe(peak, terms);
  }

  /**
   * Returns about Σ|λ|^k over the lags: the samples for which a mode keeps an input or an error.
   */
  static double lifetime(Mode mode, double lags) {
    return Math.min(lags, 1 / Math.max(0, 1 - mode.pole().abs()));
  }

  private static double angle(Mode mode) {
    return Math.atan2(mode.pole().im(), mode.pole().re());
  }

  /** Real modes may cancel at 0 and at π, so they are probed at their corner frequencies. */
  private static double frequency(Mode mode) {
    return angle(mode) + (mode.pole().im() == 0 ? 1 - mode.pole().abs() : 0);
  }

  /** Each mode is half of its series plus half of the conjugate one. */
  private static FrequencyProbe at(double angle, Modes modes, Complex[] lasts, double lags) {
    Complex turn = Complex.polar(1, -angle);
    Complex lastTurn = Complex.polar(1, -angle * lags);
    double re = 0;
    double im = 0;
    double squares = modes.direct() * modes.direct();
    for (int j = 0; j < lasts.length; j++) {
      Mode mode = modes.list().get(j);
      double size = 0;
      for (int sign = -1; sign <= 1; sign += 2) {
        Complex ratio = new Complex(mode.pole().re(), sign * mode.pole().im()).times(turn);
        Complex last = new Complex(lasts[j].re(), sign * lasts[j].im()).times(lastTurn);
        Complex term =
            new Complex(mode.w().re() / 2, sign * mode.w().im() / 2)
                .times(series(ratio, last, lags));
        re += term.re();
        im += term.im();
        size += Math.sqrt(term.re() * term.re() + term.im() * term.im());
      }
      squares += size * size;
    }
    Complex delayed = new Complex(re, im).times(turn);
    return new FrequencyProbe(
        Math.hypot(modes.direct() + delayed.re(), delayed.im()), Math.sqrt(squares));
  }

  /** Returns (1 − last) / (1 − ratio), where last is the ratio to the power of the count. */
  private static Complex series(Complex ratio, Complex last, double count) {
    double square = (1 - ratio.re()) * (1 - ratio.re()) + ratio.im() * ratio.im();
    double re = count;
    double im = 0;
    if (square * count * count > FLAT * FLAT) {
      re = ((1 - last.re()) * (1 - ratio.re()) + last.im() * ratio.im()) / square;
      im = ((1 - last.re()) * ratio.im() - last.im() * (1 - ratio.re())) / square;
    }
    return new Complex(re, im);
  }
}
