package io.ssmcascade.realization;

import io.ssmcascade.matrix.Matrices;
import io.ssmcascade.model.StateSpace;
import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.numerics.Coupling;
import io.ssmcascade.numerics.DdMatrix;
import io.ssmcascade.operator.Matrix;
import io.ssmcascade.realization.StateMap.Change;
import io.ssmcascade.realization.StateMap.Dropped;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A system in some basis, in double-double, with the same outputs as the caller's. Every change of
 * basis stays in double-double, so that a plan's matrices are rounded once.
 *
 * @param model the caller's system
 * @param diagonalPart a diagonal from which Ā differs by a low rank, if this basis keeps one
 */
public record Realization(
    StateSpace model,
    DdMatrix a,
    DdMatrix b,
    DdMatrix c,
    @Nullable BandMatrix diagonalPart,
    StateMap map) {
  /** Narrower bands are cheap as they are. */
  private static final int WIDE_BAND = 32;

  /** Returns a system in the caller's own basis. */
  public static Realization of(StateSpace model) {
    return new Realization(
        model,
        Matrices.extended(model.a()),
        Matrices.extended(model.b()),
        Matrices.extended(model.c()),
        model.a().diagonalPart().map(Dynamics::grid).orElse(null),
        StateMap.IDENTITY);
  }

  public int states() {
    return a.rows();
  }

  /** Returns the system rounded to double. Only the caller's own basis keeps its operators. */
  public StateSpace rounded() {
    if (map.isIdentity()) {
      return model;
    }
    Matrix state = Dynamics.matrix(a.high());
    return StateSpace.of(
            diagonalPart == null ? state : state.withDiagonalPart(Dynamics.matrix(diagonalPart)),
            Dynamics.matrix(b.high()),
            Dynamics.matrix(c.high()),
            model.d())
        .withTiming(model.timing());
  }

  public boolean isFinite() {
    return a.high().isFinite() && b.high().isFinite() && c.high().isFinite();
  }

  /** Returns the system with each uncoupled group's states together, if that narrows Ā much. */
  public Realization grouped() {
    BandMatrix state = a.high();
    if (state.lower() + state.upper() < WIDE_BAND || diagonalPart != null) {
      return this;
    }
    List<int[]> groups = Coupling.components(state);
    int largest = groups.stream().mapToInt(group -> group.length).max().orElse(0);
    return 8 * largest > state.lower() + state.upper()
        ? this
        : selected(groups.stream().flatMapToInt(Arrays::stream).toArray(), Dropped.HARMLESS);
  }

  /** Returns the system with each state in a new unit. Powers of two change no digit. */
  public Realization inUnits(double[] units) {
    int m = states();
    BandMatrix out = BandMatrix.of(m, m, 0, 0, (i, j) -> units[i]);
    BandMatrix in = BandMatrix.of(m, m, 0, 0, (i, j) -> 1 / units[i]);
    Realization scaled = transformed(DdMatrix.of(out), DdMatrix.of(in), Dropped.HARMLESS);
    BandMatrix part = diagonalPart == null ? null : in.times(diagonalPart).times(out);
    return new Realization(model, scaled.a, scaled.b, scaled.c, part, scaled.map);
  }

  /** Returns the system on the states z, where x = out·z and z = in·x. */
  Realization transformed(DdMatrix out, DdMatrix in, Dropped dropped) {
    int[] order = IntStream.range(0, states()).toArray();
    return new Realization(
        model,
        in.times(a.times(out)).tight(),
        in.times(b),
        c.times(out),
        null,
        map.then(new Change(states(), order, out, in, dropped)));
  }

  /** Returns the system on these states alone, in this order. */
  Realization selected(int[] order, Dropped dropped) {
    int n = order.length;
    int[] place = new int[states()];
    Arrays.fill(place, -1);
    for (int i = 0; i < n; i++) {
      place[order[i]] = i;
    }
    int lower = 0;
    int upper = 0;
    for (int j = 0; j < n; j++) {
      for (int i = a.high().first(order[j]); i < a.high().end(order[j]); i++) {
        if (place[i] >= 0 && a.high().get(i, order[j]) != 0) {
          lower = Math.max(lower, place[i] - j);
          upper = Math.max(upper, j - place[i]);
        }
      }
    }
    DdMatrix identity = DdMatrix.identity(n);
    return new Realization(
        model,
        DdMatrix.of(n, n, lower, upper, (i, j) -> a.get(order[i], order[j])),
        DdMatrix.of(n, b.columns(), (i, j) -> b.get(order[i], j)),
        DdMatrix.of(c.rows(), n, (i, j) -> c.get(i, order[j])),
        null,
        map.then(new Change(states(), order, identity, identity, dropped)));
  }

  /** Returns whether the caller applies Ā, B̄ or C by an operator of its own. */
  public boolean hasOwnOperator() {
    return map.isIdentity()
        && Stream.of(model.a(), model.b(), model.c())
            .anyMatch(matrix -> matrix.operator().isPresent());
  }
}
