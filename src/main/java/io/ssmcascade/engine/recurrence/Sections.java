package io.ssmcascade.engine.recurrence;

import io.ssmcascade.bound.Analysis;
import io.ssmcascade.bound.Goal;
import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.numerics.Coupling;
import io.ssmcascade.numerics.DdMatrix;
import io.ssmcascade.numerics.Norms;
import io.ssmcascade.numerics.PowerChain;
import io.ssmcascade.numerics.Precision;
import io.ssmcascade.numerics.factor.Balancing;
import io.ssmcascade.numerics.factor.Elimination;
import io.ssmcascade.numerics.factor.Schur;
import io.ssmcascade.planner.Problem;
import io.ssmcascade.realization.Dynamics;
import io.ssmcascade.realization.Realization;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A system of one input and one output as sections in parallel, each with a pair of its poles.
 *
 * @param coefficients as {@link DoubleSectionTiles} lays them out
 * @param toStates maps the sections' states to those of the realization that they stand for
 * @param rounding the estimate of what finding the poles, and running the sections in double, costs
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared, and never changes its array.
public record Sections(double[] coefficients, BandMatrix toStates, double rounding) {
  /** Larger systems are as fast in chunks. */
  private static final int MOST_STATES = 16;

  static final String TOO_LARGE =
      "it takes one input, one output and 1 to " + MOST_STATES + " states";

  /** Rounding may not exceed the tolerance by more than this factor. */
  private static final double BEYOND_TOLERANCE = 64;

  /** The matrix [a g; 1 d]. A lone real pole is a, with one state. */
  private record Pair(double a, double g, double d, int states) {
    double radius() {
      return g < 0 ? Math.sqrt(a * d - g) : Math.max(Math.abs(a), Math.abs(d)) + Math.sqrt(g);
    }
  }

  static boolean mayFit(Realization system) {
    return system.states() > 0
        && system.states() <= MOST_STATES
        && system.b().columns() + system.c().rows() == 2
        && !system.hasOwnOperator();
  }

  /** Returns the share of the gain that a recurrence in double may lose to rounding. */
  static double allowedRounding(Problem problem) {
    double most = Math.max(Precision.DOUBLE.mostRounding(), problem.precision().ulp());
    return problem.goal() instanceof Goal.Within within
        ? Math.min(most, BEYOND_TOLERANCE * within.tolerance())
        : most;
  }

  /**
   * Returns the sections of such a system, unless they would lose more than a share of the gain, or
   * of the states.
   */
  static Optional<Sections> of(Analysis analysis, double allowed) {
    Realization system = analysis.realization();
    int m = system.states();

    List<Pair> pairs = poles(system.a());
    int count = pairs.size();
    BandMatrix f = new BandMatrix(m, m);
    for (int s = 0; s < count; s++) {
      Pair pair = pairs.get(s);
      f.put(
          2 * s,
          2 * s,
          BandMatrix.of(
              pair.states,
              pair.states,
              (i, j) -> i == j ? (i == 0 ? pair.a : pair.d) : i == 0 ? pair.g : 1));
    }
    // The map takes each power of f on the input to the same power of Ā. What the next power lacks
    // is the error.
    double centre = IntStream.range(0, m).mapToDouble(i -> f.get(i, i)).sum() / m;
    DdMatrix own =
        krylov(DdMatrix.of(f), DdMatrix.of(BandMatrix.of(m, 1, (i, j) -> 1 - i % 2)), centre);
    DdMatrix map =
        Elimination.solve(own.transpose(), krylov(system.a(), system.b(), centre).transpose())
            .transpose();
    BandMatrix defect = system.a().times(map).plus(-1, map.times(DdMatrix.of(f))).high();
    Dynamics dynamics = analysis.system();
    BandMatrix c =
        (dynamics.outputFirst() ? system.c() : system.c().times(system.a())).times(map).high();
    double[] coefficients = new double[1 + 5 * count];
    coefficients[0] = dynamics.immediate(dynamics.b()).plus(1, dynamics.d()).get(0, 0);
    double[] reach = new double[m];
    double running = Math.abs(coefficients[0]);
    for (int s = 0; s < count; s++) {
      Pair pair = pairs.get(s);
      double memory = 1 / Math.max(0, 1 - pair.radius());
      coefficients[1 + 5 * s] = pair.a;
      coefficients[2 + 5 * s] = pair.g;
      coefficients[3 + 5 * s] = pair.d;
      for (int i = 0; i < pair.states; i++) {
        reach[2 * s + i] =
            i == 0
                ? memory
                : memory
                    * Math.min(1 / (1 - Math.abs(pair.d)), 1 / Math.sqrt(Math.max(0, -pair.g)));
        coefficients[4 + 5 * s + i] = c.get(0, 2 * s + i);
        // Under a constant input the roundings of a recurrence repeat, and add up over its memory.
        running =
            Math.hypot(running, Math.abs(c.get(0, 2 * s + i)) * reach[2 * s + i] * (2 + memory));
      }
    }
    // A repeated pole that no output sees spoils only the map, and so the states that are read.
    double stateError = Math.ulp(1.0) * Norms.max(Norms.rmsTimes(map.high(), reach));
    double share = Math.max(allowed, Precision.DOUBLE.mostRounding());
    if (!(stateError <= share * Norms.max(analysis.reach()))) {
      return Optional.empty();
    }
    double[] errors = Norms.rmsTimes(defect, reach);
    Arrays.setAll(errors, i -> errors[i] * analysis.lastingSight()[i]);
    double rounding = Math.ulp(1.0) * running + Norms.length(errors);
    return rounding <= allowed * analysis.gain()
        ? Optional.of(new Sections(coefficients, map.high(), rounding))
        : Optional.empty();
  }

