package io.ssmcascade;

import io.ssmcascade.engine.DoubleSolvers;
import io.ssmcascade.testing.DoubleExpectations;
import io.ssmcascade.testing.DoubleValues;
import io.ssmcascade.testing.Sizes;
import io.ssmcascade.testing.Specimen;
import io.ssmcascade.testing.SystemKind;
import java.util.List;
import java.util.Random;
import java.util.function.Function;

/**
 * One case of {@link DoubleContractPropertyTest}: a system, an accuracy, options and a signal, with
 * the plan and with what the contract expects of it.
 */
final class DoubleCase {
  record Draw(SystemKind kind, long seed) {}

  private static final int FINEST_DIGITS = Double.SIZE == 64 ? 13 : 7;

  final Draw draw;
  final Specimen specimen;
  final PlanOptions options;
  final DoubleExpectations expect;
  final int length;
  final int p;
  final int q;
  final int m;
  final double[] u;
  private final Accuracy accuracy;
  final String forced;
  final DoubleCascade plan;

  /**
   * Draws and plans a case.
   *
   * @param forcing picks the solver to force, from those that did not decline the problem
   */
  DoubleCase(Draw draw, Function<List<String>, String> forcing) {
    this.draw = draw;
    Random random = new Random(draw.seed());
    specimen = draw.kind().draw(random);
    p = specimen.model().p();
    q = specimen.model().q();
    m = specimen.model().m();
    length = length(random);
    options = options(random);

    // A large system under stages is dense, and takes seconds to plan.
    boolean slowAsWindow =
        m > 130 && (draw.kind() == SystemKind.SPARSE || draw.kind() == SystemKind.LONG_DENOMINATOR);
    int choice = random.nextInt(slowAsWindow ? 1 : 0, specimen.decays() ? 6 : 3);
    int stages = choice == 0 ? random.nextInt(11) : -1;
    double tolerance = choice < 2 ? 0 : Math.pow(10, -random.nextDouble(2, FINEST_DIGITS));
    long longest = choice == 1 || choice == 2 ? length + 40 * random.nextInt(2) : Long.MAX_VALUE;
    accuracy =
        switch (choice) {
          case 0 -> Accuracy.stages(stages);
          case 1 -> Accuracy.exactFor(longest);
          case 2 -> Accuracy.tolerance(tolerance).withMaxLength(longest);
          default -> Accuracy.tolerance(tolerance);
        };
    expect = new DoubleExpectations(specimen, stages < 0 ? 0 : 1 << stages, tolerance, longest);
    var worst = expect.sum().worstInput(length);
    u =
        switch (random.nextInt(4)) {
          case 0 -> DoubleValues.of(worst.length, i -> worst[i]);
          case 1 -> DoubleValues.of(worst.length, i -> random.nextDouble(0.5, 1));
          default -> DoubleValues.noise(worst.length, random);
        };

    DoubleCascade unforced = planned(options);
    forced =
        forcing.apply(
            DoubleSolvers.names().stream()
                .filter(name -> !("\n" + unforced.explain()).contains("\n" + name + " declined"))
                .toList());
    plan = forced.equals(unforced.method()) ? unforced : planned(options.withSolver(forced));
  }

  private int length(Random random) {
    if (draw.kind() == SystemKind.CANCELLED_COMB) {
      // A comb counts its lags in whole spacings, so it needs this many to pass its window.
      return 3000 + Sizes.upTo(1500, random);
    }
    // Each sample of a sparse model costs the oracle a solve.
    boolean brief = draw.kind() == SystemKind.SPARSE || random.nextInt(4) == 0;
    return brief ? Sizes.upTo(300, random) : 1000 + Sizes.upTo(1500, random);
  }

  private PlanOptions options(Random random) {
    PlanOptions drawn = random.nextInt(5) < 2 ? PlanOptions.FASTEST : PlanOptions.DEFAULT;
    if (random.nextBoolean()) {
      drawn = drawn.withPieceLength(Sizes.upTo(300, random));
    }
    if (draw.kind() == SystemKind.MATRICES && random.nextInt(3) == 0) {
      drawn = drawn.withSchedule(Schedule.values()[random.nextInt(Schedule.values().length)]);
    }
    return drawn;
  }

  private DoubleCascade planned(PlanOptions chosen) {
    try {
      return DoubleCascade.of(specimen.system(), accuracy, chosen);
    } catch (RuntimeException refusal) {
      throw new AssertionError("no plan for " + this, refusal);
    }
  }

  /** Returns the same numbers each time, for a property's own choices. */
  Random random() {
    return new Random(~draw.seed());
  }

  /** Returns the output of one call. */
  double[] output() {
    return DoubleValues.apply(plan, u);
  }

  /** Returns an array of NaN for the output. */
  double[] blank() {
    return DoubleValues.outputFor(plan, u);
  }

  /** Draws a state in which one or two values are not zero, the first being likely among them. */
  double[] initialState(Random random) {
    double[] state = new double[m];
    state[random.nextInt(m)] = (double) random.nextGaussian();
    state[random.nextInt(3) == 0 ? random.nextInt(m) : 0] = 1;
    return state;
  }

  @Override
  public String toString() {
    return String.join(
        "; ",
        draw.toString(),
        specimen.name(),
        specimen.model().toString(),
        accuracy.toString(),
        options.toString(),
        length + " samples",
        "forcing " + forced,
        plan == null ? "not planned" : "planned as " + plan.method());
  }
}
