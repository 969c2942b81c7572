package io.ssmcascade.engine;

import io.ssmcascade.bound.Goal;
import io.ssmcascade.engine.convolution.TransferFunction;
import io.ssmcascade.matrix.Matrices;
import io.ssmcascade.model.StateSpace;
import io.ssmcascade.model.Timing;
import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.numerics.DdMatrix;
import io.ssmcascade.operator.Matrix;
import io.ssmcascade.realization.Dynamics;
import io.ssmcascade.sparse.Implicit;
import io.ssmcascade.sparse.Sparse;
import java.util.Optional;
import java.util.stream.IntStream;

/** A system that takes Q samples of another as one, and gives the output of the last of them. */
final class Lifting {
  /** More inputs than this make a plan slower again. */
  private static final int MOST_INPUTS = 64;

  private Lifting() {}

  /** Returns the most samples that are worth taking as one, which divide the factor. */
  static int samples(StateSpace system, Goal goal, int factor) {
    boolean possible =
        !goal.isWindowed()
            && !(Matrices.deferred(system.a()) instanceof Implicit)
            && (system.states() <= Sparse.FEW_STATES || taps(system).isPresent());
    int count = possible ? Math.max(1, Math.min(factor, MOST_INPUTS / system.inputs())) : 1;
    while (factor % count != 0) {
      count--;
    }
    return count;
  }

  private static Optional<TransferFunction> taps(StateSpace system) {
    return TransferFunction.of(system).filter(filter -> filter.feedback().isEmpty());
  }

  /** Returns that system, in double-double. */
  static StateSpace of(StateSpace system, int count) {
    int p = system.inputs();
    int q = system.outputs();
    TransferFunction filter = taps(system).orElse(null);
    if (filter != null) {
      // A filter without feedback stays one, with a phase of its taps for each input.
      int m = (filter.order() / count + 2) * count * p;
      BandMatrix c = new BandMatrix(q, m);
      filter
          .numerator()
          .forEach(
              term ->
                  c.set(
                      term.row(),
                      (term.lag() / count * count + count - 1 - term.lag() % count) * p
                          + term.column(),
                      term.value().high()));
      Sparse shift =
          Sparse.of(
              m,
              m,
              sink -> IntStream.range(count * p, m).forEach(i -> sink.put(i, i - count * p, 1)));
      return StateSpace.of(
          Matrices.of(shift),
          Matrix.banded(m, count * p, 0, 0, (i, j) -> 1),
          Dynamics.matrix(c),
          Dynamics.matrix(new BandMatrix(q, count * p)));
    }
    int m = system.states();
    DdMatrix a = Matrices.extended(system.a());
    DdMatrix c = Matrices.extended(system.c());
    DdMatrix inputs = DdMatrix.zero(m, count * p, m, count * p);
    DdMatrix direct = DdMatrix.zero(q, count * p, q, count * p);
    direct.put(0, (count - 1) * p, Matrices.extended(system.d()));
    boolean early = system.timing() == Timing.OUTPUT_FIRST;
    DdMatrix column = Matrices.extended(system.b());
    for (int k = count - 1; k >= 0; k--, column = a.times(column)) {
      inputs.put(0, k * p, column);
      if (early && k > 0) {
        direct.put(0, (k - 1) * p, c.times(column));
      }
    }
    for (int k = 1; early && k < count; k++) {
      c = c.times(a);
    }
    return StateSpace.of(
            Matrices.of(power(a, count)), Matrices.of(inputs), Matrices.of(c), Matrices.of(direct))
        .withTiming(system.timing());
  }

  private static DdMatrix power(DdMatrix a, int count) {
    if (count == 1) {
      return a;
    }
    DdMatrix half = power(a, count / 2);
    return count % 2 == 0 ? half.times(half) : half.times(half).times(a);
  }
}
