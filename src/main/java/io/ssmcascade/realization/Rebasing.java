package io.ssmcascade.realization;

import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.numerics.Coupling;
import io.ssmcascade.numerics.Dd;
import io.ssmcascade.numerics.DdMatrix;
import io.ssmcascade.numerics.Norms;
import io.ssmcascade.numerics.factor.Balancing;
import io.ssmcascade.numerics.factor.Elimination;
import io.ssmcascade.numerics.factor.Schur;
import io.ssmcascade.realization.StateMap.Dropped;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Changes to a basis in which neither squaring nor running cancels: one where both Gramians are
 * near diagonal, as in a balanced realization. The first makes the response to inputs well
 * conditioned, and the second the response to any initial state.
 *
 * <p>Gramians come from powers, which a bad basis ruins even in double-double. Schur forms come
 * first for that reason, one for each loop of states: a single one for a whole chain of sections
 * would mix their poles, and be far worse than none.
 */
public final class Rebasing {
  /** The most states that are changed together. At this size it takes a few seconds. */
  public static final int MOST_STATES = 400;

  /**
   * Each Schur form is found in double, and resolves what the one before left above the diagonal.
   * The tests' filter families need two rounds.
   */
  private static final int SCHUR_ROUNDS = 3;

  /** Keeps the change invertible where inputs barely reach a direction: 35 bits of its size. */
  private static final double LIFT = 0x1p-70;

  /** Powers below this add nothing to a Gramian, and those above its inverse would overflow it. */
  private static final double NEGLIGIBLE = 0x1p-200;

  /**
   * The most states of a chain, whose powers are then squared in double-double, and of one of its
   * sections.
   */
  private static final int LONGEST_CHAIN = 2048;

  private static final int LARGEST_SECTION = 16;

  /** From this many states on, each step in double-double is felt. */
  public static final int MANY_STATES = 96;

  /**
   * A large Schur form with no entry above this is not far enough from normal to need another
   * round.
   */
  private static final double NEAR_NORMAL = 4;

  /** As {@link #LIFT}, for a Gramian in double. */
  private static final double ROUGH_LIFT = 0x1p-40;

  /** Consecutive states. */
  private record Block(int first, int size) {
    DdMatrix of(DdMatrix a) {
      return a.block(first, first, size, size);
    }

    /** Returns all that drives these states: the ports, and the other states of a chain. */
    DdMatrix driven(DdMatrix a, DdMatrix b) {
      int[] others =
          IntStream.range(0, a.columns())
              .filter(
                  j ->
                      (j < first || j >= first + size)
                          && IntStream.range(first, first + size)
                              .anyMatch(i -> a.high().get(i, j) != 0))
              .toArray();
      return DdMatrix.of(
          size,
          b.columns() + others.length,
          (i, j) ->
              j < b.columns() ? b.get(first + i, j) : a.get(first + i, others[j - b.columns()]));
    }
  }

  private final Realization triangular;
  private final List<Block> groups;
  private final int stages;

  /** Whether the Gramians are found in double. */
  private final boolean rough;

  private Rebasing(Realization triangular, List<Block> groups, int stages, boolean rough) {
    this.rough = rough;
    this.triangular = triangular;
    this.groups = groups;
    this.stages = stages;
  }

  /**
   * Finds the Schur forms, unless too many states are coupled, or a large diagonal leaves nothing
   * to do.
   *
   * @param stages the log of the lags that matter
   */
  public static Optional<Rebasing> of(Realization system, int stages) {
    BandMatrix a = system.a().high();
    List<int[]> groups = Coupling.components(a);
    int largest = groups.stream().mapToInt(group -> group.length).max().orElse(0);
    boolean chain = largest > MOST_STATES;
    if (largest > LONGEST_CHAIN || (largest == 1 && a.rows() > MOST_STATES)) {
      return Optional.empty();
    }
    List<int[]> loops = new ArrayList<>();
    for (int[] group : groups) {
      BandMatrix part =
          BandMatrix.of(group.length, group.length, (i, j) -> a.get(group[i], group[j]));
      Coupling.loops(part)
          .forEach(loop -> loops.add(Arrays.stream(loop).map(i -> group[i]).toArray()));
    }
    // A longer chain of sections is changed one section at a time.
    int longest = loops.stream().mapToInt(loop -> loop.length).max().orElse(0);
    if (chain && (longest == 1 || longest > LARGEST_SECTION)) {
      return Optional.empty();
    }
    Realization changed =
        system.selected(loops.stream().flatMapToInt(Arrays::stream).toArray(), Dropped.HARMLESS);
    for (int round = 0; round < SCHUR_ROUNDS; round++) {
      DdMatrix before = changed.a();
      changed = byBlocks(changed, blocks(loops), loop -> schurBasis(loop.of(before)));
      if (longest > MANY_STATES && Norms.max(changed.a().high()) <= NEAR_NORMAL) {
        break;
      }
    }
    return Optional.of(new Rebasing(changed, blocks(chain ? loops : groups), stages, false));
  }

  private static List<Block> blocks(List<int[]> groups) {
    List<Block> blocks = new ArrayList<>();
    int first = 0;
    for (int[] group : groups) {
      blocks.add(new Block(first, group.length));
      first += group.length;
    }
    return blocks;
  }

  /** Returns the system in its Schur forms. */
  Realization triangular() {
    return triangular;
  }

  /** Changes each uncoupled group of states on its own, which keeps a block diagonal. */
  public Realization byGroups() {
    return balanced(groups);
  }

