package io.ssmcascade.model;

import io.ssmcascade.join.Connection;
import io.ssmcascade.matrix.Matrices;
import io.ssmcascade.model.Discretization.Kind;
import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.numerics.Check;
import io.ssmcascade.numerics.Coupling;
import io.ssmcascade.numerics.Dd;
import io.ssmcascade.numerics.DdMatrix;
import io.ssmcascade.numerics.Heap;
import io.ssmcascade.numerics.Norms;
import io.ssmcascade.numerics.PowerChain;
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
  private record Step(DdMatrix a, DdMatrix b, DdMatrix ramp) {
    Step(BandMatrix a, BandMatrix b, BandMatrix ramp) {
      this(DdMatrix.of(a), DdMatrix.of(b), DdMatrix.of(ramp));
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
   * The heap that a hold takes, in matrices of the largest block's size. It was measured at m =
   * 1,000.
   */
  private static final int MOST_COPIES = 32;

  StateSpace apply(Quadruple system) {
    return Heap.within(need(system), () -> discretized(system));
  }

  private Heap.Need need(Quadruple system) {
    BandMatrix a = Matrices.grid(system.a());
    boolean euler = method.equals(Discretization.FORWARD_EULER);
    double block =
        euler ? 0 : Coupling.components(a).stream().mapToInt(group -> group.length).max().orElse(0);
    double bytes = Math.max((double) a.bytes(), Double.BYTES * block * block);
    boolean full = a.lower() + a.upper() >= a.rows();
    double least = Double.BYTES * block * block * (full ? FEWEST_COPIES : 1);
    return new Heap.Need("discretizing " + a.rows() + " states", least, MOST_COPIES * bytes);
  }

  private StateSpace discretized(Quadruple system) {
    Connection given = system.connection();
    // The caller's own matrices are all that there is of a system. A filter's coefficients say
    // more.
    boolean fine = Matrices.isExtended(system.a());
    Function<DdMatrix, Matrix> finite = result -> finite(result, fine);
    Step result = byBlocks(given.a(), given.b(), fine);
    Matrix a = finite.apply(result.a);
    if (system.a().diagonalPart().isPresent()) {
      a = withDiagonalPart(a, Matrices.grid(system.a().diagonalPart().get()));
    }
    Matrix b = finite.apply(result.b);
    DdMatrix c = given.c();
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

  private Matrix withDiagonalPart(Matrix a, BandMatrix diagonal) {
    try {
      return a.withDiagonalPart(
          finite(
              byBlocks(
                      DdMatrix.of(diagonal), DdMatrix.of(new BandMatrix(diagonal.rows(), 1)), false)
                  .a,
              false));
    } catch (IllegalArgumentException poleOrOverflow) {
      // The part is only a hint, and may be singular where A is not.
      return a;
    }
  }

  private Step byBlocks(DdMatrix a, DdMatrix b, boolean fine) {
    int m = a.rows();
    int p = b.columns();
    if (method.equals(Discretization.FORWARD_EULER)) {
      return fine
          ? new Step(DdMatrix.identity(m).plus(step, a), b.scaled(Dd.of(step)), b)
          : new Step(BandMatrix.identity(m).plus(step, a.high()), b.high().scaled(step), b.high());
    }
    List<int[]> groups = Coupling.components(a.high());
    if (groups.size() == 1 && !fine) {
      return block(a, b, false);
    }
    int reach =
        groups.stream().mapToInt(group -> group[group.length - 1] - group[0]).max().orElse(0);
    Step whole =
        new Step(
            DdMatrix.zero(m, m, reach, reach),
            DdMatrix.zero(m, p, m, p),
            DdMatrix.zero(m, p, m, p));
    for (int[] group : groups) {
      int size = group.length;
      Step part =
          block(
              DdMatrix.of(size, size, (i, j) -> a.get(group[i], group[j])).tight(),
              DdMatrix.of(size, p, (i, j) -> b.get(group[i], j)),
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
  private Step block(DdMatrix a, DdMatrix b, boolean fine) {
    boolean holds = method.kind == Kind.ZOH || method.kind == Kind.FOH;
    Balancing balancing = new Balancing(a.high());
    BandMatrix down = balancing.scale(-1);
    BandMatrix up = balancing.scale(1);
    BandMatrix plainA = balancing.balanced().scaled(step);
    BandMatrix plainB = down.times(b.high()).scaled(step);
    Step plain = holds ? hold(plainA, plainB) : bilinear(plainA, plainB);
    if (!needsExtended(a.high(), plain.a.high(), fine)) {
      return new Step(
          balancing.restore(plain.a.high()), up.times(plain.b.high()), up.times(plain.ramp.high()));
    }
    DdMatrix in = DdMatrix.of(down);
    DdMatrix out = DdMatrix.of(up);
    DdMatrix stepA = in.times(a).times(out).scaled(Dd.of(step));
    DdMatrix stepB = in.times(b).scaled(Dd.of(step));
    Step wide = holds ? hold(stepA, stepB) : bilinear(stepA, stepB);
    return new Step(out.times(wide.a).times(in), out.times(wide.b), out.times(wide.ramp));
  }

  private static boolean needsExtended(BandMatrix a, BandMatrix discrete, boolean fine) {
    int m = a.rows();
    boolean loops = m > 2 && a.lower() > 0 && a.upper() > 0;
    return m <= LARGEST_EXTENDED
        && discrete.isFinite()
        && (fine
            || (loops
                && (m <= ALWAYS_EXTENDED
                    || new PowerChain(discrete).cancellation(PROBED_SQUARINGS) >= CANCELLATION)));
  }

  private Step bilinear(DdMatrix a, DdMatrix b) {
    DdMatrix identity = DdMatrix.identity(a.rows());
    DdMatrix left = identity.plus(-method.alpha, a);
    return new Step(Elimination.solve(left, left.plus(1, a)), Elimination.solve(left, b), b);
  }

  private Step hold(DdMatrix a, DdMatrix b) {
    int m = a.rows();
    boolean wide = b.columns() >= m;
    int p = wide ? m : b.columns();
    double unit =
        Math.scalb(1.0, Math.getExponent(Math.max(Norms.one(b.high()), Double.MIN_NORMAL)));
    DdMatrix weights = wide ? b : DdMatrix.identity(p).scaled(Dd.of(unit));
    DdMatrix augmented = DdMatrix.zero(m + 2 * p, m + 2 * p, m + 2 * p, m + 2 * p);
    augmented.put(0, 0, a);
    augmented.put(0, m, wide ? DdMatrix.identity(m) : b.scaled(Dd.of(1 / unit)));
    augmented.put(m, m + p, DdMatrix.identity(p));
    DdMatrix exp = Exponential.of(augmented);
    DdMatrix discrete = exp.block(0, 0, m, m);
    DdMatrix held = exp.block(0, m, m, p).times(weights);
    DdMatrix ramp = exp.block(0, m + p, m, p).times(weights);
    DdMatrix input =
        method.kind == Kind.ZOH ? held : held.plus(-1, ramp).plus(1, discrete.times(ramp));
    return new Step(discrete, input, ramp);
  }

  private Step bilinear(BandMatrix a, BandMatrix b) {
    int m = a.rows();
    BandMatrix identity = BandMatrix.identity(m);
    BandMatrix right = identity.plus(1 - method.alpha, a).beside(b);
    BandMatrix both = Solver.solve(identity.plus(-method.alpha, a), right, 4 * Math.ulp(1.0));
    if (both == null) {
      throw Check.bad(
          "step", "one for which I - " + method.alpha + " * step * A is not singular", step);
    }
    return new Step(both.block(0, 0, m, m), both.block(0, m, m, b.columns()), b);
  }

  /** The top rows of exp [A B 0; 0 0 I; 0 0 0] hold Ā and the responses to a step and a ramp. */
  private Step hold(BandMatrix a, BandMatrix b) {
    int m = a.rows();
    // B enters as directions of unit size, times weights, so that it adds no squarings.
    boolean wide = b.columns() >= m;
    int p = wide ? m : b.columns();
    BandMatrix weights =
        wide
            ? b
            : BandMatrix.of(
                p,
                p,
                0,
                0,
                (i, j) -> Math.scalb(1.0, Math.getExponent(Norms.one(b.block(0, j, m, 1)))));
    int size = m + (method.kind == Kind.FOH ? 2 * p : p);
    BandMatrix augmented = new BandMatrix(size, size);
    augmented.put(0, 0, a);
    augmented.put(
        0,
        m,
        wide
            ? BandMatrix.identity(m)
            : BandMatrix.of(m, p, (i, j) -> b.get(i, j) / weights.get(j, j)));
    if (method.kind == Kind.FOH) {
      augmented.put(m, m + p, BandMatrix.identity(p));
    }
    BandMatrix exp = Exponential.of(augmented);
    BandMatrix held = exp.block(0, m, m, p).times(weights);
    BandMatrix discrete = exp.block(0, 0, m, m);
    if (method.kind == Kind.ZOH) {
      return new Step(discrete, held, b);
    }
    BandMatrix ramp = exp.block(0, m + p, m, p).times(weights);
    return new Step(discrete, held.plus(-1, ramp).plus(1, discrete.times(ramp)), ramp);
  }

  private Matrix finite(DdMatrix result, boolean fine) {
    if (!result.high().isFinite()) {
      throw Check.bad("step", "one at which the discrete system does not overflow", step);
    }
    return fine ? Matrices.of(result) : Matrices.of(result.high());
  }
}
