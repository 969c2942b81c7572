package io.ssmcascade.model;

import io.ssmcascade.model.Discretization.Kind;
import io.ssmcascade.numerics.Check;
import io.ssmcascade.numerics.Coupling;
import io.ssmcascade.numerics.Extended;
import io.ssmcascade.numerics.Grid;
import io.ssmcascade.numerics.Norms;
import io.ssmcascade.numerics.PowerChain;
import io.ssmcascade.numerics.Wide;
import io.ssmcascade.numerics.factor.Balancing;
import io.ssmcascade.numerics.factor.Elimination;
import io.ssmcascade.numerics.factor.Exponential;
import io.ssmcascade.numerics.factor.Solver;
import io.ssmcascade.operator.Matrix;
import java.util.List;

/** Applies a discretization to each uncoupled block of A, after balancing it. Never inverts A. */
record Discretizer(Discretization method, double step) {
  /** Ā, B̄, and for first-order hold the response to a ramp. */
  private record Step(Grid a, Grid b, Grid ramp) {}

  /** Blocks up to this size take a few milliseconds in double-double, and always get it. */
  private static final int ALWAYS_EXTENDED = 32;

  /** Larger ones, up to this size, get it if one of their first squarings cancels four bits. */
  private static final int LARGEST_EXTENDED = 400;

  private static final int PROBED_SQUARINGS = 8;
  private static final double CANCELLATION = 16;

  StateSpace apply(Quadruple system) {
    Grid c = Quadruple.grid(system.c());
    Grid d = Quadruple.grid(system.d());
    Step result = byBlocks(Quadruple.grid(system.a()), Quadruple.grid(system.b()));
    Matrix a = finite(result.a);
    if (system.a().diagonalPart().isPresent()) {
      a = withDiagonalPart(a, Quadruple.grid(system.a().diagonalPart().get()));
    }
    Matrix b = finite(result.b);
    Quadruple discrete =
        switch (method.kind) {
          case BILINEAR, ZOH -> new Quadruple(a, b, system.c(), system.d());
          case FOH -> new Quadruple(a, b, system.c(), finite(d.plus(1, c.times(result.ramp))));
          // (I − αΔA)⁻¹ = (1 − α)I + αĀ
          case SCIPY_BILINEAR ->
              new Quadruple(
                  a,
                  b,
                  finite(c.scaled(1 - method.alpha).plus(method.alpha, c.times(result.a))),
                  finite(d.plus(method.alpha, c.times(result.b))));
        };
    boolean keepsOutput = method.kind == Kind.BILINEAR || method.kind == Kind.ZOH;
    return new StateSpace(discrete, keepsOutput ? Timing.UPDATE_FIRST : Timing.OUTPUT_FIRST);
  }

  private Matrix withDiagonalPart(Matrix a, Grid diagonal) {
    try {
      return a.withDiagonalPart(finite(byBlocks(diagonal, new Grid(diagonal.rows(), 1)).a));
    } catch (IllegalArgumentException poleOrOverflow) {
      // The part is only a hint, and may be singular where A is not.
      return a;
    }
  }

  private Step byBlocks(Grid a, Grid b) {
    int m = a.rows();
    int p = b.columns();
    if (method.equals(Discretization.FORWARD_EULER)) {
      return new Step(Grid.identity(m).plus(step, a), b.scaled(step), b);
    }
    List<int[]> groups = Coupling.components(a);
    int reach =
        groups.stream().mapToInt(group -> group[group.length - 1] - group[0]).max().orElse(0);
    Step whole = new Step(new Grid(m, m, reach, reach), new Grid(m, p), new Grid(m, p));
    for (int[] group : groups) {
      int size = group.length;
      Balancing balancing =
          new Balancing(Grid.of(size, size, (i, j) -> a.get(group[i], group[j])).tight());
      Step part =
          block(
              balancing.balanced(),
              balancing.scale(-1).times(Grid.of(size, p, (i, j) -> b.get(group[i], j))));
      Grid state = balancing.restore(part.a);
      Grid input = balancing.scale(1).times(part.b);
      Grid ramp = balancing.scale(1).times(part.ramp);
      for (int i = 0; i < size; i++) {
        for (int j = 0; j < size; j++) {
          whole.a.set(group[i], group[j], state.get(i, j));
        }
        for (int j = 0; j < p; j++) {
          whole.b.set(group[i], j, input.get(i, j));
          whole.ramp.set(group[i], j, ramp.get(i, j));
        }
      }
    }
    return whole;
  }

