package io.ssmcascade.realization;

import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.numerics.Coupling;
import io.ssmcascade.numerics.Dd;
import io.ssmcascade.numerics.DdMatrix;
import io.ssmcascade.numerics.Norms;
import io.ssmcascade.realization.StateMap.Dropped;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Removes modes that no input reaches or no output sees. Both tests are exact, so a mode that is
 * seen, however faintly, always stays.
 */
public final class HiddenModes {
  /**
   * Doubles are fractions over powers of two, so they have exact residues modulo an odd prime. A
   * rank found so is too low with a chance of about m / 2^61, which {@link #INVARIANT} then meets.
   */
  private static final long PRIME = (1L << 61) - 2373;

  private static final long TWO_TO_THE_61 = (1L << 61) - PRIME;

  /** A subspace counts as found if Ā leaves it by less than this: 80 bits of the 106. */
  private static final double INVARIANT = 0x1p-80;

  private HiddenModes() {}

  /** Drops the states that no chain of non-zero entries links to an input and to an output. */
  public static Realization withoutUnlinked(Realization system) {
    Realization rest = kept(system, linked(system.a().high(), system.b().high()), Dropped.HARMLESS);
    return kept(
        rest, linked(rest.a().high().transpose(), rest.c().high().transpose()), Dropped.UNSEEN);
  }

  private static BitSet linked(BandMatrix a, BandMatrix b) {
    double[] sums = Norms.rowSums(b);
    BitSet sources = new BitSet();
    for (int i = 0; i < sums.length; i++) {
      sources.set(i, sums[i] != 0);
    }
    return Coupling.downstream(a, sources);
  }

  private static Realization kept(Realization system, BitSet states, Dropped dropped) {
    return states.cardinality() == system.states()
        ? system
        : system.selected(states.stream().toArray(), dropped);
  }

  /**
   * Drops the modes that cancel exactly, as a pole does under a zero. The system must still have
   * the caller's own entries.
   */
  public static Realization withoutCancelled(Realization system) {
    if (system.states() > Rebasing.MOST_STATES) {
      return system;
    }
    long[][] a = residues(system.a().high());
    long[][] aTransposed = residues(system.a().high().transpose());
    List<long[]> seen = span(aTransposed, residues(system.c().high()));
    List<long[]> reached = span(a, residues(system.b().high().transpose()));
    long[][] hankel =
        reached.stream().map(x -> times(seen.toArray(long[][]::new), x)).toArray(long[][]::new);
    int order = span(new long[seen.size()][seen.size()], hankel).size();
    Realization rest =
        projected(
            system, system.a().transpose(), system.c().transpose(), seen.size(), Dropped.UNSEEN);
    return rest.states() > seen.size()
        ? system
        : projected(rest, rest.a(), rest.b(), order, Dropped.CANCELLED);
  }

  /** Projects on the first {@code rank} directions of B, A·B, …, if they are accurate enough. */
  private static Realization projected(
      Realization system, DdMatrix a, DdMatrix b, int rank, Dropped dropped) {
    if (rank == system.states()) {
      return system;
    }
    int m = a.rows();
    DdMatrix basis = DdMatrix.zero(m, rank, m, rank);
    // What is left of each direction still to try, as a share of its whole.
    DdMatrix candidates = b.copy();
    for (int j = 0; j < b.columns(); j++) {
      candidates.put(0, j, unit(b.block(0, j, m, 1)));
    }
    for (int k = 0; k < rank; k++) {
      double[] lengths = Norms.rowLengths(candidates.high().transpose());
      int best =
          IntStream.range(0, lengths.length)
              .reduce((i, j) -> lengths[j] > lengths[i] ? j : i)
              .orElse(0);
      DdMatrix next = unit(beyond(basis, candidates.block(0, best, m, 1)));
      basis.put(0, k, next);
      candidates.put(
          0,
          best,
          a.times(next).scaled(Dd.of(1 / Math.max(Norms.max(a.high()), Double.MIN_NORMAL))));
      candidates = beyond(basis, candidates).copy();
    }
    return Norms.max(candidates.high()) <= INVARIANT
        ? system.transformed(basis, basis.transpose(), dropped)
        : system;
  }

  private static DdMatrix beyond(DdMatrix basis, DdMatrix x) {
    return x.plus(-1, basis.times(basis.transpose().times(x)));
  }

  private static DdMatrix unit(DdMatrix x) {
    double size = Norms.max(x.high());
    if (size == 0) {
      return x;
    }
    DdMatrix near = x.scaled(Dd.of(1 / size));
    return near.scaled(Dd.of(1).over(near.transpose().times(near).get(0, 0).sqrt()));
  }

  /** Returns a basis of the least subspace that holds these vectors and that A keeps. */
  private static List<long[]> span(long[][] a, long[][] vectors) {
    List<long[]> basis = new ArrayList<>();
    List<Integer> pivots = new ArrayList<>();
    Deque<long[]> queue = new ArrayDeque<>(List.of(vectors));
    while (!queue.isEmpty() && basis.size() < a.length) {
      long[] x = queue.remove().clone();
      for (int k = 0; k < basis.size(); k++) {
        long[] known = basis.get(k);
        long own = known[pivots.get(k)];
        long negated = PRIME - x[pivots.get(k)];
        Arrays.setAll(x, i -> (times(x[i], own) + times(negated, known[i])) % PRIME);
      }
      IntStream.range(0, x.length)
          .filter(i -> x[i] != 0)
          .findFirst()
          .ifPresent(
              pivot -> {
                basis.add(x);
                pivots.add(pivot);
                queue.add(times(a, x));
              });
    }
    return basis;
  }

  private static long[] times(long[][] a, long[] x) {
    long[] y = new long[a.length];
    for (int i = 0; i < y.length; i++) {
      for (int j = 0; j < x.length; j++) {
        y[i] = (y[i] + times(a[i][j], x[j])) % PRIME;
      }
    }
    return y;
  }

  /** The bits of a product from 61 on are folded back, twice. */
  private static long times(long a, long b) {
    long mask = (1L << 61) - 1;
    long upper = ((a * b) >>> 61) | (Math.multiplyHigh(a, b) << 3);
    long folded = upper * TWO_TO_THE_61;
    long rest = (folded >>> 61) | (Math.multiplyHigh(upper, TWO_TO_THE_61) << 3);
    return (((a * b) & mask) + (folded & mask) + rest * TWO_TO_THE_61) % PRIME;
  }

  private static long[][] residues(BandMatrix a) {
    // Every entry is multiplied by 2^1075, which makes it whole and changes no rank.
    long[] powersOfTwo = new long[2 * Double.MAX_EXPONENT + 2];
    Arrays.setAll(powersOfTwo, n -> n == 0 ? 1 : 2 * powersOfTwo[n - 1] % PRIME);
    long[][] rows = new long[a.rows()][a.columns()];
    for (int i = 0; i < rows.length; i++) {
      for (int j = 0; j < a.columns(); j++) {
        int exponent = Math.getExponent(a.get(i, j)) - 52;
        long digits = Math.floorMod((long) Math.scalb(a.get(i, j), -exponent), PRIME);
        rows[i][j] = times(digits, powersOfTwo[exponent + 52 + Double.MAX_EXPONENT]);
      }
    }
    return rows;
  }
}
