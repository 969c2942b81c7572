package io.ssmcascade.krylov;

import io.ssmcascade.bound.Goal;
import io.ssmcascade.model.ContinuousSystem;
import io.ssmcascade.model.Discretization;
import io.ssmcascade.model.StateSpace;
import io.ssmcascade.model.Timing;
import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.numerics.Limits;
import io.ssmcascade.numerics.Norms;
import io.ssmcascade.operator.Matrix;
import io.ssmcascade.realization.Dynamics;
import io.ssmcascade.sparse.Pencil;
import io.ssmcascade.sparse.Sparse;
import io.ssmcascade.sparse.SparseLu;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Projects a dissipative system on the rational Krylov spaces of its inputs and of its outputs. The
 * error of its taps is then at most a product of the two sides' residuals; docs/error-bound.md has
 * the proof.
 */
public final class RationalKrylov {
  /** More ports need more vectors than a plan can repay. */
  public static final int MOST_PORTS = 16;

  /** The most states of a reduced system. */
  private static final int MOST_STATES = 640;

  /** One shift serves about a decade of rates, and each costs a factorization. */
  private static final int MOST_SHIFTS = 6;

  /** Each attempt has this many times the vectors of the last. */
  private static final double GROWTH = 1.3;

  /**
   * Later vectors often gain more digits than the first, so a forecast must miss by this factor.
   */
  private static final double HOPELESS = 1.5;

  /** The share of the tolerance that the bound may take. */
  private static final double SHARE = 0.25;

  /** The tolerance that is left for the reduced system, whose gain may be larger by the error. */
  public static final double REST = (1 - SHARE) / (1 + SHARE);

  /** Covers the growth that a model which only keeps its energy is allowed, within one solve. */
  private static final double MARGIN = 1.05;

  /**
   * What one basis gave.
   *
   * @param residual that of the inputs' responses, as a share of their states
   */
  private record Attempt(@Nullable Reduced found, double residual) {}

  private final Pencil pencil;
  private final Dissipation model;
  private final Goal.Within goal;

  /** Takes a pencil with its proof. */
  public RationalKrylov(Pencil pencil, Dissipation model, Goal.Within goal) {
    this.pencil = pencil;
    this.model = model;
    this.goal = goal;
  }

  /**
   * Returns the smallest of its attempts that meets the goal, if one does.
   *
   * @param input G
   * @param mostStates as many as the caller would wait for
   */
  public Optional<Reduced> reduce(
      Sparse input, BandMatrix c, Matrix d, Timing timing, int mostStates) {
    long most =
        Math.min(
            Math.min(mostStates, MOST_STATES),
            Limits.planBytes() / 4 / Double.BYTES / input.rows());
    if (most >= input.rows()) {
      most = Long.MAX_VALUE;
    }
    // The inputs' side must give the states to the tolerance, and the outputs' need only shrink the
    // bound.
    int rounds = (int) Math.max(3, -Math.log10(goal.tolerance()) * 0.8);
    if (vectors(rounds, input.columns(), c.rows()) > most) {
      return Optional.empty();
    }
    List<SparseLu> shifts = shifts();
    Side inputs = new Side(model, input.grid(), false);
    Side outputs = new Side(model, c.transpose(), true);
    Basis all = new Basis(input.rows());
    for (int rank = -1;
        all.rank() > rank && vectors(rounds, input.columns(), c.rows()) <= most;
        rounds = (int) (rounds * GROWTH) + 1) {
      rank = all.rank();
      inputs.extend(shifts, rounds, all);
      outputs.extend(shifts, (rounds + 1) / 2, all);
      if (all.rank() == 0) {
        break;
      }
      Attempt attempt = attempt(all.grid(), inputs, outputs, d, timing);
      if (attempt.found != null) {
        return Optional.of(attempt.found);
      }
      // The residual's digits grow about in proportion to the states. A signal of a limited length
      // can be stepped, so a search that would run out of states ends now.
      double needed =
          all.rank() * Math.log(goal.tolerance()) / Math.log(Math.min(attempt.residual, 0.5));
      if (goal.maxLength() != Goal.ENDLESS && needed > HOPELESS * (double) most) {
        break;
      }
    }
    return Optional.empty();
  }

