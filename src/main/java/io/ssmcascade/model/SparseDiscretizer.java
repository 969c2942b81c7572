package io.ssmcascade.model;

import io.ssmcascade.matrix.Matrices;
import io.ssmcascade.model.Discretization.Kind;
import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.numerics.Check;
import io.ssmcascade.numerics.Heap;
import io.ssmcascade.operator.Matrix;
import io.ssmcascade.sparse.Hold;
import io.ssmcascade.sparse.Implicit;
import io.ssmcascade.sparse.Pencil;
import io.ssmcascade.sparse.Sparse;
import io.ssmcascade.sparse.SparseLu;
import java.util.Optional;

/**
 * Discretizes a large sparse system, or one with a singular mass matrix, and forms no m × m array.
 */
record SparseDiscretizer(Discretization method, double step) {
  /** Returns the discrete system, if this is such a one. */
  Optional<StateSpace> apply(Quadruple system) {
    if (system.a().diagonalPart().isPresent()) {
      return Optional.empty();
    }
    if (Matrices.deferred(system.a()) instanceof Implicit a
        && Matrices.deferred(system.b()) instanceof Implicit b
        && a.isQuotient()
        && b.isQuotient()
        && a.pencil().e().equals(b.pencil().e())) {
      return within(system, a.pencil().e(), a.input(), b.input());
    }
    // Forward Euler keeps a band as it is.
    boolean explicit = method.equals(Discretization.FORWARD_EULER);
    Sparse a = explicit && Matrices.deferred(system.a()) == null ? null : Matrices.thin(system.a());
    if (a == null) {
      return Optional.empty();
    }
    Sparse identity = Sparse.identity(a.rows());
    Sparse b = Matrices.sparse(system.b());
    if (!explicit) {
      return within(system, identity, a, b);
    }
    return Optional.of(
        StateSpace.of(
            Matrices.of(identity.plus(step, a)),
            Matrices.of(b.scaled(step)),
            system.c(),
            system.d()));
  }

  private Optional<StateSpace> within(Quadruple system, Sparse e, Sparse a, Sparse b) {
    boolean holds = method.kind == Kind.ZOH || method.kind == Kind.FOH;
    Pencil pencil = new Pencil(e, a, method.alpha, step, holds);
    return Heap.within(
        new Heap.Need("discretizing " + a.rows() + " states", 0, 0),
        () ->
            method.kind == Kind.FOH
                ? firstOrderHold(system, pencil, b.scaled(step))
                : Optional.of(discretized(system, pencil, b.scaled(step))));
  }

  /**
   * With M = ΔE⁻¹A, this rule's B̄ is φ₁(M)²·E⁻¹G. So it is the zero-order hold of an input that
   * enters by E·φ₁(M)·E⁻¹G, and D gains C times the response to a ramp.
   */
  private Optional<StateSpace> firstOrderHold(Quadruple system, Pencil pencil, Sparse input) {
    Hold hold = pencil.hold();
    if (!hold.repays(input)) {
      return Optional.empty();
    }
    BandMatrix held = hold.responses(Hold.Input.CONSTANT, input);
    BandMatrix ramp = hold.responses(Hold.Input.RAMP, input);
    if (!held.isFinite() || !ramp.isFinite()) {
      throw Check.bad("step", "one at which the discrete system does not overflow", step);
    }
    BandMatrix d = Matrices.grid(system.d()).plus(1, Matrices.sparse(system.c()).times(ramp));
    return Optional.of(
        StateSpace.of(
                Matrices.of(Implicit.ofState(pencil)),
                Matrices.of(new Implicit(pencil, Sparse.of(pencil.e().times(held)))),
                system.c(),
                Matrices.of(d))
            .withTiming(Timing.OUTPUT_FIRST));
  }

  private StateSpace discretized(Quadruple system, Pencil pencil, Sparse input) {
    SparseLu factors = pencil.factors();
    Matrix a = Matrices.of(Implicit.ofState(pencil));
    Matrix b = Matrices.of(new Implicit(pencil, input));
    if (method.kind != Kind.SCIPY_BILINEAR) {
      return StateSpace.of(a, b, system.c(), system.d());
    }
    // SciPy's rule reads C·L⁻¹·E and D + α·C·L⁻¹·G.
    BandMatrix seen = factors.solved(Matrices.grid(system.c()).transpose(), true);
    BandMatrix d =
        Matrices.grid(system.d()).plus(method.alpha, input.transpose().times(seen).transpose());
    return StateSpace.of(
            a, b, Matrices.of(pencil.e().transpose().times(seen).transpose()), Matrices.of(d))
        .withTiming(Timing.OUTPUT_FIRST);
  }
}
