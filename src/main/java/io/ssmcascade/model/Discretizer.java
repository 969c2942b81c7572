package io.ssmcascade.model;

import io.ssmcascade.model.Discretization.Kind;
import io.ssmcascade.numerics.Check;
import io.ssmcascade.numerics.Coupling;
import io.ssmcascade.numerics.Extended;
import io.ssmcascade.numerics.Grid;
import io.ssmcascade.numerics.GridAccess;
import io.ssmcascade.numerics.Heap;
import io.ssmcascade.numerics.Norms;
import io.ssmcascade.numerics.PowerChain;
import io.ssmcascade.numerics.Wide;
import io.ssmcascade.numerics.factor.Balancing;
import io.ssmcascade.numerics.factor.Elimination;
import io.ssmcascade.numerics.factor.Exponential;
import io.ssmcascade.numerics.factor.Solver;
import io.ssmcascade.operator.Matrix;
import java.util.List;
import java.util.function.Function;

/** Applies a discretization to each uncoupled block of A, after balancing it. Never inverts A. */
record Discretizer(Discretization method, double step) {
  /** Ā, B̄, and for first-order hold the response to a ramp. */
  private record Step(Extended a, Extended b, Extended ramp) {
    Step(Grid a, Grid b, Grid ramp) {
      this(Extended.of(a), Extended.of(b), Extended.of(ramp));
    }
  }

  /** Blocks up to this size take a few milliseconds in double-double, and always get it. */
  private static final int ALWAYS_EXTENDED = 32;

  /** Larger ones, up to this size, get it if one of their first squarings cancels four bits. */
  private static final int LARGEST_EXTENDED = 400;

  private static final int PROBED_SQUARINGS = 8;
  private static final double CANCELLATION = 16;

  /**
   * A full A is held as it is given, balanced, scaled, and as both sides of a system of equations.
   */
  private static final int FEWEST_COPIES = 5;

  /**
   * The heap that a hold takes, in matrices of the largest block's size. Tuned against m = 1,000.
   */
  private static final int MOST_COPIES = 32;

  StateSpace apply(Quadruple system) {
    return Heap.within(need(system), () -> discretized(system));
  }

  private Heap.Need need(Quadruple system) {
    Grid a = Quadruple.grid(system.a());
    boolean euler = method.equals(Discretization.FORWARD_EULER);
    double block =
        euler ? 0 : Coupling.components(a).stream().mapToInt(group -> group.length).max().orElse(0);
    double bytes = Math.max((double) a.bytes(), Double.BYTES * block * block);
    boolean full = a.lower() + a.upper() >= a.rows();
    double least = Double.BYTES * block * block * (full ? FEWEST_COPIES : 1);
    return new Heap.Need("discretizing " + a.rows() + " states", least, MOST_COPIES * bytes);
  }

  private StateSpace discretized(Quadruple system) {
    Connection given = Connection.of(system);
    // The caller's own matrices are all that there is of a system. A filter's coefficients say
    // more.
    boolean fine = GridAccess.get().isExtended(system.a());
    Function<Extended, Matrix> finite = result -> finite(result, fine);
    Step result = byBlocks(given.a(), given.b(), fine);
    Matrix a = finite.apply(result.a);
    if (system.a().diagonalPart().isPresent()) {
      a = withDiagonalPart(a, Quadruple.grid(system.a().diagonalPart().get()));
    }
    Matrix b = finite.apply(result.b);
    Extended c = given.c();
    Quadruple discrete =
        switch (method.kind) {
          case BILINEAR, ZOH -> new Quadruple(a, b, system.c(), system.d());
          case FOH ->
              new Quadruple(
                  a, b, system.c(), finite.apply(given.d().plus(1, c.times(result.ramp))));
          // (I − αΔA)⁻¹ = I + α(Ā − I)
          case SCIPY_BILINEAR ->
              new Quadruple(
                  a,
                  b,
                  finite.apply(c.plus(method.alpha, c.times(result.a).plus(-1, c))),
                  finite.apply(given.d().plus(method.alpha, c.times(result.b))));
        };
    boolean keepsOutput = method.kind == Kind.BILINEAR || method.kind == Kind.ZOH;
    return new StateSpace(discrete, keepsOutput ? Timing.UPDATE_FIRST : Timing.OUTPUT_FIRST);
  }

