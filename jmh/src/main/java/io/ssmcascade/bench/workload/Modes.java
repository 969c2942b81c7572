package io.ssmcascade.bench.workload;

import io.ssmcascade.model.ComplexModes;
import io.ssmcascade.model.Discretization;
import io.ssmcascade.model.StateSpace;
import io.ssmcascade.operator.Matrix;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A channel of S4D: the modes −1/2 + iπn and their conjugates, with B = 1 and a zero-order hold.
 */
public record Modes(double[] realC, double[] imaginaryC, double step) {
  public static final int COUNT = 32;
  public static final double TOLERANCE = 1e-6;
  public static final double REAL_PART = -0.5;

  public static List<StateSpace> systems(int channels) {
    return layer(channels).stream().map(Modes::system).toList();
  }

  /** Returns channels whose steps are log-uniform from 0.001 to 0.1. */
  public static List<Modes> layer(int channels) {
    Random random = new Random(4);
    Supplier<double[]> gaussian =
        () -> IntStream.range(0, COUNT).mapToDouble(n -> random.nextGaussian()).toArray();
    return Stream.generate(
            () ->
                new Modes(gaussian.get(), gaussian.get(), Math.pow(10, random.nextDouble(-3, -1))))
        .limit(channels)
        .toList();
  }

  public static double imaginaryPart(int mode) {
    return Math.PI * mode;
  }

  public StateSpace system() {
    return ComplexModes.of(
            ComplexModes.Output.CONJUGATE_PAIRS,
            IntStream.range(0, COUNT).mapToDouble(n -> REAL_PART).toArray(),
            IntStream.range(0, COUNT).mapToDouble(Modes::imaginaryPart).toArray(),
            Matrix.of(COUNT, 1, (n, j) -> 1),
            Matrix.of(COUNT, 1, (n, j) -> 0),
            Matrix.of(1, COUNT, (j, n) -> realC[n]),
            Matrix.of(1, COUNT, (j, n) -> imaginaryC[n]))
        .continuous(Matrix.of(1, 1, (j, k) -> 0))
        .discretize(Discretization.ZOH, step);
  }
}