  /**
   * Where the basis is bad, each wrong digit of Ā moves the poles far. Double-double then gives
   * every entry correctly rounded, which is the best that the caller's basis can hold.
   */
  private Step block(Grid a, Grid b) {
    boolean holds = method.kind == Kind.ZOH || method.kind == Kind.FOH;
    Step plain =
        holds ? hold(a.scaled(step), b.scaled(step)) : bilinear(a.scaled(step), b.scaled(step));
    boolean loops = a.rows() > 2 && a.lower() > 0 && a.upper() > 0;
    if (!loops
        || a.rows() > LARGEST_EXTENDED
        || !plain.a.isFinite()
        || (a.rows() > ALWAYS_EXTENDED
            && new PowerChain(plain.a).cancellation(PROBED_SQUARINGS) < CANCELLATION)) {
      return plain;
    }
    Extended stepA = Extended.of(a).scaled(Wide.of(step));
    Extended stepB = Extended.of(b).scaled(Wide.of(step));
    return holds ? hold(stepA, stepB) : bilinear(stepA, stepB);
  }

  private Step bilinear(Extended a, Extended b) {
    Extended identity = Extended.identity(a.rows());
    Extended left = identity.plus(-method.alpha, a);
    return new Step(
        Elimination.solve(left, left.plus(1, a)).high(),
        Elimination.solve(left, b).high(),
        b.high());
  }

  private Step hold(Extended a, Extended b) {
    int m = a.rows();
    boolean wide = b.columns() >= m;
    int p = wide ? m : b.columns();
    double unit =
        Math.scalb(1.0, Math.getExponent(Math.max(Norms.one(b.high()), Double.MIN_NORMAL)));
    Extended weights = wide ? b : Extended.identity(p).scaled(Wide.of(unit));
    Extended augmented = Extended.zero(m + 2 * p, m + 2 * p, m + 2 * p, m + 2 * p);
    augmented.put(0, 0, a);
    augmented.put(0, m, wide ? Extended.identity(m) : b.scaled(Wide.of(1 / unit)));
    augmented.put(m, m + p, Extended.identity(p));
    Extended exp = Exponential.of(augmented);
    Extended discrete = exp.block(0, 0, m, m);
    Extended held = exp.block(0, m, m, p).times(weights);
    Extended ramp = exp.block(0, m + p, m, p).times(weights);
    Extended input =
        method.kind == Kind.ZOH ? held : held.plus(-1, ramp).plus(1, discrete.times(ramp));
    return new Step(discrete.high(), input.high(), ramp.high());
  }

  private Step bilinear(Grid a, Grid b) {
    int m = a.rows();
    Grid identity = Grid.identity(m);
    Grid right = identity.plus(1 - method.alpha, a).beside(b);
    Grid both = Solver.solve(identity.plus(-method.alpha, a), right, 4 * Math.ulp(1.0));
    if (both == null) {
      throw Check.bad(
          "step", "one for which I - " + method.alpha + " * step * A is not singular", step);
    }
    return new Step(both.block(0, 0, m, m), both.block(0, m, m, b.columns()), b);
  }

  /** The top rows of exp [A B 0; 0 0 I; 0 0 0] hold Ā and the responses to a step and a ramp. */
  private Step hold(Grid a, Grid b) {
    int m = a.rows();
    // B enters as directions of unit size, times weights, so that it adds no squarings.
    boolean wide = b.columns() >= m;
    int p = wide ? m : b.columns();
    Grid weights =
        wide
            ? b
            : Grid.of(
                p,
                p,
                0,
                0,
                (i, j) -> Math.scalb(1.0, Math.getExponent(Norms.one(b.block(0, j, m, 1)))));
    int size = m + (method.kind == Kind.FOH ? 2 * p : p);
    Grid augmented = new Grid(size, size);
    augmented.put(0, 0, a);
    augmented.put(
        0, m, wide ? Grid.identity(m) : Grid.of(m, p, (i, j) -> b.get(i, j) / weights.get(j, j)));
    if (method.kind == Kind.FOH) {
      augmented.put(m, m + p, Grid.identity(p));
    }
    Grid exp = Exponential.of(augmented);
    Grid held = exp.block(0, m, m, p).times(weights);
    Grid discrete = exp.block(0, 0, m, m);
    if (method.kind == Kind.ZOH) {
      return new Step(discrete, held, b);
    }
    Grid ramp = exp.block(0, m + p, m, p).times(weights);
    return new Step(discrete, held.plus(-1, ramp).plus(1, discrete.times(ramp)), ramp);
  }

  private Matrix finite(Grid result) {
    if (!result.isFinite()) {
      throw Check.bad("step", "one at which the discrete system does not overflow", step);
    }
    return Quadruple.matrix(result);
  }
}
