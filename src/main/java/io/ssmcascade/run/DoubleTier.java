package io.ssmcascade.run;

import io.ssmcascade.numerics.Grid;
import io.ssmcascade.packing.DoubleMultiplier;
import io.ssmcascade.packing.DoublePacked;
import io.ssmcascade.packing.DoubleRounding;
import io.ssmcascade.plan.Tier;

/** A {@link Tier}, packed. Immutable. */
record DoubleTier(
    int size,
    int inputs,
    int outputs,
    DoubleMultiplier project,
    DoubleMultiplier expand,
    DoubleMultiplier head,
    Tier.Fold fold) {
  /** Returns the head's first column, for parts that are single values. */
  double[] taps() {

    double[] unit = new double[size];
    double[] taps = new double[size];
    unit[0] = 1;
    head.addColumns(0, 1, 0, unit, taps);
    return taps;
  }

  static DoubleTier of(Tier tier) {
    return new DoubleTier(
        tier.size(),
        tier.head().columns() / tier.size(),
        tier.head().rows() / tier.size(),
        new DoublePacked(tier.project()),
        new DoublePacked(tier.expand()),
        new DoublePacked(tier.head()),
        tier.fold());
  }

  long bytes() {
    return project.bytes()
        + expand.bytes()
        + head.bytes()
        + fold.step().bytes()
        + fold.lift().bytes();
  }

  /** Advances a state over the first {@code count} parts of a chunk. */
  void fold(double[] x, double[] parts, int count) {
    Grid state = Grid.of(x.length, 1, (i, j) -> x[i]);
    for (int part = 0; part < count; part++) {
      int at = part * inputs;
      state =
          fold.step()
              .times(state)
              .plus(1, fold.lift().times(Grid.of(inputs, 1, (i, j) -> parts[at + i])));
    }
    for (int i = 0; i < x.length; i++) {
      DoubleRounding.round(state.get(i, 0), x, i);
    }
  }
}
