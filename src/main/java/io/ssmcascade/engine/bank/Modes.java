package io.ssmcascade.engine.bank;

import io.ssmcascade.matrix.Matrices;
import io.ssmcascade.model.StateSpace;
import io.ssmcascade.model.Timing;
import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.operator.Matrix;
import io.ssmcascade.sparse.Sparse;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * A diagonal system of one input and one output, as a sum of modes. Each mode runs z′ = λ·z + u,
 * and adds Re(w·z) to the output, which is read before the update whatever the system's timing. So
 * the taps are {@code direct}, and then Σ Re(w·λ^k) for k = 0, 1, ….
 *
 * @param skew how far the blocks of Ā are from complex numbers, relative to their size. A
 *     discretization rounds each of a block's four entries on its own.
 */
record Modes(double direct, List<Mode> list, int states, double skew) {
  /** A power below this is dropped, since subnormal products are slow. */
  private static final double NEGLIGIBLE = 1e-150;

  /** Blocks that are further from complex numbers are not so by rounding alone. */
  private static final double MOST_SKEW = 1e-13;

  /** A complex number. */
  record Complex(double re, double im) {
    static Complex polar(double size, double angle) {
      return new Complex(size * Math.cos(angle), size * Math.sin(angle));
    }

    Complex times(Complex other) {
      return new Complex(re * other.re - im * other.im, re * other.im + im * other.re);
    }

    double abs() {
      return Math.hypot(re, im);
    }
  }

  /**
   * One mode, whose part of the caller's state is b·z.
   *
   * @param row the place of that state's real part
   * @param isPair whether its imaginary part follows
   */
  record Mode(Complex pole, Complex b, Complex w, int row, boolean isPair) {}

  /** Returns the modes of a system whose Ā is a real or a complex diagonal, or a mix of the two. */
  static Optional<Modes> of(StateSpace system) {
    Matrix a = system.a();
    if (system.inputs() != 1
        || system.outputs() != 1
        || (Matrices.deferred(a) != null && !(Matrices.deferred(a) instanceof Sparse))
        || a.operator().isPresent()
        || Math.max(a.lower(), a.upper()) > 1) {
      return Optional.empty();
    }
    List<Mode> list = new ArrayList<>();
    double skew = 0;
    double direct = system.d().get(0, 0);
    for (int i = 0; i < a.rows(); ) {
      boolean isCoupled = isCoupledToNext(a, i);
      // A complex mode whose imaginary part is zero looks like two equal real ones.
      boolean isPair =
          i + 1 < a.rows()
              && (isCoupled || a.get(i, i) == a.get(i + 1, i + 1))
              && !isCoupledToNext(a, i + 1);
      if (isCoupled && !isPair) {
        return Optional.empty();
      }
      Complex pole = new Complex(a.get(i, i), 0);
      if (isCoupled) {
        pole =
            new Complex(
                (a.get(i, i) + a.get(i + 1, i + 1)) / 2, (a.get(i + 1, i) - a.get(i, i + 1)) / 2);
        double off = Math.hypot(a.get(i, i) - pole.re, a.get(i + 1, i) - pole.im) / pole.abs();
        if (pole.im == 0 || off > MOST_SKEW) {
          return Optional.empty();
        }
        skew = Math.max(skew, off);
      }
      Complex b = new Complex(system.b().get(i, 0), isPair ? system.b().get(i + 1, 0) : 0);
      Complex w =
          new Complex(system.c().get(0, i), isPair ? -system.c().get(0, i + 1) : 0).times(b);
      if (system.timing() == Timing.UPDATE_FIRST) {
        direct += w.re;
        w = w.times(pole);
      }
      list.add(new Mode(pole, b, pole.im == 0 ? new Complex(w.re, 0) : w, i, isPair));
      i += isPair ? 2 : 1;
    }
    return Optional.of(new Modes(direct, List.copyOf(list), a.rows(), skew));
  }

  private static boolean isCoupledToNext(Matrix a, int i) {
    return i + 1 < a.rows() && (a.get(i + 1, i) != 0 || a.get(i, i + 1) != 0);
  }

  /** Returns the first taps, at least one, as the product of short powers and long ones. */
  double[] taps(int count) {
    int height = (int) Math.ceil(Math.sqrt(count));
    BandMatrix near = new BandMatrix(height, 2 * list.size());
    BandMatrix far = new BandMatrix(2 * list.size(), height);
    for (int j = 0; j < list.size(); j++) {
      Mode mode = list.get(j);
      double re = 1;
      double im = 0;
      for (int k = 0; k < height; k++) {
        near.set(k, 2 * j, re);
        near.set(k, 2 * j + 1, im);
        double next = flushed(re * mode.pole.re - im * mode.pole.im);
        im = flushed(re * mode.pole.im + im * mode.pole.re);
        re = next;
      }
      Complex leap = new Complex(re, im);
      re = 1;
      im = 0;
      for (int k = 0; k < height; k++) {
        far.set(2 * j, k, re * mode.w.re - im * mode.w.im);
        far.set(2 * j + 1, k, -(re * mode.w.im + im * mode.w.re));
        double next = flushed(re * leap.re - im * leap.im);
        im = flushed(re * leap.im + im * leap.re);
        re = next;
      }
    }
    double[] taps = new double[count];
    taps[0] = direct;
    if (!list.isEmpty()) {
      BandMatrix product = near.times(far);
      for (int k = 1, column = 0; k < count; column++) {
        for (int row = 0; row < height && k < count; row++) {
          taps[k++] = product.get(row, column);
        }
      }
    }
    return taps;
  }

  private static double flushed(double value) {
    return Math.abs(value) < NEGLIGIBLE ? 0 : value;
  }
}