  private Matrix withDiagonalPart(Matrix a, Grid diagonal) {
    try {
      return a.withDiagonalPart(
          finite(
              byBlocks(Extended.of(diagonal), Extended.of(new Grid(diagonal.rows(), 1)), false).a,
              false));
    } catch (IllegalArgumentException poleOrOverflow) {
      // The part is only a hint, and may be singular where A is not.
      return a;
    }
  }

  private Step byBlocks(Extended a, Extended b, boolean fine) {
    int m = a.rows();
    int p = b.columns();
    if (method.equals(Discretization.FORWARD_EULER)) {
      return fine
          ? new Step(Extended.identity(m).plus(step, a), b.scaled(Wide.of(step)), b)
          : new Step(Grid.identity(m).plus(step, a.high()), b.high().scaled(step), b.high());
    }
    List<int[]> groups = Coupling.components(a.high());
    if (groups.size() == 1 && !fine) {
      return block(a, b, false);
    }
    int reach =
        groups.stream().mapToInt(group -> group[group.length - 1] - group[0]).max().orElse(0);
    Step whole =
        new Step(
            Extended.zero(m, m, reach, reach),
            Extended.zero(m, p, m, p),
            Extended.zero(m, p, m, p));
    for (int[] group : groups) {
      int size = group.length;
      Step part =
          block(
              Extended.of(size, size, (i, j) -> a.get(group[i], group[j])).tight(),
              Extended.of(size, p, (i, j) -> b.get(group[i], j)),
              fine);
      for (int i = 0; i < size; i++) {
        for (int j = 0; j < size; j++) {
          whole.a.set(group[i], group[j], part.a.get(i, j));
        }
        for (int j = 0; j < p; j++) {
          whole.b.set(group[i], j, part.b.get(i, j));
          whole.ramp.set(group[i], j, part.ramp.get(i, j));
        }
      }
    }
    return whole;
  }

  /**
   * Where the basis is bad, each wrong digit of Ā moves the poles far. Double-double then gives
   * every entry correctly rounded, which is the best that the caller's basis can hold.
   */
  private Step block(Extended a, Extended b, boolean fine) {
    boolean holds = method.kind == Kind.ZOH || method.kind == Kind.FOH;
    Balancing balancing = new Balancing(a.high());
    Grid down = balancing.scale(-1);
    Grid up = balancing.scale(1);
    Grid plainA = balancing.balanced().scaled(step);
    Grid plainB = down.times(b.high()).scaled(step);
    Step plain = holds ? hold(plainA, plainB) : bilinear(plainA, plainB);
    if (!needsExtended(a.high(), plain.a.high(), fine)) {
      return new Step(
          balancing.restore(plain.a.high()), up.times(plain.b.high()), up.times(plain.ramp.high()));
    }
    Extended in = Extended.of(down);
    Extended out = Extended.of(up);
    Extended stepA = in.times(a).times(out).scaled(Wide.of(step));
    Extended stepB = in.times(b).scaled(Wide.of(step));
    Step wide = holds ? hold(stepA, stepB) : bilinear(stepA, stepB);
    return new Step(out.times(wide.a).times(in), out.times(wide.b), out.times(wide.ramp));
  }

  private static boolean needsExtended(Grid a, Grid discrete, boolean fine) {
    int m = a.rows();
    boolean loops = m > 2 && a.lower() > 0 && a.upper() > 0;
    return m <= LARGEST_EXTENDED
        && discrete.isFinite()
        && (fine
            || (loops
                && (m <= ALWAYS_EXTENDED
                    || new PowerChain(discrete).cancellation(PROBED_SQUARINGS) >= CANCELLATION)));
  }

  private Step bilinear(Extended a, Extended b) {
    Extended identity = Extended.identity(a.rows());
    Extended left = identity.plus(-method.alpha, a);
    return new Step(Elimination.solve(left, left.plus(1, a)), Elimination.solve(left, b), b);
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
    return new Step(discrete, input, ramp);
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

  private Matrix finite(Extended result, boolean fine) {
    if (!result.high().isFinite()) {
      throw Check.bad("step", "one at which the discrete system does not overflow", step);
    }
    return fine ? Quadruple.matrix(result) : Quadruple.matrix(result.high());
  }
}
