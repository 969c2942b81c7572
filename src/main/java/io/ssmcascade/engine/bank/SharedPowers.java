package io.ssmcascade.engine.bank;

import io.ssmcascade.bound.Analysis;
import io.ssmcascade.bound.Goal;
import io.ssmcascade.matrix.Matrices;
import io.ssmcascade.model.StateSpace;
import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.numerics.DdMatrix;
import io.ssmcascade.numerics.Norms;
import io.ssmcascade.operator.Matrix;
import io.ssmcascade.realization.Dynamics;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Plans channels that have the same Ā and the same timing. One analysis of them all finds a basis
 * and squares Ā. Each channel's taps then come from those powers, and none is left out.
 */
public final class SharedPowers {
  /** With fewer channels, the powers would take more memory than they save time. */
  public static final int FEWEST = 4;

  /** An analysis has a term for each pair of channels, so more of them are cut into several. */
  public static final int MOST = 64;

  private static final int MOST_STATES = 512;

  /** The powers of a system that decays are below 1/2 within so many squarings. */
  private static final int MOST_SQUARINGS = 24;

  private SharedPowers() {}

  /** Returns whether a system could take its taps from shared powers. */
  public static boolean maySuit(StateSpace system, Goal goal) {
    return !goal.isWindowed()
        && system.inputs() == 1
        && system.outputs() == 1
        && system.states() > 0
        && system.states() <= MOST_STATES
        && system.a().operator().isEmpty()
        && Matrices.deferred(system.a()) == null;
  }

  /** Returns a response for each system, or none if they do not decay or lose too many digits. */
  public static List<Response> of(List<StateSpace> systems, Goal goal) {
    long memory = Math.max(1, goal.maxLength());
    Dynamics all;
    try {
      all = Analysis.forLags(stacked(systems), Math.min(memory, BankTuning.MOST_POINTS));
      if (all.states() == 0 || !decays(all)) {
        return List.of();
      }
    } catch (IllegalArgumentException refused) {
      // Each channel's own plan may yet succeed, or else says why not.
      return List.of();
    }
    Matrix a = Dynamics.matrix(all.power(0));
    int m = all.states();
    return IntStream.range(0, systems.size())
        .<Response>mapToObj(
            i -> {
              BandMatrix b = all.b().block(0, i, m, 1);
              BandMatrix c = all.c().block(i, 0, 1, m);
              Matrix d = systems.get(i).d();
              StateSpace own =
                  StateSpace.of(a, Dynamics.matrix(b), Dynamics.matrix(c), d)
                      .withTiming(systems.get(i).timing());
              return new Member(new Dynamics(own, b, c, Dynamics.grid(d), all.chain()), memory);
            })
        .toList();
  }

  /** Returns one system with an input and an output for each channel. */
  private static StateSpace stacked(List<StateSpace> systems) {
    List<DdMatrix> b = systems.stream().map(system -> Matrices.extended(system.b())).toList();
    List<DdMatrix> c = systems.stream().map(system -> Matrices.extended(system.c())).toList();
    StateSpace first = systems.get(0);
    int count = systems.size();
    return StateSpace.of(
            first.a(),
            Matrices.of(DdMatrix.of(first.states(), count, (i, j) -> b.get(j).get(i, 0))),
            Matrices.of(DdMatrix.of(count, first.states(), (i, j) -> c.get(i).get(0, j))),
            Matrix.banded(count, count, 0, 0, (i, j) -> systems.get(i).d().get(0, 0)))
        .withTiming(first.timing());
  }

  private static boolean decays(Dynamics system) {
    return IntStream.rangeClosed(0, MOST_SQUARINGS)
        .anyMatch(n -> Norms.infinity(system.power(n)) < 0.5);
  }

  /** One channel, in the basis and with the powers that it shares. */
  private record Member(Dynamics system, long memory) implements Response {
    @Override
    public double[] taps(int count) {
      double[] taps = new double[count];
      taps[0] = system.immediate(system.b()).get(0, 0) + system.d().get(0, 0);
      // The chain squares on demand, and channels of other groups use it too.
      synchronized (system.chain()) {
        system.taps(system.readout(), count - 1, (lag, value) -> taps[1 + lag] = value);
      }
      return taps;
    }
  }
}
