package io.ssmcascade.engine.recurrence;

import io.ssmcascade.kernel.DoubleKernels;
import io.ssmcascade.kernel.filter.DoubleModeTiles;
import io.ssmcascade.machine.Prices;
import io.ssmcascade.matrix.Matrices;
import io.ssmcascade.model.StateSpace;
import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.operator.Matrix;
import io.ssmcascade.planner.Problem;
import io.ssmcascade.realization.Dynamics;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * A stable system of one input and one output whose Ā is a diagonal of real and complex modes, in
 * the caller's own states. It runs in double for either element type.
 *
 * @param coefficients as {@link DoubleModeTiles} lays them out
 * @param places where each of the caller's states lies in the tile's
 * @param direct the factor of the input in its own output
 * @param rounding a bound on what running it costs
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared, and never changes its arrays.
record ModalForm(double[] coefficients, int[] places, double direct, double rounding) {
  private static final int LANES = DoubleKernels.LANES;

  /** Returns whether a system's shape and bandwidth allow this form. */
  static boolean mayFit(StateSpace system) {
    Matrix a = system.a();
    return system.inputs() + system.outputs() == 2
        && system.states() > 0
        && a.operator().isEmpty()
        && Matrices.deferred(a) == null
        && a.lower() <= 1
        && a.upper() <= 1;
  }

  /** Returns the planner's cost of a sample. */
  static double cost(Problem problem) {
    double groups = Math.ceil(problem.system().states() / (2.0 * LANES));
    return problem.slots(Prices.CURRENT.call() / 2 + 2 * Prices.CURRENT.section() * groups)
        + problem.splittingCost();
  }

  /**
   * Returns the form of such a system, if each block of Ā is a decaying rotation or two real modes.
   */
  static Optional<ModalForm> of(StateSpace system) {
    Dynamics dynamics = Dynamics.of(system);
    BandMatrix a = dynamics.power(0);
    BandMatrix readout = dynamics.readout();
    int m = system.states();
    List<int[]> blocks = new ArrayList<>();
    for (int i = 0; i < m; ) {
      int size = i + 1 < m && (couples(a, i) || !couples(a, i + 1)) ? 2 : 1;
      if (couples(a, i)
          && (couples(a, i + 1)
              || a.get(i, i) != a.get(i + 1, i + 1)
              || a.get(i, i + 1) != -a.get(i + 1, i))) {
        return Optional.empty();
      }
      blocks.add(new int[] {i, size});
      i += size;
    }
    double[] c = new double[(blocks.size() + LANES - 1) / LANES * LANES * DoubleModeTiles.ROWS];
    int[] places = new int[m];
    double direct = dynamics.immediate(dynamics.b()).plus(1, dynamics.d()).get(0, 0);
    double rounding = Math.abs(direct);
    for (int k = 0; k < blocks.size(); k++) {
      int first = blocks.get(k)[0];
      int size = blocks.get(k)[1];
      int at = k / LANES * LANES * DoubleModeTiles.ROWS + k % LANES;
      for (int i = 0; i < size; i++) {
        int state = first + i;
        places[state] = (k / LANES * 2 + i) * LANES + k % LANES;
        for (int j = 0; j < size; j++) {
          c[at + (2 * i + j) * LANES] = a.get(state, first + j);
        }
        c[at + (4 + i) * LANES] = dynamics.b().get(state, 0);
        c[at + (6 + i) * LANES] = readout.get(0, state);
        int partner = couples(a, first) ? first + 1 - i : state;
        double radius =
            Math.hypot(a.get(state, state), partner == state ? 0 : a.get(state, partner));
        double memory = 1 / Math.max(0, 1 - radius);
        double reach =
            memory * Math.hypot(dynamics.b().get(state, 0), dynamics.b().get(partner, 0));
        // Under a constant input the roundings repeat, and add up over the mode's memory.
        rounding += Math.abs(readout.get(0, state)) * reach * (memory + Math.sqrt(m));
      }
    }
    return Double.isFinite(rounding)
        ? Optional.of(new ModalForm(c, places, direct, Math.ulp(1.0) * rounding))
        : Optional.empty();
  }

  /** Returns whether a state and the next one are coupled. */
  private static boolean couples(BandMatrix a, int i) {
    return i + 1 < a.rows() && (a.get(i, i + 1) != 0 || a.get(i + 1, i) != 0);
  }
}