  /**
   * As {@link #byGroups}, with Gramians in double. They are many times quicker, and do unless the
   * basis is very bad.
   */
  public Realization roughly() {
    return new Rebasing(triangular, groups, stages, true).byGroups();
  }

  private DdMatrix times(DdMatrix left, DdMatrix right) {
    return rough ? DdMatrix.of(left.high().times(right.high())) : left.times(right);
  }

  /** Changes all the states together, for groups whose outputs cancel, if they are few enough. */
  public Optional<Realization> asOne() {
    return groups.size() == 1 || triangular.states() > MOST_STATES
        ? Optional.empty()
        : Optional.of(balanced(List.of(new Block(0, triangular.states()))));
  }

  /**
   * Makes the reachability Gramian the identity, and then the observability Gramian diagonal. The
   * second change has no entry above 1, so it leaves the first Gramian well conditioned.
   */
  private Realization balanced(List<Block> blocks) {
    Realization normal =
        byBlocks(
            triangular,
            blocks,
            block ->
                Elimination.cholesky(
                    gramian(
                        block,
                        block.of(triangular.a()),
                        block.driven(triangular.a(), triangular.b())),
                    rough ? ROUGH_LIFT : LIFT));
    DdMatrix read = normal.c().transpose();
    DdMatrix back = normal.a().transpose();
    return byBlocks(
        normal,
        blocks,
        block ->
            inverse(
                Elimination.pivotedFactor(
                        gramian(block, block.of(normal.a()).transpose(), block.driven(back, read)))
                    .transpose()));
  }

  private static Realization byBlocks(
      Realization system, List<Block> blocks, Function<Block, DdMatrix> basis) {
    int m = system.states();
    int reach = blocks.stream().mapToInt(block -> block.size - 1).max().orElse(0);
    DdMatrix out = DdMatrix.zero(m, m, reach, reach);
    DdMatrix in = DdMatrix.zero(m, m, reach, reach);
    for (Block block : blocks) {
      DdMatrix part = basis.apply(block);
      out.put(block.first, block.first, part);
      in.put(block.first, block.first, inverse(part));
    }
    Realization changed = system.transformed(out.tight(), in.tight(), Dropped.HARMLESS);
    return changed.isFinite() ? changed : system;
  }

  /** Evens out the rows first, or their units would choose the pivots. */
  private static DdMatrix inverse(DdMatrix basis) {
    double[] sums = Norms.rowSums(basis.high());
    DdMatrix even =
        DdMatrix.of(
            BandMatrix.of(
                sums.length,
                sums.length,
                0,
                0,
                (i, j) -> Math.scalb(1.0, -Math.getExponent(sums[i]))));
    return Elimination.solve(even.times(basis), even);
  }

  /** Returns balanced Schur vectors, in the order that makes Ā lower triangular. */
  private static DdMatrix schurBasis(DdMatrix a) {
    int m = a.rows();
    // Poles that crowd round one point are told apart best by their distances from it.
    double centre = IntStream.range(0, m).mapToDouble(i -> a.high().get(i, i)).sum() / m;
    Balancing balancing = new Balancing(a.plus(-centre, DdMatrix.identity(m)).high().tight());
    BandMatrix balanced = balancing.balanced();
    BandMatrix q =
        new Schur(BandMatrix.of(m, m, (i, j) -> balanced.get(m - 1 - i, m - 1 - j))).vectors();
    return DdMatrix.of(
        balancing.scale(1).times(BandMatrix.of(m, m, (i, j) -> q.get(m - 1 - i, m - 1 - j))));
  }

  /** Returns the sum of A^k·B·Bᵀ·(A^k)ᵀ, with each port of B brought to one size. */
  private DdMatrix gramian(Block block, DdMatrix a, DdMatrix b) {
    double[] sizes = Norms.rowSums(b.high().transpose());
    BandMatrix even =
        BandMatrix.of(
            sizes.length,
            sizes.length,
            0,
            0,
            (i, j) -> sizes[i] < Double.MIN_NORMAL ? 1 : 1 / sizes[i]);
    DdMatrix unit = b.times(DdMatrix.of(even));
    DdMatrix gramian = unit.times(unit.transpose());
    // Growth is divided out, or the fastest mode would hide all others.
    double radius = spectralRadius(block.of(triangular.a()).high());
    DdMatrix power = a.scaled(Dd.of(1 / Math.max(1, radius))).tight();
    int enough = Math.max(stages, Integer.SIZE - Integer.numberOfLeadingZeros(a.rows()));
    for (int n = 0; n < enough; n++) {
      double largest = Norms.max(power.high());
      if (!(largest > NEGLIGIBLE && (n == 0 || largest < Norms.max(a.high()) / NEGLIGIBLE))) {
        break;
      }
      gramian = gramian.plus(1, times(power, times(power, gramian).transpose()));
      power = times(power, power);
    }
    return gramian;
  }

  /** For a lower triangle with standard 2 × 2 blocks, whose off-diagonal product is negative. */
  private static double spectralRadius(BandMatrix a) {
    double radius = 0;
    for (int i = 0; i < a.rows(); i++) {
      double product = i + 1 < a.rows() ? a.get(i, i + 1) * a.get(i + 1, i) : 0;
      radius = Math.max(radius, Math.hypot(a.get(i, i), Math.sqrt(Math.max(0, -product))));
    }
    return radius;
  }
}
