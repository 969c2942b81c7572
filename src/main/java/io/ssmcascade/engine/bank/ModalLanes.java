package io.ssmcascade.engine.bank;

import io.ssmcascade.engine.bank.Modes.Complex;
import io.ssmcascade.engine.bank.Modes.Mode;
import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.numerics.DdMatrix;
import io.ssmcascade.stream.Snapshot;
import java.util.List;

/**
 * The modes of a few channels side by side, in double, laid out as the recurrence tiles read them.
 * A mode of λ = a + iω keeps its state z as x₁ + iω·x₂, which saves a product in each step. A
 * channel of fewer modes is padded with zeros.
 */
final class ModalLanes {
  /** The states of one sequence, in double. */
  static final class States {
    final double[] values;

    States(int size) {
      values = new double[size];
    }
  }

  /** The coefficients of the step tile, whose g is −ω². */
  final double[] coefficients;

  /** For each mode the entries of its first four powers, as the advance tile reads them. */
  final double[] powers;

  /** For each mode the vectors p, q and r, such that a period takes x to [p q; r p]·x. */
  final double[] leaps;

  private final List<Modes> members;
  private final int lanes;

  /** {@code modes} is the most of any member, and the period is a power of two from 4 on. */
  ModalLanes(List<Modes> members, int lanes, int modes, int period) {
    this.members = members;
    this.lanes = lanes;
    coefficients = new double[(4 * modes + 1) * lanes];
    powers = new double[8 * modes * lanes];
    leaps = new double[3 * modes * lanes];
    for (int lane = 0; lane < members.size(); lane++) {
      List<Mode> list = members.get(lane).list();
      coefficients[4 * modes * lanes + lane] = members.get(lane).direct();
      for (int j = 0; j < list.size(); j++) {
        Complex pole = list.get(j).pole();
        Complex w = list.get(j).w();
        double g = -pole.im() * pole.im();
        put(coefficients, j, lane, pole.re(), g);
        put(coefficients, modes + j, lane, w.re(), -w.im() * pole.im());
        double a = pole.re();
        double square = a * a + g;
        double p = square * square + 4 * a * a * g;
        double r = 4 * a * square;
        put(powers, j, lane, a, 2 * a, square, 3 * a * a + g, a * (a * a + 3 * g), r, p, g * r);
        for (int done = 4; done < period; done *= 2) {
          double next = p * p + g * r * r;
          r *= 2 * p;
          p = next;
        }
        put(leaps, j, lane, p, g * r, r);
      }
    }
  }

  private void put(double[] table, int mode, int lane, double... entries) {
    for (int i = 0; i < entries.length; i++) {
      table[(mode * entries.length + i) * lanes + lane] = entries[i];
    }
  }

  /** Takes one sample of one lane. */
  void step(States x, int lane, double u) {
    for (int j = 0; j < members.get(lane).list().size(); j++) {
      double a = coefficients[2 * j * lanes + lane];
      double g = coefficients[(2 * j + 1) * lanes + lane];
      double first = x.values[2 * j * lanes + lane];
      double second = x.values[(2 * j + 1) * lanes + lane];
      x.values[2 * j * lanes + lane] = a * first + g * second + u;
      x.values[(2 * j + 1) * lanes + lane] = a * second + first;
    }
  }

  /** Returns one lane's state, in the caller's coordinates. */
  Snapshot snapshot(States x, int lane, long position) {
    List<Mode> list = members.get(lane).list();
    BandMatrix state = new BandMatrix(members.get(lane).states(), 1);
    for (int j = 0; j < list.size(); j++) {
      Mode mode = list.get(j);
      double second = x.values[(2 * j + 1) * lanes + lane];
      Complex z = new Complex(x.values[2 * j * lanes + lane], mode.pole().im() * second);
      Complex own = mode.b().times(z);
      state.set(mode.row(), 0, own.re());
      if (mode.isPair()) {
        state.set(mode.row() + 1, 0, own.im());
      }
    }
    if (!state.isFinite()) {
      throw new IllegalStateException(
          "the state is not finite; in a bank that is not strict, a NaN or an overflow stays until"
              + " its sequence is reset");
    }
    BandMatrix none = new BandMatrix(0, 1);
    return new Snapshot(position, 0, DdMatrix.of(state), none, none, new double[0]);
  }

  /** Sets one lane to a state that inputs have led to, given in the caller's coordinates. */
  void resume(Snapshot snapshot, States x, int lane) {
    BandMatrix state = snapshot.states().high();
    if (snapshot.unseen().rows() > 0 && snapshot.unseen().isFinite()) {
      state = state.plus(1, snapshot.unseen());
    }
    List<Mode> list = members.get(lane).list();
    for (int j = 0; j < list.size(); j++) {
      Mode mode = list.get(j);
      double size = mode.b().abs();
      if (size > 0) {
        double im = mode.isPair() ? state.get(mode.row() + 1, 0) : 0;
        Complex z =
            new Complex(state.get(mode.row(), 0) / size, im / size)
                .times(new Complex(mode.b().re() / size, -mode.b().im() / size));
        // Where ω is lost in rounding, x₂ has no effect, and z.im / ω would be only noise.
        boolean turns = Math.abs(mode.pole().im()) > 0x1p-70;
        put(x.values, j, lane, z.re(), turns ? z.im() / mode.pole().im() : 0);
      }
    }
  }
}
