package io.ssmcascade.realization;

import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.numerics.Dd;
import io.ssmcascade.numerics.DdMatrix;
import io.ssmcascade.numerics.Norms;
import io.ssmcascade.numerics.factor.Balancing;
import io.ssmcascade.numerics.factor.Elimination;
import io.ssmcascade.numerics.factor.Schur;
import io.ssmcascade.realization.StateMap.Dropped;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The modal form, in which every power of Ā is a diagonal of 2 × 2 blocks. The states' products
 * then cost next to nothing, so chunks can be short.
 */
final class Modes {
  /** The most that one mode may lean on another. Beyond it the modes' responses cancel. */
  private static final double MOST_LEAN = 16;

  private Modes() {}

  /** Returns the system in its modes, if they are well separated. */
  static Optional<Realization> of(Realization system) {
    int m = system.states();
    BandMatrix a = system.a().high();
    double centre = IntStream.range(0, m).mapToDouble(i -> a.get(i, i)).sum() / m;
    Balancing balancing = new Balancing(system.a().plus(-centre, DdMatrix.identity(m)).high());
    Schur schur = new Schur(balancing.balanced());
    BandMatrix triangle = schur.triangle();
    List<Integer> starts = new ArrayList<>(List.of(0));
    for (int i = 1; i <= m; i++) {
      if (i == m || triangle.get(i, i - 1) == 0) {
        starts.add(i);
      }
    }
    BandMatrix lean = new BandMatrix(m, m);
    lean.put(0, 0, BandMatrix.identity(m));
    List<Integer> pairs = new ArrayList<>();
    List<Integer> singles = new ArrayList<>();
    for (int j = 0; j < starts.size() - 1; j++) {
      int size = starts.get(j + 1) - starts.get(j);
      if (size > 2 || !separate(triangle, starts, j, lean)) {
        return Optional.empty();
      }
      IntStream.range(starts.get(j), starts.get(j + 1))
          .forEach(size == 2 ? pairs::add : singles::add);
    }
    // Pairs come first, so that each starts at an even row.
    List<Integer> order = Stream.concat(pairs.stream(), singles.stream()).toList();
    BandMatrix vectors =
        schur.vectors().times(BandMatrix.of(m, m, (i, j) -> lean.get(i, order.get(j))));
    DdMatrix in = Elimination.solve(DdMatrix.of(vectors), DdMatrix.of(balancing.scale(-1)));
    Realization modal =
        system.transformed(DdMatrix.of(balancing.scale(1).times(vectors)), in, Dropped.HARMLESS);
    DdMatrix blocks =
        DdMatrix.of(
            m,
            m,
            1,
            1,
            (i, j) ->
                i == j || (i / 2 == j / 2 && i < pairs.size()) ? modal.a().get(i, j) : Dd.of(0));
    return Optional.of(
            new Realization(
                system.model(), blocks.tight(), modal.b(), modal.c(), null, modal.map()))
        .filter(Realization::isFinite);
  }

  /** Finds block j's columns of the eigenvectors, from the diagonal upwards. */
  private static boolean separate(BandMatrix t, List<Integer> starts, int j, BandMatrix lean) {
    int column = starts.get(j);
    int width = starts.get(j + 1) - column;
    BandMatrix own = t.block(column, column, width, width);
    double trace = own.get(0, 0) + own.get(width - 1, width - 1);
    double determinant = width == 1 ? own.get(0, 0) * own.get(0, 0) : determinant(own);
    for (int i = j - 1; i >= 0; i--) {
      int row = starts.get(i);
      int height = starts.get(i + 1) - row;
      int depth = column + width - row - height;
      BandMatrix other = t.block(row, row, height, height);
      BandMatrix c =
          t.block(row, row + height, height, depth)
              .times(lean.block(row + height, column, depth, width))
              .scaled(-1);
      // R·X − X·S = C becomes p(R)·X = R·C + C·S − trace·C, where p is S's characteristic
      // polynomial.
      BandMatrix left =
          other.times(other).plus(-trace, other).plus(determinant, BandMatrix.identity(height));
      BandMatrix x = inverse(left).times(other.times(c).plus(1, c.times(own)).plus(-trace, c));
      if (!(Norms.max(x) <= MOST_LEAN)) {
        return false;
      }
      lean.put(row, column, x);
    }
    return true;
  }

  private static double determinant(BandMatrix a) {
    return a.get(0, 0) * a.get(1, 1) - a.get(0, 1) * a.get(1, 0);
  }

  private static BandMatrix inverse(BandMatrix a) {
    return a.rows() == 1
        ? BandMatrix.of(1, 1, (i, j) -> 1 / a.get(0, 0))
        : BandMatrix.of(
            2, 2, (i, j) -> (i == j ? a.get(1 - i, 1 - j) : -a.get(i, j)) / determinant(a));
  }
}
