package io.ssmcascade.realization;

import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.numerics.DdMatrix;
import io.ssmcascade.numerics.Norms;
import io.ssmcascade.numerics.factor.RowSpace;
import io.ssmcascade.realization.StateMap.Dropped;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * A system projected on the few directions that its inputs reach, or on its modes, with what it
 * takes to measure the error of that: the whole system's own taps.
 *
 * @param taps C·Ā^k·B̄ of the whole system, laid out as {@link Dynamics.Taps} says
 * @param beyond for each output, a bound on the whole system's sum of |h| past those taps
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared, and its arrays have one owner.
public record Projection(Realization reduced, double[] taps, double[] beyond) {
  /** The most taps that are kept: 32 MB. */
  static final int MOST_TAPS = 1 << 22;

  /**
   * Projects a dense system, whose powers are known.
   *
   * @param threshold the share of the states' responses that may be left out
   */
  public static Optional<Projection> byPowers(
      Realization whole, Dynamics system, int stages, double threshold, Supplier<double[]> beyond) {
    if (hasTooManyTaps(system, stages)) {
      return Optional.empty();
    }
    // RᵀR is the Gramian of the lags so far.
    BandMatrix root = unitColumns(system.b()).transpose();
    for (int n = 0; n < stages; n++) {
      root =
          RowSpace.compressed(
              root.above(system.power(n).times(root.transpose()).transpose()), threshold);
      if (root.rows() > system.states() / 3) {
        return Optional.empty();
      }
    }
    double[] lengths = Norms.rowLengths(root);
    BandMatrix rows = root;
    BandMatrix basis =
        RowSpace.of(
                BandMatrix.of(rows.rows(), rows.columns(), (i, j) -> rows.get(i, j) / lengths[i]),
                0,
                rows.rows())
            .vectors();
    return Optional.of(of(on(whole, basis), system, stages, beyond));
  }

  /** Returns a dense system in its modes, if they are well separated. */
  public static Optional<Projection> onModes(
      Realization whole, Dynamics system, int stages, Supplier<double[]> beyond) {
    return hasTooManyTaps(system, stages)
        ? Optional.empty()
        : Modes.of(whole).map(modal -> of(modal, system, stages, beyond));
  }

  /** Returns this projection in its modes, if they are well separated. */
  public Optional<Projection> onModes() {
    return Modes.of(reduced).map(modal -> new Projection(modal, taps, beyond));
  }

  private static boolean hasTooManyTaps(Dynamics system, int stages) {
    return ((long) system.inputs() * system.outputs()) << stages > MOST_TAPS;
  }

  private static Projection of(
      Realization reduced, Dynamics system, int stages, Supplier<double[]> beyond) {
    double[] taps = new double[(system.inputs() * system.outputs()) << stages];
    system.taps(system.c(), 1 << stages, (index, value) -> taps[index] = value);
    return new Projection(reduced, taps, beyond.get());
  }

  /** Returns columns of length 1, or of zeros, so that a weak input counts as much as any. */
  static BandMatrix unitColumns(BandMatrix b) {
    double[] lengths = Norms.rowLengths(b.transpose());
    return BandMatrix.of(
        b.rows(), b.columns(), (i, j) -> lengths[j] > 0 ? b.get(i, j) / lengths[j] : 0);
  }

  /**
   * Returns the system on a basis V, as (VᵀV)⁻¹VᵀĀV in double-double. In double, V's slight lack of
   * orthogonality would shift slow modes by more than they decay in a sample's rounding.
   */
  static Realization on(Realization whole, BandMatrix basis) {
    DdMatrix out = DdMatrix.of(basis);
    DdMatrix across = DdMatrix.of(basis.transpose());
    DdMatrix excess = across.times(out).plus(-1, DdMatrix.identity(basis.columns()));
    // The excess is so small that one term of the series inverts it, and double multiplies it.
    DdMatrix in = new DdMatrix(across.high(), excess.high().scaled(-1).times(across.high()));
    return whole.transformed(out, in, Dropped.HARMLESS);
  }
}