  /** Returns the vectors that both sides have after the inputs' has passed the shifts so often. */
  private long vectors(int rounds, int inputs, int outputs) {
    return shiftCount() * ((long) rounds * inputs + (rounds + 1L) / 2 * outputs);
  }

  /**
   * Returns the estimate of a reduced model's rounding, relative to its gain. Rounding moves a rate
   * by a unit in the last place of the fastest, and a mode feels that for as long as it lasts.
   */
  public double rounding() {
    double duration = Math.min((double) goal.maxLength(), 1 / Math.max(0, model.slowest()));
    return Math.ulp(1.0) * (16 + (1 + model.fastest()) * duration / 4);
  }

  private double slowestShift() {
    return Math.max(2 * model.slowest(), 1 / (double) goal.maxLength());
  }

  private int shiftCount() {
    double decades = Math.log10(Math.max(1, model.fastest() / slowestShift()));
    return (int) Math.max(2, Math.min(MOST_SHIFTS, Math.round(decades)));
  }

  /**
   * Returns the factors for real shifts that are spread evenly over the logs of the rates, slowest
   * first.
   */
  private List<SparseLu> shifts() {
    double low = slowestShift();
    double ratio = Math.max(1, model.fastest() / low);
    int count = shiftCount();
    return IntStream.range(0, count)
        .mapToObj(
            k ->
                SparseLu.of(
                    model.e().scaled(low * Math.pow(ratio, (k + 0.5) / count)).plus(-1, model.a()),
                    pencil.order()))
        .filter(Objects::nonNull)
        .toList();
  }

  private Attempt attempt(BandMatrix basis, Side inputs, Side outputs, Matrix d, Timing timing) {
    BandMatrix across = basis.transpose();
    BandMatrix mass = across.times(model.e().times(basis));
    BandMatrix a = across.times(model.a().times(basis));
    BandMatrix rates = Side.solved(mass, a);
    Side.Sums forwards = inputs.sums(basis, across, mass, rates, pencil, goal.maxLength());
    double residual = forwards.residuals() / forwards.states();
    double floor = 32 * Math.ulp(1.0) * (1 + model.fastest());
    if (!(forwards.residuals() <= Math.max(goal.tolerance() / 16, floor) * forwards.states())) {
      return new Attempt(null, residual);
    }
    Side.Sums backwards =
        outputs.sums(
            basis, across, mass, Side.solved(mass, a.transpose()), pencil, goal.maxLength());
    double each =
        MARGIN
            * model.lasting()
            * forwards.residuals()
            * backwards.residuals()
            / model.leastMass()
            * Arrays.stream(inputs.lengths).sum();
    StateSpace system =
        ContinuousSystem.of(
                Dynamics.matrix(rates),
                Dynamics.matrix(Side.solved(mass, inputs.in(across))),
                Dynamics.matrix(outputs.in(across).transpose()),
                d)
            .discretize(
                pencil.holds()
                    ? Discretization.ZOH
                    : Discretization.generalizedBilinear(pencil.alpha()),
                1)
            .withTiming(timing);
    double[] gains = leastGains(Dynamics.of(system));
    if (IntStream.range(0, gains.length)
        .anyMatch(
            i ->
                !(each * outputs.lengths[i] * (1 + SHARE)
                    <= SHARE * goal.tolerance() * gains[i]))) {
      return new Attempt(null, residual);
    }
    return new Attempt(
        new Reduced(
            system,
            BandMatrix.of(
                basis.rows(), basis.columns(), (i, j) -> basis.get(i, j) * model.units()[i]),
            each * Norms.max(outputs.lengths),
            Norms.max(gains) * rounding()),
        residual);
  }

  /**
   * Returns a lower bound on each output's gain, from the sums of its taps over blocks that double.
   */
  private double[] leastGains(Dynamics system) {
    double[] gains = Norms.rowSums(system.immediate(system.b()).plus(1, system.d()));
    BandMatrix total = system.b();
    BandMatrix block = total;
    for (int n = 0;
        n < Limits.STAGES
            && 1L << n < goal.maxLength()
            && Norms.max(block) > 0x1p-60 * Norms.max(total);
        n++) {
      double[] more = Norms.rowSums(system.readout().times(block));
      Arrays.setAll(gains, i -> gains[i] + more[i]);
      block = system.power(n).times(total);
      total = total.plus(1, block);
    }
    return gains;
  }
}