  private static DdMatrix krylov(DdMatrix a, DdMatrix b, double centre) {
    DdMatrix columns = DdMatrix.zero(a.rows(), a.rows(), a.rows(), a.rows());
    DdMatrix shifted = a.plus(-centre, DdMatrix.identity(a.rows()));
    for (int j = 0; j < a.rows(); j++, b = shifted.times(b)) {
      columns.put(0, j, b);
    }
    return columns;
  }

  /** Returns the conjugate pairs, then the real poles with their neighbours, then any lone one. */
  private static List<Pair> poles(DdMatrix a) {
    List<Pair> pairs = new ArrayList<>();
    List<Double> real = new ArrayList<>();
    for (int[] loop : Coupling.loops(a.high())) {
      int n = loop.length;
      double centre = Arrays.stream(loop).mapToDouble(i -> a.high().get(i, i)).sum() / n;
      BandMatrix block =
          new Balancing(
                  DdMatrix.of(n, n, (i, j) -> a.get(loop[i], loop[j]))
                      .plus(-centre, DdMatrix.identity(n))
                      .high())
              .balanced();
      Schur schur = new Schur(block);
      BandMatrix t = schur.vectors().transpose().times(block).times(schur.vectors());
      for (int i = 0; i < n; i++) {
        if (i + 1 == n || schur.triangle().get(i + 1, i) == 0) {
          real.add(centre + t.get(i, i));
        } else {
          double half = (t.get(i, i) - t.get(i + 1, i + 1)) / 2;
          double mean = centre + (t.get(i, i) - half);
          pairs.add(new Pair(mean, t.get(i, i + 1) * t.get(i + 1, i) + half * half, mean, 2));
          i++;
        }
      }
    }
    Collections.sort(real);
    for (int i = 0; i < real.size(); i += 2) {
      pairs.add(
          i + 1 < real.size()
              ? new Pair(real.get(i), 0, real.get(i + 1), 2)
              : new Pair(real.get(i), 0, 0, 1));
    }
    return pairs;
  }

  int count() {
    return coefficients.length / 5;
  }

  /** Returns each section's matrix to the power 2^n, by rows. */
  double[] power(int n) {
    double[] entries = new double[4 * count()];
    for (int s = 0; s < count(); s++) {
      int at = 1 + 5 * s;
      BandMatrix power =
          new PowerChain(
                  DdMatrix.of(BandMatrix.of(2, 2, (i, j) -> i > j ? 1 : coefficients[at + i + j])))
              .get(n);
      for (int i = 0; i < 4; i++) {
        entries[4 * s + i] =
            Math.abs(power.get(i / 2, i % 2)) < 0x1p-200 ? 0 : power.get(i / 2, i % 2);
      }
    }
    return entries;
  }

  /** Returns the realization's state, from the sections' states at a stride. */
  BandMatrix state(double[] x, int at, int stride) {
    return toStates.times(BandMatrix.of(toStates.columns(), 1, (i, j) -> x[at + i * stride]));
  }
}
